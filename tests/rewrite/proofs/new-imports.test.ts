import { afterAll, expect, onTestFinished, test } from 'vitest';
import { projectOf } from '../../../src/compiler/project.js';
import { applyEdits } from '../../../src/rewrite/text/edits.js';
import { errorsAddedBy } from '../../../src/rewrite/verify/edited-file.js';
import { Sandbox } from '../../support/sandbox.js';

const MAIN = 'export const taken = 1;\nexport function run(error: unknown): unknown {\n  return error;\n}\n';
const sandbox = new Sandbox({
  'errors.ts': 'export class Gone extends Error {}\nexport interface Shape { id: 1 }\n',
  'main.ts': MAIN,
});
afterAll(() => sandbox.remove());

/** Puts an import first in `MAIN`, and a value in place of what it returns. */
function editsFor(statement, value) {
  const start = MAIN.lastIndexOf('error');
  return [
    { start: 0, end: 0, text: `${statement}\n` },
    { start, end: start + 'error'.length, text: value },
  ];
}

test.each([
  ['a class', "import { Gone } from './errors.js';", 'error instanceof Gone', []],
  ['a member that the class lacks', "import { Gone } from './errors.js';", 'new Gone().status', [2339]],
  ['a name that is not exported', "import { Lost } from './errors.js';", 'error instanceof Lost', [2305]],
  ['a module that is not there', "import { Gone } from './other.js';", 'error instanceof Gone', [2307]],
  ['a type that is used as a value', "import { Shape } from './errors.js';", 'error instanceof Shape', [2693]],
  ['a name that the file has already', "import { Gone as taken } from './errors.js';", 'taken', [2440, 2395, 2395]],
])('an edit with a new import is type-checked: %s', (_name, statement, value, codes) => {
  const { program } = sandbox;
  const edits = editsFor(statement, value);
  const file = program.getSourceFile(sandbox.path('main.ts'));
  const errors = errorsAddedBy(projectOf(program, {}, sandbox.directory), file, edits);
  expect(errors.map(({ code }) => code)).toEqual(codes);
});

const NEIGHBOURS = {
  'errors.ts': `export class Gone extends Error {}
export interface Shape { id: 1 }
export const enum Level { low }
export const Both = 1;
export type Both = number;
class Hidden {}
export type { Hidden };
`,
  'barrel.ts': "export type { Gone } from './errors.js';\n",
  'types.ts': "export type * from './errors.js';\n",
  'modern.mts': 'export class Gone extends Error {}\n',
  'view.tsx': 'export class Gone extends Error {}\n',
  'main.ts': MAIN,
};
const IMPORTS = [
  ...['errors', 'errors.js', 'errors.ts', 'barrel.js', 'types.js', 'modern.mjs', 'view.js'].map((name) => [
    `import { Gone } from './${name}';`,
    'error instanceof Gone',
  ]),
  ["import { Shape } from './errors.js';", 'error as Shape'],
  ["import type { Shape } from './errors.js';", 'error as Shape'],
  ["import { Level } from './errors.js';", 'Level.low'],
  ["import { Hidden } from './errors.js';", 'new Hidden()'],
  ["import { type Both } from './errors.js';", 'error as Both'],
  ["import { type Both } from './errors.js';", '[error as Both, Both]'],
];

test.each([
  ['a bundler', {}, 'module'],
  ['verbatim syntax', { verbatimModuleSyntax: true }, 'module'],
  ['ES modules on Node', { module: 'node16', moduleResolution: 'node16' }, 'module'],
  ['CommonJS on Node', { module: 'node16', moduleResolution: 'node16' }, 'commonjs'],
  ['verbatim CommonJS by its option', { module: 'commonjs', verbatimModuleSyntax: true }, 'module'],
  ['verbatim CommonJS', { module: 'node16', moduleResolution: 'node16', verbatimModuleSyntax: true }, 'commonjs'],
])('a new import is let through only where the compiler takes it: %s', (_name, options, type) => {
  const own = new Sandbox(NEIGHBOURS, { compilerOptions: { lib: ['es5'], ...options }, manifest: { type } });
  onTestFinished(() => own.remove());
  const project = projectOf(own.program, {}, own.directory);
  const file = own.program.getSourceFile(own.path('main.ts'));
  const before = own.compilerErrors(['main.ts']).length;
  const passing = (passes) => IMPORTS.filter(([statement, value]) => passes(editsFor(statement, value)));
  const letThrough = passing((edit) => errorsAddedBy(project, file, edit).length === 0);
  const compiling = passing((edit) => {
    own.setText('main.ts', applyEdits(MAIN, edit));
    return own.compilerErrors(['main.ts']).length === before;
  });
  expect(letThrough).toEqual(compiling);
});
