import { afterAll, expect, test } from 'vitest';
import { projectOf } from '../../../src/compiler/project.js';
import { errorsAddedBy } from '../../../src/rewrite/verify/edited-file.js';
import { Sandbox } from '../../support/sandbox.js';

const MAIN = 'export const taken = 1;\nexport function run(error: unknown): unknown {\n  return error;\n}\n';
const sandbox = new Sandbox({
  'errors.ts': 'export class Gone extends Error {}\nexport interface Shape { id: 1 }\n',
  'main.ts': MAIN,
});
afterAll(() => sandbox.remove());

test.each([
  ['a class', "import { Gone } from './errors.js';", 'error instanceof Gone', []],
  ['a member that the class lacks', "import { Gone } from './errors.js';", 'new Gone().status', [2339]],
  ['a name that is not exported', "import { Lost } from './errors.js';", 'error instanceof Lost', [2305]],
  ['a module that is not there', "import { Gone } from './other.js';", 'error instanceof Gone', [2307]],
  ['a type that is used as a value', "import { Shape } from './errors.js';", 'error instanceof Shape', [2693]],
  ['a name that the file has already', "import { Gone as taken } from './errors.js';", 'taken', [2440, 2395, 2395]],
])('an edit with a new import is type-checked: %s', (_name, statement, value, codes) => {
  const { program } = sandbox;
  const start = MAIN.lastIndexOf('error');
  const edits = [
    { start: 0, end: 0, text: `${statement}\n` },
    { start, end: start + 'error'.length, text: value },
  ];
  const file = program.getSourceFile(sandbox.path('main.ts'));
  const errors = errorsAddedBy(projectOf(program, {}, sandbox.directory), file, edits);
  expect(errors.map(({ code }) => code)).toEqual(codes);
});
