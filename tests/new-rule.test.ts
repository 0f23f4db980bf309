import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { inSandbox, repository } from './support/sandbox.js';

function inCopy(use) {
  return inSandbox({}, {}, (sandbox) => {
    for (const name of ['src', 'tests/support', 'tests/fixtures', 'package.json', 'tsconfig.json', '.prettierrc.json'])
      fs.cpSync(path.join(repository, name), sandbox.path(name), { recursive: true });
    for (const folder of ['tests/rules', 'docs/rules']) fs.mkdirSync(sandbox.path(folder), { recursive: true });
    const run = (script, ...args) =>
      spawnSync(process.execPath, [path.join(repository, script), ...args], {
        cwd: sandbox.directory,
        encoding: 'utf8',
      });
    return use(sandbox, run);
  });
}

/** Checks some files under the repository's tsconfig. Checking all of the source is the job of `npm run typecheck`. */
function compilerErrors(sandbox, names) {
  const config = JSON.parse(sandbox.read('tsconfig.json'));
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, sandbox.directory);
  const program = ts.createProgram(fileNames, options);
  return names
    .flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(sandbox.path(name))))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
}

test('a new rule is registered, compiles, and passes its own test', () =>
  inCopy((sandbox, run) => {
    expect(run('scripts/new-rule.mjs', 'no-thrown-text', 'Disallow `throw "it\'s"`, and ${more}').status).toBe(0);
    expect(sandbox.read('src/rules/index.ts')).toContain(`'no-thrown-text': noThrownText,`);
    expect(sandbox.read('docs/rules/no-thrown-text.md')).toMatch(/^# no-thrown-text\n/);
    expect(compilerErrors(sandbox, ['src/rules/no-thrown-text.ts', 'src/rules/index.ts'])).toEqual([]);
    expect(run('node_modules/vitest/vitest.mjs', 'run', '--no-color', '--testTimeout=300000').stdout).toContain(
      '2 passed (2)',
    );
  }));

test.each([
  [['no-foo'], 'give a name and a description'],
  [['../NoFoo', 'Disallow foo'], 'is no rule name'],
  [['no-foo', 'Foo'], 'start the description with'],
  [['no-throw', 'Disallow foo'], 'src/rules/no-throw.ts exists already'],
])('%j writes nothing, and says why', (args, reason) =>
  inCopy((sandbox, run) => {
    expect(run('scripts/new-rule.mjs', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
    expect(fs.readdirSync(sandbox.path('tests/rules'))).toEqual([]);
  }),
);
