import fc from 'fast-check';
import { escapingProgram, hiddenFailureProgram } from '../support/hazard-generator.js';
import { expect, test } from 'vitest';
import { migrate } from '../support/migrate.js';
import { multiFileProgram, singleFileProgram } from '../support/program-generator.js';
import { inSandbox } from '../support/sandbox.js';

const programs = Number(process.env.PROGRAMS ?? 20);
const seed = Number(process.env.SEED ?? 1);
const numbers = fc.array(fc.nat(2519), { minLength: 600, maxLength: 600 });
const library = fc.constantFrom('neverthrow', 'true-myth', 'ts-results-es', 'oxide.ts', 'plain');

const CONSOLE = { 'console.d.ts': 'declare const console: { log(...parts: unknown[]): void };\n' };
const UNCHECKED = /must-use-result|no-unsafe-result-access/;
/** A label, an empty branch, a rethrow that is written out. */
const UNTIDY = [/^\s*\w+: (try|\{$)/gm, /\{\s*\}\s*else/g, /throw \w+\.(error|unwrapErr)/g];

/** Rewrites generated programs, and gives the share that changed. */
async function holdsFor(generate, rewrite, numRuns) {
  const count = { valid: 0, rewritten: 0 };
  const property = fc.asyncProperty(fc.noBias(numbers), library, (entropy, result) => {
    const files = generate(entropy);
    const options = { dependencies: [result], compilerOptions: { lib: ['es2020'] } };
    return inSandbox({ ...CONSOLE, ...files }, options, async (sandbox) => {
      const names = Object.keys(files).filter((name) => !name.includes('node_modules'));
      const source = () => names.map((name) => `// ${name}\n${sandbox.read(name)}`).join('');
      fc.pre(sandbox.compilerErrors().length === 0);
      const [before, trace] = [source(), await sandbox.run()];
      await rewrite(sandbox);
      const after = source();
      count.valid++;
      if (after === before) return;
      count.rewritten++;
      const both = `${before}\n----\n${after}`;
      expect(sandbox.compilerErrors(), both).toEqual([]);
      expect(await sandbox.run(), both).toEqual(trace);
      expect(
        names.flatMap((name) => sandbox.lint(name)).filter(({ ruleId }) => UNCHECKED.test(ruleId)),
        both,
      ).toEqual([]);
      for (const fault of UNTIDY)
        expect(after.match(fault)?.length ?? 0, both).toBeLessThanOrEqual(before.match(fault)?.length ?? 0);
      await rewrite(sandbox);
      expect(source(), both).toBe(after);
    });
  });
  await fc.assert(property, { seed, numRuns, endOnFailure: true, includeErrorInReport: true });
  console.log(`${generate.name}: ${count.rewritten} of ${count.valid} programs were rewritten`);
  return count.rewritten / count.valid;
}

const fix = (sandbox) => sandbox.fix('main.ts');

async function migrateUnaided(sandbox) {
  const { left } = await migrate(sandbox);
  // The type check is a safety net, which the planner should not need.
  expect(left.filter(({ refusal }) => refusal === 'compiler-error')).toEqual([]);
}

test.each([
  ['--fix, one file', singleFileProgram, fix, 0.2],
  ['migrate, several files', multiFileProgram, migrateUnaided, 0.5],
  ['--fix, hidden failures', hiddenFailureProgram, fix, 0.15],
  ['migrate, escaping values', escapingProgram, migrateUnaided, 0.25],
])(
  'a generated program does the same afterwards: %s',
  { timeout: programs * 10_000 },
  async (_name, generate, rewrite, share) => {
    expect(await holdsFor(generate, rewrite, programs)).toBeGreaterThan(share);
  },
);
