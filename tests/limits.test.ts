import { expect, test } from 'vitest';
import { LARGE_PROGRAMS } from '../bench/large-programs.mjs';
import { inSandbox } from './support/sandbox.js';

function lintAll(files, policy) {
  return inSandbox(files, { dependencies: ['neverthrow'] }, (sandbox) =>
    Object.keys(files).flatMap((name) => sandbox.lint(name, { policy })),
  );
}

// These show that large input ends, with the right findings. How long it takes is for the benchmark.
test.each([
  ['functions in a file', 3850, 'a file of 50,000 lines'],
  ['depth of a call chain', 5000, 'a chain of 5,000 calls'],
  ['branches in a function', 1000, 'a handler with 1,000 branches'],
  ['members of a union', 2000, 'a union of 2,000 members'],
])('%s: %i, %s', async (axis, size) => {
  const { files, findings } = LARGE_PROGRAMS[axis](size);
  expect(await lintAll(files)).toHaveLength(findings);
});

test('recursive types, aliases and calls end', async () => {
  const code = `import type { Result } from 'neverthrow';
    type Tree = Result<Tree[], Error> | Promise<Tree>[];
    interface Thenable { then(next: (value: Thenable) => void): void }
    declare function pick<Key extends string>(key: Key): Loop<Key>;
    interface Loop<Key> { then(next: (value: Loop<Key>) => void): void }
    type Nested<T> = { next(): Nested<T[]> };
    declare const [tree, thenable, nested]: [() => Tree, () => Thenable, Nested<1>];
    class DeepNotFound extends Error {}
    const a: () => never = () => b();
    const b: () => never = () => a();
    const make = (n: number): Error => (n > 0 ? make(n - 1) : new RangeError());
    function even(n: number): boolean { if (n < 0) throw new DeepNotFound(); return n === 0 || odd(n - 1); }
    function odd(n: number): boolean { return n !== 0 && even(n - 1); }
    export function run() {
      tree(); thenable(); pick('a'); nested.next().next();
      try { odd(3); } catch (e) { if (e instanceof DeepNotFound) a(); throw make(1); }
    }`;
  const messages = await lintAll({ 'main.ts': code }, { preset: 'strict' });
  expect(messages.map(({ ruleId }) => ruleId.replace('error-policy/', ''))).toEqual([
    'no-throw-expected',
    'no-unclassified-throw',
    'preserve-error-cause',
  ]);
});
