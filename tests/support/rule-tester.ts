import parser from '@typescript-eslint/parser';
import { RuleTester } from '@typescript-eslint/rule-tester';
import path from 'node:path';
import { afterAll, describe, it } from 'vitest';
import { APP } from './app.js';
import { Sandbox } from './sandbox.js';

Object.assign(RuleTester, { afterAll, describe, it, itOnly: it.only, itSkip: it.skip });

/**
 * typescript-eslint's `RuleTester`, in a project that holds `fixtures/app.ts`, some `files`, and the case in hand.
 * It parses each case, and the output of each fix and suggestion. Here, code that does not compile does not parse.
 */
export function createRuleTester({ files = {}, policy = {}, ...project } = {}) {
  const sandbox = new Sandbox({ 'app.ts': APP, ...files }, project);
  afterAll(() => sandbox.remove());
  let lastCase;
  function parseForESLint(text, options) {
    const name = path.relative(sandbox.directory, sandbox.path(options.filePath));
    if (name !== lastCase) sandbox.forget(lastCase);
    lastCase = name;
    sandbox.write({ [name]: text });
    const errors = sandbox.compilerErrors([name]);
    if (errors.length > 0) throw new Error(errors.join('\n'));
    return parser.parseForESLint(text, { ...options, programs: [sandbox.program] });
  }
  return new RuleTester({
    languageOptions: { parser: { parseForESLint }, parserOptions: { tsconfigRootDir: sandbox.directory } },
    settings: { 'error-policy': policy },
  });
}
