import js from '@eslint/js';
import parser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const USUAL_PRESETS = [js.configs.recommended, ...tseslint.configs.strictTypeChecked];

/**
 * What ESLint's `recommended` and typescript-eslint's `strictTypeChecked` find in a file, as the sandbox's program has it.
 * Comments cannot turn a rule off.
 */
export function findingsIn(sandbox, name) {
  const { program } = sandbox;
  const { text } = sandbox.files.get(name);
  const own = {
    files: ['**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}'],
    languageOptions: {
      globals: name.endsWith('js') ? { ...globals.node, ...globals.browser } : {},
      parser: {
        parseForESLint: (code, options) =>
          parser.parseForESLint(code, { ...options, programs: [program], disallowAutomaticSingleRunInference: true }),
      },
    },
  };
  const messages = new Linter({ cwd: sandbox.directory }).verify(text, [...USUAL_PRESETS, own], {
    filename: sandbox.path(name),
    allowInlineConfig: false,
  });
  const failure = messages.find(({ ruleId }) => ruleId === null);
  if (failure) throw new Error(`${name} was not linted: ${failure.message}`);
  return messages;
}

/** The findings of each rule that has more of them after an edit than before it, as lines to show. */
export function addedFindings(before, after) {
  const count = (findings, rule) => findings.filter(({ ruleId }) => ruleId === rule).length;
  return after
    .filter(({ ruleId }) => count(after, ruleId) > count(before, ruleId))
    .map(({ ruleId, line, message }) => `${ruleId}, line ${line}: ${message}`);
}

/** What an edit of one file adds to the presets' findings. The sandbox keeps the text that it had. */
export function findingsAddedByEdit(sandbox, name, before, after) {
  const { text } = sandbox.files.get(name);
  const findingsWith = (version) => {
    sandbox.setText(name, version);
    return findingsIn(sandbox, name);
  };
  try {
    const remaining = findingsWith(after);
    return remaining.length === 0 ? [] : addedFindings(findingsWith(before), remaining);
  } finally {
    sandbox.setText(name, text);
  }
}
