import errorPolicy, { definePolicy } from 'eslint-plugin-error-policy';
import { defineConfig } from 'eslint/config';

export default defineConfig(
  errorPolicy.configs.parser,
  definePolicy({
    preset: 'recommended',
    errors: { outcome: ['OrderError'] },
    boundaries: ['src/http/**'],
  }),
);
