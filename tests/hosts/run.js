// Installs the packed plugin as a user would, and checks that every supported host gives the same findings and fixes.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { asConfigFile, exampleWith } from '../support/manual.js';
import { FINDINGS, fixed, SHARED, sources } from './project.js';
import {
  assertReportsOnlyNew,
  assertSame,
  command,
  COMPILER,
  configWith,
  FILES,
  findingsOf,
  findingsSince,
  install,
  lint,
  project,
  README_CONFIG,
  run,
  scratch,
  tarball,
  write,
} from './support.js';

const current = install(
  'current',
  tarball,
  'eslint@10',
  'typescript@~6.0',
  '@typescript/native@npm:typescript@7.1',
  'jiti',
  'vue-eslint-parser',
  'pnpm@10',
);

test("ESLint 10 and TypeScript 6.0, with the README's config", () => assertSame(current, project(current)));

test('ESLint 9 and TypeScript 5.0, the oldest of each', () => {
  const oldest = install('oldest', tarball, 'eslint@9.22.0', 'typescript@5.0.4');
  assertSame(oldest, project(oldest));
  const cwd = project(oldest, {});
  assert.deepEqual(findingsOf(command(oldest, 'error-policy', cwd, 'check', '--format=json')), FINDINGS);
  command(oldest, 'error-policy', cwd, 'migrate', '--write');
  assert.equal(fs.readFileSync(path.join(cwd, 'orders.ts'), 'utf8'), fixed('./errors.js'));
  write(cwd, { 'eslint.config.mjs': README_CONFIG, 'eslint-suppressions.json': {} });
  assert.match(command(oldest, 'error-policy', cwd, 'check').stderr, /eslint-suppressions\.json is not applied/);
});

test('an ESLint whose command has suppressions, and whose Node API has not', () => {
  const host = install('no-suppressions-api', tarball, 'eslint@9', 'typescript@5.9');
  const cwd = project(host);
  const agreedStatus = () => {
    const [own, eslint] = [['error-policy', 'check'], ['eslint']].map(([name, ...args]) =>
      command(host, name, cwd, ...args, '--format=json', ...FILES),
    );
    assert.deepEqual([findingsOf(own), own.status], [findingsOf(eslint), eslint.status]);
    return own.status;
  };
  assert.equal(agreedStatus(), 1);
  command(host, 'eslint', cwd, '--suppress-all', ...FILES);
  assert.equal(agreedStatus(), 0);
  write(cwd, { 'faults.ts': 'export {};\n' });
  assert.equal(agreedStatus(), 2);
});

test('on ESLint 9, which passes over a nested config, every command goes by the config that `eslint` uses', () => {
  const host = install('nested', tarball, 'eslint@9', 'typescript@5.9');
  const policy = (boundary) =>
    configWith(`definePolicy({ boundaries: ['${boundary}'] })`).replace(
      'errorPolicy from',
      'errorPolicy, { definePolicy } from',
    );
  const throwing = 'export class ItemNotFound extends Error {}\nexport function find() { throw new ItemNotFound(); }\n';
  const root = write(path.join(host, 'root'), {
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions: COMPILER },
    'eslint.config.mjs': policy('app/a.ts'),
    'app/package.json': { type: 'module' },
    'app/tsconfig.json': { compilerOptions: COMPILER },
    'app/eslint.config.mjs': policy('b.ts'),
    'app/a.ts': throwing,
    'app/b.ts': throwing,
  });
  for (const [cwd, reported] of [
    [root, 'b.ts'],
    [path.join(root, 'app'), 'a.ts'],
  ]) {
    const findings = [`${reported}:2:26 no-throw-expected`];
    assert.deepEqual(lint(host, cwd), findings);
    for (const flags of [[], ['--preset=recommended']])
      assert.deepEqual(findingsOf(command(host, 'error-policy', cwd, 'check', '--format=json', ...flags)), findings);
    const { left } = JSON.parse(command(host, 'error-policy', cwd, 'migrate', '--format=json').stdout);
    assert.deepEqual(
      left.map(({ file }) => path.basename(file)),
      [reported],
    );
  }
  assert.deepEqual(lint(host, root, '--flag=v10_config_lookup_from_file'), ['a.ts:2:26 no-throw-expected']);
  assertReportsOnlyNew(host, project(host));
});

const backend = `{ languageOptions: { parserOptions: { projectService: { EXPERIMENTAL_backend: 'tsgo' } } } }`;

test('the TypeScript 7.1 backend', () => {
  assertSame(current, project(current, { 'eslint.config.mjs': configWith(backend) }));
  assertReportsOnlyNew(current, project(current, { 'eslint.config.mjs': configWith(backend) }));
});

test('the TypeScript 7.1 backend sees a wrapper in a file that only an import brings in', () => {
  const cwd = project(current, {
    'eslint.config.mjs': configWith(backend),
    'tsconfig.json': { compilerOptions: COMPILER, files: ['main.ts'] },
    'main.ts': `import { get } from './client.js';\nexport const body = await (await get('/a')).json();\n`,
    'client.ts': `export const get = (url: string) => fetch(url);\n`,
  });
  assert.deepEqual(lint(current, cwd, 'main.ts'), ['main.ts:2:34 must-check-response']);
});

/** Lints texts as an editor does, and prints the suggestions of each, and how often the native compiler checked a file. */
const EDITOR = `import { Program } from '@typescript/native/sync';
import { ESLint } from 'eslint';

let checks = 0;
const { get } = Object.getOwnPropertyDescriptor(Program.prototype, 'getSemanticDiagnostics');
Object.defineProperty(Program.prototype, 'getSemanticDiagnostics', { get() { checks++; return get.call(this); } });
const [eslint, offered] = [new ESLint(), []];
for (const [filePath, text] of JSON.parse(process.argv[2])) {
  const [{ messages }] = await eslint.lintText(text, { filePath });
  offered.push(messages.flatMap(({ suggestions = [] }) => suggestions.map(({ messageId }) => messageId)));
}
console.log(JSON.stringify({ offered, checks }));
`;

test('the TypeScript 7.1 backend checks a suggestion with its own compiler, which sees unsaved changes', () => {
  const store = (keyword) => `${keyword} class SeatTaken extends Error {}
export function book(seat: number): void {
  if (seat === 1) throw new SeatTaken();
}\n`;
  const catching = `import { book } from './store.js';
export async function run(work: () => Promise<void>): Promise<void> {
  try {
    book(1);
    await work();
  } catch {}
}\n`;
  const switching = (name) => `const ${name} = 1;
export function run(text: string) { switch (text) { case 'a': return ${name}; } }\n`;
  const cwd = project(current, {
    'eslint.config.mjs': configWith(backend).replace('.recommended', '.strict'),
    'editor.mjs': EDITOR,
    'main.ts': catching,
    'store.ts': store(''),
  });
  const edits = [
    ['main.ts', switching('size')],
    ['main.ts', switching('RangeError')],
    ['main.ts', catching],
    ['store.ts', store('export')],
    ['main.ts', catching],
  ];
  const { offered, checks } = JSON.parse(run(cwd, process.execPath, 'editor.mjs', JSON.stringify(edits)));
  const [compiling, clashing, whileHidden, , onceExported] = offered;
  assert.deepEqual([compiling.includes('addThrow'), clashing.includes('addThrow')], [true, false]);
  assert.deepEqual([whileHidden.includes('catchOnly'), onceExported.includes('catchOnly')], [false, true]);
  assert.ok(checks > 0);
});

test('`project` in place of `projectService`', () => {
  const options = `{ languageOptions: { parserOptions: { projectService: false, project: './tsconfig.json' } } }`;
  assertSame(current, project(current, { 'eslint.config.mjs': configWith(options) }));
  assertReportsOnlyNew(current, project(current, { 'eslint.config.mjs': configWith(options) }));
});

test('a CommonJS config', () => {
  const config = `const errorPolicy = require('eslint-plugin-error-policy');\nmodule.exports = [errorPolicy.configs.parser, ...errorPolicy.configs.recommended];\n`;
  assertSame(current, project(current, { 'eslint.config.cjs': config }));
});

test('a TypeScript config, which also type-checks', () => {
  const config = README_CONFIG.replace('errorPolicy from', 'errorPolicy, { definePolicy } from').replace(
    'errorPolicy.configs.recommended',
    `definePolicy({ errors: { bug: ['Oops'] } })`,
  );
  const cwd = project(current, {
    'eslint.config.ts': config,
    'config.json': { compilerOptions: { ...COMPILER, noEmit: true }, files: ['eslint.config.ts'] },
  });
  assertSame(current, cwd);
  assert.equal(
    run(cwd, process.execPath, path.join(current, 'node_modules/typescript/bin/tsc'), '-p', 'config.json'),
    '',
  );
});

test('--concurrency', () => assertSame(current, project(current), ['--concurrency', '2', ...FILES]));

test('the files split over two runs', () => {
  const cwd = project(current);
  assert.deepEqual([...lint(current, cwd, 'faults.ts'), ...lint(current, cwd, 'orders.ts', 'errors.ts')], FINDINGS);
});

test('a pnpm workspace, with the errors and the Result in a referenced package', () => {
  const exports = { '.': { types: './dist/errors.d.ts', default: './dist/errors.js' } };
  const app = Object.entries(sources('@shop/core')).map(([name, text]) => [`app/${name}`, text]);
  const root = write(path.join(scratch, 'workspace'), {
    'pnpm-workspace.yaml': 'packages: [core, app]\n',
    'package.json': {
      private: true,
      devDependencies: { 'eslint-plugin-error-policy': `file:${tarball}`, eslint: '10', typescript: '~6.0' },
    },
    'eslint.config.mjs': README_CONFIG,
    'core/package.json': { name: '@shop/core', type: 'module', exports },
    'core/tsconfig.json': { compilerOptions: { ...COMPILER, composite: true, outDir: 'dist' } },
    'core/errors.ts': SHARED['errors.ts'],
    'app/package.json': {
      name: '@shop/app',
      type: 'module',
      dependencies: { '@shop/core': 'workspace:*', neverthrow: '8' },
    },
    'app/tsconfig.json': { compilerOptions: COMPILER, references: [{ path: '../core' }] },
    ...Object.fromEntries(app),
  });
  run(root, path.join(current, 'node_modules/.bin/pnpm'), 'install', '--no-frozen-lockfile');
  assert.deepEqual(
    findingsOf(command(root, 'error-policy', path.join(root, 'app'), 'check', '--preset=recommended', '--format=json')),
    FINDINGS,
  );
  assertSame(root, path.join(root, 'app'), ['faults.ts', 'orders.ts'], '@shop/core');
});

const THROWS = `import { ok } from 'neverthrow';
class InvalidSize extends Error {}
function measure(text = '') {
  if (!text) throw new InvalidSize();
  return text.length;
}
function sizeOf(text = '') {
  try {
    return measure(text);
  } catch (e) {
    if (e instanceof InvalidSize) return 0;
    throw e;
  }
}
console.log(ok(sizeOf()));
`;

function assertSameIn(name, files, firstLine) {
  const cwd = project(current, files);
  assert.deepEqual(lint(current, cwd, name), [
    `${name}:${firstLine + 3}:14 no-throw-expected`,
    `${name}:${firstLine + 9}:5 no-throw-for-control-flow`,
  ]);
  assert.deepEqual(lint(current, cwd, '--fix', name), []);
  assert.match(
    fs.readFileSync(path.join(cwd, name), 'utf8'),
    /import \{ err, ok.*\n[^]*return err\(new InvalidSize\(\)\);[^]*if \(measureResult\.isErr\(\)\) return 0;/,
  );
  return cwd;
}

test('checked JavaScript', () => {
  const config = asConfigFile(exampleWith('**/*.{js,ts}'));
  const tsconfig = { compilerOptions: { ...COMPILER, checkJs: true, noEmit: true }, files: ['size.js'] };
  const cwd = assertSameIn('size.js', { 'eslint.config.mjs': config, 'tsconfig.json': tsconfig, 'size.js': THROWS }, 1);
  assert.equal(run(cwd, process.execPath, path.join(current, 'node_modules/typescript/bin/tsc')), '');
});

test('a .vue file', () => {
  const config = asConfigFile(exampleWith('import vue from'));
  const component = (template) =>
    `<template>\n  <p>{{ ${template} }}</p>\n</template>\n<script setup lang="ts">\n${THROWS}</script>\n`;
  const files = {
    'eslint.config.mjs': config,
    'tsconfig.json': { compilerOptions: { ...COMPILER, module: 'preserve' }, include: ['*.vue', '*.ts'] },
  };
  const cwd = assertSameIn(
    'Size.vue',
    { ...files, 'Size.vue': component('sizeOf()'), 'Used.vue': component('measure()') },
    5,
  );
  assert.equal(lint(current, cwd, '--fix', 'Used.vue').length, 2, 'a function that the template calls is left alone');
  assert.deepEqual(findingsOf(command(current, 'error-policy', cwd, 'check', '--format=json')), lint(current, cwd));
  const swallowing = component('measure()').replace('</script>', 'try { await fetch(String(sizeOf())); } catch {}\n$&');
  assert.deepEqual(findingsSince(current, cwd, { 'Used.vue': `\n${swallowing}` }), [
    'Used.vue:21:13 must-check-response',
    'Used.vue:21:40 no-swallowed-error',
  ]);
});

test('TypeScript 7 as `typescript` gets one sentence on how to keep both', () => {
  const host = install('seven', '--legacy-peer-deps', tarball, 'eslint@10', 'typescript@7');
  const cwd = project(host);
  const { status, stderr } = command(host, 'error-policy', cwd, 'check');
  assert.equal(status, 2);
  assert.match(stderr, /^error-policy: TypeScript 7.* npm install -D typescript@~6\.0 .*\n$/);
  assert.match(command(host, 'eslint', cwd).stderr, /npm install -D typescript@~6\.0/);
});
