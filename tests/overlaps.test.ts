import { expect, test } from 'vitest';
import { withoutOverlaps } from '../src/index.js';
import { findingsOf, inProject } from './support/command.js';
import { runEslint } from './support/in-process.js';

const HEAD = `import { EventEmitter } from 'node:events';
import { ok, type Result } from 'neverthrow';
export const parse = (text: string): Result<number, Error> => ok(text.length);
export const save = (text: string): Promise<Result<number, Error>> => Promise.resolve(parse(text));
export const load = async (url: string): Promise<string> => (await fetch(url)).statusText;
export declare function work(): Promise<void>;
export const events = new EventEmitter();
`;

/** Each is one line with one fault, and the rule that is left to report it. */
const FAULTS = [
  ['try { await work(); } catch {}', 'no-swallowed-error'],
  ['try { await work(); } catch (e) { return; }', 'no-swallowed-error'],
  [`try { await work(); } catch (e) { throw new Error(\`failed: \${String(e)}\`); }`, 'preserve-error-cause'],
  ['save(text);', '@typescript-eslint/no-floating-promises'],
  ['try { return load(text); } catch (e) { throw new Error(text, { cause: e }); }', '@typescript-eslint/return-await'],
  ['try { load(text); } catch (e) { throw new Error(text, { cause: e }); }', '@typescript-eslint/no-floating-promises'],
  ['if (parse(text)) return;', '@typescript-eslint/no-unnecessary-condition'],
  ['const r = parse(text); if (r.isOk) return;', '@typescript-eslint/no-unnecessary-condition'],
  ['const r = parse(text); if (r.isErr()) {}', 'no-empty'],
  [`events.on('a', async () => { await load(text); });`, '@typescript-eslint/no-misused-promises'],
  [`switch (size) { case 's': await work(); }`, '@typescript-eslint/switch-exhaustiveness-check'],
];
const FIRST_LINE = HEAD.split('\n').length;
const SOURCE =
  HEAD +
  FAULTS.map(
    ([code], index) =>
      `export async function f${index}(text: string, size: 's' | 'm') { await load(text + size); ${code} }\n`,
  ).join('');

const configOf = (wrap, ...entries) => `import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import errorPolicy, { withoutOverlaps } from 'eslint-plugin-error-policy';
import tseslint from 'typescript-eslint';
export default ${wrap}(defineConfig(
  errorPolicy.configs.parser,
  errorPolicy.configs.recommended,
  js.configs.recommended,
  { files: ['**/*.ts'], extends: [tseslint.configs.strictTypeChecked], rules: { '@typescript-eslint/switch-exhaustiveness-check': 'error' } },
  ${entries.map((entry) => JSON.stringify(entry)).join(', ')}
));\n`;

const OPTIONS = {
  dependencies: ['@eslint/js', 'typescript-eslint', '@types/node'],
  compilerOptions: { types: ['node'] },
};

/** The rules that report each line of `FAULTS`. */
function reportsUnder(config) {
  return inProject({ 'main.ts': SOURCE, 'eslint.config.js': config }, OPTIONS, async ({ directory }) => {
    const findings = findingsOf(await runEslint(directory, ['--format=json', 'main.ts']), directory);
    return FAULTS.map((_, index) =>
      findings.flatMap((finding) => finding.split(`main.ts:${FIRST_LINE + index} `)[1] ?? []),
    );
  });
}

test("beside ESLint's and typescript-eslint's presets, each fault gets one report where it had several", async () => {
  expect((await reportsUnder(configOf(''))).filter(({ length }) => length < 2)).toEqual([]);
  expect(await reportsUnder(configOf('withoutOverlaps'))).toEqual(FAULTS.map(([, rule]) => [rule]));
});

test('a fault comes back to our rule where theirs is off, only warns, or is told to skip it', async () => {
  const rules = {
    '@typescript-eslint/no-floating-promises': 'off',
    '@typescript-eslint/return-await': 'warn',
    '@typescript-eslint/no-misused-promises': ['error', { checksVoidReturn: { arguments: false } }],
  };
  const elsewhere = { files: ['other/**'], rules: { 'no-empty': 'off' } };
  const severityAlone = { files: ['main.ts'], rules: { '@typescript-eslint/no-misused-promises': 'error' } };
  const reports = await reportsUnder(configOf('withoutOverlaps', { files: ['*.ts'], rules }, elsewhere, severityAlone));
  expect([3, 4, 5, 8, 9].map((index) => reports[index])).toEqual([
    ['must-use-result'],
    ['@typescript-eslint/return-await', 'no-dead-catch'],
    ['no-dead-catch'],
    ['no-empty'],
    ['no-uncaught-error'],
  ]);
});

test("their rules keep the user's options, and stay as they are in files with no policy", () => {
  const code = 'export function run(work, unused) {\n  try { work(); } catch (e) {}\n}\n';
  const config = `import errorPolicy, { withoutOverlaps } from 'eslint-plugin-error-policy';
export default withoutOverlaps([
  { rules: { 'no-empty': 'error', 'no-unused-vars': ['error', { args: 'none' }] } },
  errorPolicy.configs.parser,
  errorPolicy.configs.recommended,
]);\n`;
  return inProject({ 'a.js': code, 'b.ts': code, 'eslint.config.js': config }, {}, async ({ directory }) => {
    expect(findingsOf(await runEslint(directory, ['--format=json']), directory)).toEqual([
      'a.js:2 no-unused-vars',
      'a.js:2 no-empty',
      'b.ts:2 no-swallowed-error',
    ]);
  });
});

test.each([[[{ rules: {} }]], [{ rules: {} }], [undefined]])('a config with no policy is refused: %j', (config) => {
  expect(() => withoutOverlaps(config)).toThrow('takes your whole config');
});
