import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import eslintPlugin from 'eslint-plugin-eslint-plugin';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { definePolicy } from './dist/index.js';

export default defineConfig(
  globalIgnores(['dist']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  // The example breaks the policy on purpose. Its own config, which `npm run example` uses, shows how.
  { files: ['examples/**/*.ts'], extends: [tseslint.configs.recommended], rules: { 'no-empty': 'off' } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-import-type-side-effects': 'error',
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
