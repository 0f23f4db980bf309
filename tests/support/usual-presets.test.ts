import { RuleTester } from '@typescript-eslint/rule-tester';
import { describe, expect, it, test } from 'vitest';
import { createRuleTester } from './rule-tester.js';
import { inSandbox } from './sandbox.js';
import { findingsAddedByEdit } from './usual-presets.js';

const CLEAN = 'export const label = String(Date.now());\n';
const NUMBER_IN_TEMPLATE = 'export const text = `at ${Date.now()}`;\n';

test.each([
  ['a rule that needs types', CLEAN, NUMBER_IN_TEMPLATE, ['@typescript-eslint/restrict-template-expressions']],
  ["a rule of ESLint's own", CLEAN, `${CLEAN}debugger;\n`, ['no-debugger']],
  ['a rule that a comment turns off', CLEAN, `${CLEAN}debugger; // eslint-disable-line\n`, ['no-debugger']],
  ['one more of a rule', 'debugger;\n', 'debugger;\ndebugger;\n', ['no-debugger', 'no-debugger']],
  ['one rule in place of another', NUMBER_IN_TEMPLATE, 'debugger;\n', ['no-debugger']],
  ['none for a finding that only moves', NUMBER_IN_TEMPLATE, CLEAN + NUMBER_IN_TEMPLATE, []],
])('the findings that an edit adds: %s', (_name, before, after, rules) =>
  inSandbox({ 'main.ts': before }, {}, (sandbox) => {
    const added = findingsAddedByEdit(sandbox, 'main.ts', before, after);
    expect(added.map((line) => line.split(',')[0])).toEqual(rules);
    expect(sandbox.program.getSourceFile(sandbox.path('main.ts')).text).toBe(before);
  }),
);

describe('the rule tester', () => {
  const rule = {
    meta: { hasSuggestions: true, schema: [], messages: { found: 'Found.', rewrite: 'Rewrite it.' } },
    create: (context) => ({
      Program(node) {
        const fix = (fixer) => fixer.replaceTextRange([0, context.sourceCode.text.length], NUMBER_IN_TEMPLATE);
        context.report({ node, messageId: 'found', suggest: [{ messageId: 'rewrite', fix }] });
      },
    }),
  };
  const errors = [{ messageId: 'found', suggestions: [{ messageId: 'rewrite', output: NUMBER_IN_TEMPLATE }] }];
  const ruleTester = createRuleTester();

  test('fails a case whose suggestion adds a finding', () => {
    const runNow = (_name, body) => body();
    Object.assign(RuleTester, { describe: runNow, it: runNow });
    try {
      expect(() => ruleTester.run('rewrite', rule, { valid: [], invalid: [{ code: CLEAN, errors }] })).toThrow(
        /The suggestion adds findings:\n@typescript-eslint\/restrict-template-expressions, line 1/,
      );
    } finally {
      Object.assign(RuleTester, { describe, it });
    }
  });
});
