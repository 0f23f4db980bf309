import type { Linter } from 'eslint';
import { createRequire } from 'node:module';
import { TYPESCRIPT_FILES } from '../policy/files.js';
import { PLUGIN_KEY } from './define-policy.js';

/** Sets up typed parsing. The parser is loaded only when this is used: many projects bring their own. */
export function parserConfig(): Linter.Config {
  const parser = createRequire(import.meta.url)('@typescript-eslint/parser') as Linter.Parser;
  return {
    name: `${PLUGIN_KEY}/parser`,
    files: TYPESCRIPT_FILES,
    languageOptions: { parser, parserOptions: { projectService: true } },
  };
}
