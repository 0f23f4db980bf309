import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLEAN, configWith, errorPolicy, inProject } from '../support/command.js';
import { runCli } from '../support/in-process.js';
import { repository } from '../support/sandbox.js';

describe('manners', () => {
  test('--help has examples, and --version is the version', async () => {
    expect(await runCli(repository, ['migrate', '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Examples:\n {2}error-policy migrate/),
    });
    expect(errorPolicy(repository, ['--version']).stdout.trim()).toBe(
      JSON.parse(fs.readFileSync(`${repository}/package.json`)).version,
    );
  });

  test.each([
    ['an unknown option', {}, ['check', '--wrte'], "unknown option '--wrte'"],
    ['an unknown format', {}, ['inventory', '--format', 'xml'], 'Allowed choices are table, json, markdown'],
    ['an unknown formatter', {}, ['check', '--format', 'xml'], 'there is no formatter "xml"'],
    ['a path that matches nothing', {}, ['migrate', 'lib'], '"lib" matches no source file of tsconfig.json'],
    ['a place with no line', {}, ['explain', 'a.ts'], 'names no line; give a place such as'],
    ['a place in no file', {}, ['explain', 'b.ts:1'], 'b.ts does not exist'],
    ['a place in a folder', {}, ['explain', '.:1'], 'is a folder'],
    ['a file with nothing to explain', {}, ['explain', 'a.ts:1'], 'a.ts has no throw and no handler'],
    [
      'a missing suppressions file',
      { 'eslint.config.js': configWith({}) },
      ['check', '--suppressions-location', 'no.json'],
      'no.json, which does not exist',
    ],
    [
      'a broken suppressions file',
      { 'eslint.config.js': configWith({}), 'eslint-suppressions.json': '{' },
      ['check'],
      'Mend it',
    ],
    ['a missing --project', {}, ['check', '-p', 'no.json'], 'no.json, which does not exist'],
    ['a broken tsconfig', { 'tsconfig.json': '{ "compilerOptions": ' }, ['check'], 'tsconfig.json cannot be used: '],
    ['a tsconfig that extends nothing', { 'tsconfig.json': '{ "extends": "./base.json" }' }, ['init'], 'base.json'],
    [
      'a reference to nothing',
      { 'tsconfig.json': '{ "files": [], "references": [{ "path": "./gone" }] }' },
      ['check'],
      'gone/tsconfig.json cannot be used',
    ],
    [
      'a tsconfig with no files',
      { 'tsconfig.json': '{ "include": ["gone"] }' },
      ['inventory'],
      'includes no source files',
    ],
    [
      'a wrong policy',
      { 'eslint.config.js': configWith({ infr: true }) },
      ['migrate'],
      'eslint.config.js does not load: policy has an unknown key "infr"',
    ],
  ])('%s gets one sentence and exit code 2', (_name, files, args, sentence) =>
    inProject({ 'a.ts': CLEAN, ...files }, {}, async (sandbox) => {
      const { status, stdout, stderr } = await runCli(sandbox.directory, args);
      expect({ status, stdout, lines: stderr.trim().split('\n').length }).toEqual({ status: 2, stdout: '', lines: 1 });
      expect(stderr).toContain(sentence);
    }),
  );

  test('so does a folder with no tsconfig', () =>
    inProject({}, {}, (sandbox) => {
      fs.rmSync(sandbox.path('tsconfig.json'));
      expect(errorPolicy(sandbox.directory, ['check'])).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^error-policy: there is no tsconfig\.json or jsconfig\.json .*\n$/),
      });
    }));
});
