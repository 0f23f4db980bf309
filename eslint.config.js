import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import eslintPlugin from 'eslint-plugin-eslint-plugin';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { definePolicy } from './dist/index.js';

/** A layer may import from those after it, and from none before. */
const LAYERS = [
  'cli',
  'configs',
  'rules',
  'rewrite',
  'faults',
  'flow',
  'results',
  'taxonomy',
  'session',
  'compiler',
  'policy',
];
const MAX_DEPTH = 3;

/** Folders of one name exist in several layers, so a path counts only if it climbs all the way to `src`. */
const layering = LAYERS.slice(1).flatMap((layer, index) =>
  Array.from({ length: MAX_DEPTH }, (_, depth) => {
    const above = [...LAYERS.slice(0, index + 1).map((name) => `${name}/`), 'index\\.js'].join('|');
    const patterns = [
      {
        regex: `^(\\.\\./){${depth + 1}}(${above})`,
        message: 'Imports point down the layers: see docs/architecture.md.',
      },
    ];
    const isRule = layer === 'rules' && depth === 0;
    if (isRule)
      patterns.push({ regex: '^\\./[^/]+$', message: 'A rule knows of no other. Rank the faults in a verdict.' });
    return {
      files: [`src/${layer}/${'*/'.repeat(depth)}*.ts`],
      ignores: ['src/rules/index.ts'],
      rules: { 'no-restricted-imports': ['error', { patterns }] },
    };
  }),
);

const PACKED_DECLARATION = {
  selector: 'VariableDeclarator[id.type="ArrayPattern"] > ArrayExpression.init:not(:has(> SpreadElement))',
  message: 'Declare one variable at a time.',
};

export default defineConfig(
  globalIgnores(['dist']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'no-restricted-syntax': ['error', PACKED_DECLARATION] } },
  // The example breaks the policy on purpose. Its own config, which `npm run example` uses, shows how.
  { files: ['examples/**/*.ts'], extends: [tseslint.configs.recommended], rules: { 'no-empty': 'off' } },
  { files: ['tests/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-import-type-side-effects': 'error',
    },
  },
  layering,
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'no-restricted-properties': [
        'error',
        { object: 'ts', property: 'createProgram', message: 'Only src/session makes a program.' },
        { object: 'process', property: 'argv', message: 'Only src/cli/bin.ts reads the command line.' },
      ],
    },
  },
  { files: ['src/session/*.ts', 'src/cli/bin.ts'], rules: { 'no-restricted-properties': 'off' } },
  {
    files: ['src/page/*.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ group: ['../*'], message: 'The page runs in a browser.' }] }],
    },
  },
  {
    files: ['src/{rules,faults,flow,results,taxonomy}/**/*.ts'],
    // The patterns in `effects` are the language's own method names, and no guesses.
    ignores: ['src/taxonomy/{guesses,frameworks}/**', 'src/flow/effects/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        PACKED_DECLARATION,
        {
          selector: 'Literal[regex.pattern=/[a-z]{2}[|][a-z]{2}/i]',
          message: 'A pattern on names belongs in taxonomy/guesses.',
        },
      ],
    },
  },
  {
    files: ['src/rules/*.ts'],
    extends: [eslintPlugin.configs.recommended],
    // It cannot see the ids that go through `file.suggest`.
    rules: { 'eslint-plugin/no-unused-message-ids': 'off' },
  },
  definePolicy({
    preset: 'strict',
    files: ['src/**/*.ts'],
    errors: { signal: [{ from: 'package', package: 'commander', name: 'InvalidArgumentError' }] },
  }),
);
