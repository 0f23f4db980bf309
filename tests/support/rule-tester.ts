import parser from '@typescript-eslint/parser';
import { RuleTester } from '@typescript-eslint/rule-tester';
import path from 'node:path';
import { afterAll, describe, it } from 'vitest';
import { APP } from './app.js';
import { Sandbox } from './sandbox.js';
import { addedFindings, findingsIn } from './usual-presets.js';

Object.assign(RuleTester, { afterAll, describe, it, itOnly: it.only, itSkip: it.skip });

function suggestedOutputsOf({ errors }) {
  return errors.flatMap(({ suggestions }) => (suggestions ?? []).map(({ output }) => output));
}

/**
 * typescript-eslint's `RuleTester`, in a project that holds `fixtures/app.ts`, some `files`, and the case in hand.
 * It parses each case, and the output of each fix and suggestion. Here, code that does not compile does not parse, and
 * nor does a suggestion's output that adds a finding of the usual presets.
 */
export function createRuleTester({ files = {}, policy = {}, ...project } = {}) {
  const sandbox = new Sandbox({ 'app.ts': APP, ...files }, project);
  afterAll(() => sandbox.remove());
  let lastCase;
  /** For the output of each suggestion, the code of the cases that expect it. */
  const inputsOf = new Map();
  const inputs = new Set();
  const findings = new Map();

  // The presets run from the parser, because the program of that text has just been type-checked.
  function checkPresets(name, text) {
    if (!inputs.has(text) && !inputsOf.has(text)) return;
    findings.set(text, findingsIn(sandbox, name));
    const parsed = (inputsOf.get(text) ?? []).filter((input) => findings.has(input));
    const added = parsed.flatMap((input) => addedFindings(findings.get(input), findings.get(text)));
    if (added.length > 0) throw new Error(`The suggestion adds findings:\n${added.join('\n')}`);
  }

  function parseForESLint(text, options) {
    const name = path.relative(sandbox.directory, sandbox.path(options.filePath));
    if (name !== lastCase) sandbox.forget(lastCase);
    lastCase = name;
    sandbox.write({ [name]: text });
    const errors = sandbox.compilerErrors([name]);
    if (errors.length > 0) throw new Error(errors.join('\n'));
    checkPresets(name, text);
    return parser.parseForESLint(text, { ...options, programs: [sandbox.program] });
  }

  const tester = new RuleTester({
    languageOptions: { parser: { parseForESLint }, parserOptions: { tsconfigRootDir: sandbox.directory } },
    settings: { 'error-policy': policy },
  });
  return {
    run(name, rule, tests) {
      for (const test of tests.invalid) {
        for (const output of suggestedOutputsOf(test)) {
          inputs.add(test.code);
          inputsOf.set(output, [...(inputsOf.get(output) ?? []), test.code]);
        }
      }
      tester.run(name, rule, tests);
    },
  };
}
