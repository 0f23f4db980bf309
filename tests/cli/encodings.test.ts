import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { configWith, FIXABLE, inProject } from '../support/command.js';
import { runCli, runEslint } from '../support/in-process.js';

const SOURCE = `// Café prices\n${FIXABLE}`;
const UTF_16 = {
  'UTF-16LE': Buffer.from(`\uFEFF${SOURCE}`, 'utf16le'),
  'UTF-16BE': Buffer.from(`\uFEFF${SOURCE}`, 'utf16le').swap16(),
  'UTF-16 with no mark': Buffer.from(SOURCE, 'utf16le'),
};
const WINDOWS_1252 = Buffer.from(SOURCE, 'latin1');

const withFile = (bytes, use) =>
  inProject({ 'eslint.config.js': configWith({}), 'a.ts': bytes }, { dependencies: ['neverthrow'] }, use);

describe.each(Object.entries({ ...UTF_16, 'Windows-1252': WINDOWS_1252 }))('a file in %s', (_name, bytes) => {
  test('is written by no fix and no migration', () =>
    withFile(bytes, async (sandbox) => {
      await runEslint(sandbox.directory, ['--fix']);
      await runCli(sandbox.directory, ['check', '--fix']);
      const { status, stdout, stderr } = await runCli(sandbox.directory, ['migrate', '--write']);
      expect(fs.readFileSync(sandbox.path('a.ts')).equals(bytes)).toBe(true);
      expect(status).toBe(0);
      expect(stdout + stderr).toContain('UTF-8');
    }));
});

test.each(Object.entries(UTF_16))('check names the encoding of %s', (_name, bytes) =>
  withFile(bytes, async (sandbox) => {
    const { status, stdout } = await runCli(sandbox.directory, ['check']);
    expect(status).toBe(1);
    expect(stdout).toMatch(/1:1 +error +This file is saved as UTF-16.*\n\n✖ 1 problem/);
  }),
);

test('explain reads UTF-16 that has a mark, and names the encoding of what has none', () =>
  withFile(UTF_16['UTF-16LE'], async (sandbox) => {
    expect((await runCli(sandbox.directory, ['explain', 'a.ts:4'])).stdout).toContain('a.ts:9  label calls `price`');
    sandbox.write({ 'a.ts': UTF_16['UTF-16 with no mark'] });
    expect((await runCli(sandbox.directory, ['explain', 'a.ts:4'])).stderr).toContain('a.ts is saved as UTF-16');
  }));

test('Windows-1252 gets its findings, with no fix and no suggestion', () =>
  withFile(WINDOWS_1252, async (sandbox) => {
    const { messages } = JSON.parse((await runEslint(sandbox.directory, ['--format=json', 'a.ts'])).stdout)[0];
    expect(messages.map(({ line, fix, suggestions }) => [line, fix, suggestions])).toEqual([
      [4, undefined, undefined],
      [10, undefined, undefined],
    ]);
  }));

test('a replacement character that is really there stops no fix', () =>
  withFile(SOURCE.replace('é', '\uFFFD'), async (sandbox) => {
    expect((await runCli(sandbox.directory, ['check', '--fix'])).status).toBe(0);
    expect(sandbox.read('a.ts')).toMatch(/\uFFFD[^]*return err\(/);
  }));
