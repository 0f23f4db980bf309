import fc from 'fast-check';
import { expect, test } from 'vitest';
import { faultyProgram } from '../support/fault-generator.js';
import { migrate } from '../support/migrate.js';
import { inSandbox } from '../support/sandbox.js';

const seed = Number(process.env.SEED ?? 1);
const programs = Number(process.env.PROGRAMS ?? 8);
const numbers = fc.noBias(fc.array(fc.nat(2519), { minLength: 30, maxLength: 30 }));
const library = fc.constantFrom('neverthrow', 'true-myth', 'fp-ts', 'plain');

/** A rewrite is meant to take away these findings, and no others. */
const ON_THROWS = { 'error-policy/no-throw-expected': 'off', 'error-policy/no-throw-for-control-flow': 'off' };

/** An empty handler that gets nothing but the converted failure becomes a branch, which is another rule's to report. */
const faultOf = (rule) => rule.replace('no-swallowed-error', 'must-use-result');

function splitEverything(sandbox, names) {
  for (const name of ['seats.ts', ...names]) sandbox.fix(name, { policy: { autofix: 'split' } });
}

test.each([
  ['migrate', (sandbox) => migrate(sandbox)],
  ['--fix that splits', splitEverything],
])('a fault that was reported is still reported after %s', { timeout: programs * 20_000 }, async (_name, rewrite) => {
  let rewrittenFaults = 0;
  const property = fc.asyncProperty(numbers, library, (entropy, result) => {
    const files = faultyProgram(entropy);
    return inSandbox(files, { dependencies: [result] }, async (sandbox) => {
      const rulesOn = (name) => sandbox.lint(name, { rules: ON_THROWS }).map(({ ruleId }) => ruleId);
      expect(sandbox.compilerErrors()).toEqual([]);
      const names = Object.keys(files).filter((name) => name.startsWith('fault'));
      const before = new Map(names.map((name) => [name, rulesOn(name)]));

      await rewrite(sandbox, names);

      for (const [name, rules] of before) {
        const after = sandbox.read(name);
        if (rules.length > 0 && after !== files[name]) rewrittenFaults++;
        expect(rulesOn(name).map(faultOf), `${files[name]}\n----\n${after}`).toEqual(rules.map(faultOf));
      }
    });
  });
  await fc.assert(property, { seed, numRuns: programs, endOnFailure: true, includeErrorInReport: true });
  expect(rewrittenFaults).toBeGreaterThan(programs / 2);
});
