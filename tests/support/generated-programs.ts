import fc from 'fast-check';
import { expect } from 'vitest';
import { migrate } from './migrate.js';
import { inSandbox } from './sandbox.js';

const seed = Number(process.env.SEED ?? 1);
const numbers = fc.array(fc.nat(2519), { minLength: 600, maxLength: 600 });
const library = fc.constantFrom('neverthrow', 'true-myth', 'ts-results-es', 'oxide.ts', 'plain');

const CONSOLE = { 'console.d.ts': 'declare const console: { log(...parts: unknown[]): void };\n' };
const UNCHECKED = /must-use-result|no-unsafe-result-access/;
/** Planning the quick fixes is most of a lint's time, and says nothing of unchecked Results. */
const NO_PLANNING = { 'error-policy/no-throw-expected': 'off' };

export const LABEL = /^\s*\w+: (try|\{$)/gm;
export const EMPTY_BRANCH = /\{\s*\}\s*else/g;
export const WRITTEN_RETHROW = /throw \w+\.(error|unwrapErr)/g;

/**
 * Rewrites generated programs, and checks after each step that the program compiles, logs the same and leaves no Result
 * unchecked. The last step must change nothing when it is taken again. Gives the share of the
 * programs that the last step changed.
 */
export async function shareRewritten({ generate, steps, programs, untidy }) {
  const count = { valid: 0, rewritten: 0 };
  const property = fc.asyncProperty(fc.noBias(numbers), library, (entropy, result) => {
    const files = generate(entropy);
    const options = { dependencies: [result], compilerOptions: { lib: ['es2020'] } };
    return inSandbox({ ...CONSOLE, ...files }, options, async (sandbox) => {
      const names = Object.keys(files).filter((name) => !name.includes('node_modules'));
      const source = () => names.map((name) => `// ${name}\n${sandbox.read(name)}`).join('');
      fc.pre(sandbox.compilerErrors().length === 0);
      const original = source();
      const trace = await sandbox.run();
      count.valid++;
      let isChanged = false;
      for (const [index, step] of steps.entries()) {
        const before = source();
        await step(sandbox, names, entropy.at(-1 - index));
        const after = source();
        isChanged = after !== before;
        if (!isChanged) continue;
        const both = `${before}\n----\n${after}`;
        expect(sandbox.compilerErrors(), both).toEqual([]);
        expect(await sandbox.run(), both).toEqual(trace);
        const findings = names.flatMap((name) => sandbox.lint(name, { rules: NO_PLANNING }));
        expect(
          findings.filter(({ ruleId }) => UNCHECKED.test(ruleId)),
          both,
        ).toEqual([]);
        for (const fault of untidy)
          expect(after.match(fault)?.length ?? 0, both).toBeLessThanOrEqual(original.match(fault)?.length ?? 0);
      }
      if (!isChanged) return;
      count.rewritten++;
      const settled = source();
      await steps.at(-1)(sandbox, names);
      expect(source(), `${original}\n----\n${settled}`).toBe(settled);
    });
  });
  await fc.assert(property, { seed, numRuns: programs, endOnFailure: true, includeErrorInReport: true });
  console.log(`${generate.name}: ${count.rewritten} of ${count.valid} programs were rewritten`);
  return count.rewritten / count.valid;
}

export async function migrateUnaided(sandbox) {
  const before = [...sandbox.files].map(([name, { text }]) => `// ${name}\n${text}`).join('');
  const { left } = await migrate(sandbox);
  // The type check is a safety net, which the planner should not need.
  expect(
    left.filter(({ refusal }) => refusal === 'compiler-error'),
    before,
  ).toEqual([]);
}
