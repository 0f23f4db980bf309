import { expect, test } from 'vitest';
import { hidesSuggestions } from '../src/rules/support/audience.js';

const ESLINT = '/app/node_modules/.bin/eslint';

test.each([
  [[ESLINT, 'src']],
  [[ESLINT, '--fix', '--max-warnings=0', '-c', 'strict.config.js']],
  [['C:\\app\\node_modules\\eslint\\bin\\eslint.js']],
])('no suggestion is made for %j', (command) => {
  expect(hidesSuggestions(['node', ...command])).toBe(true);
});

test.each([
  [[ESLINT, '-f', 'json']],
  [[ESLINT, '--format=./own.js']],
  [[ESLINT, '--cache']],
  [[ESLINT, '--mcp']],
  [['/editor/eslintServer.js', '--stdio']],
  [['/app/scripts/eslint']],
  [[]],
])('suggestions are made for %j', (command) => {
  expect(hidesSuggestions(['node', ...command])).toBe(false);
});
