// The ESLint config of the corpus. It is copied there, where its imports are installed.
import tseslint from 'typescript-eslint';
import { countingQueries } from './query-counter.mjs';

const { SETUP = 'plugin', PRESET = 'recommended', EDITS = 'all', BACKEND, QUERIES } = process.env;
const files = ['work/*/src/**/*.{ts,tsx}'];

async function peers() {
  const [neverthrow, catchAll] = await Promise.all([
    import('@ninoseki/eslint-plugin-neverthrow'),
    import('eslint-plugin-no-catch-all'),
  ]);
  const names = [
    'no-empty',
    'preserve-caught-error',
    'ts/only-throw-error',
    'ts/switch-exhaustiveness-check',
    'neverthrow/must-use-result',
    'all/no-catch-all',
  ];
  const plugins = { ts: tseslint.plugin, neverthrow: neverthrow.default, all: catchAll.default };
  return [{ files, plugins, rules: Object.fromEntries(names.map((name) => [name, 'error'])) }];
}

async function presetOf(name) {
  const { definePolicy } = await import(name);
  return definePolicy({ preset: PRESET });
}

const SETUPS = {
  floor: () => [],
  peers,
  plugin: () => presetOf('eslint-plugin-error-policy'),
  baseline: () => presetOf('baseline'),
};

export default [
  { ignores: ['**/*.d.ts'] },
  {
    files,
    languageOptions: {
      parser: QUERIES ? countingQueries(tseslint.parser, QUERIES) : tseslint.parser,
      parserOptions: { projectService: BACKEND ? { EXPERIMENTAL_backend: BACKEND } : true },
    },
    settings: { 'error-policy/edits': EDITS },
    linterOptions: { noInlineConfig: true },
  },
  ...(await SETUPS[SETUP]()),
];
