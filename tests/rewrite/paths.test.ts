import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { applyFix, Sandbox } from '../support/sandbox.js';

// These suggestions are offered without compiling them, where no type can depend on the paths that they cut.

const sandbox = new Sandbox({});
afterAll(() => sandbox.remove());

const HEADER = `type Shape = { kind: 'dot'; size: 0 } | { kind: 'box'; size: 1 };
declare function work(): 'a';
declare function assertDot(shape: Shape): asserts shape is { kind: 'dot'; size: 0 };
declare const warn: (error: unknown) => void;
`;

/** The suggestions on offer for some code, each with the compiler errors that it leaves. */
function offersFor(code) {
  const text = HEADER + code;
  sandbox.write({ 'main.ts': text });
  expect(sandbox.compilerErrors()).toEqual([]);
  const suggestions = sandbox
    .lint('main.ts', { policy: { preset: 'strict' }, rules: { 'error-policy/no-unhandled-case': 'error' } })
    .flatMap((message) => message.suggestions ?? []);
  return Object.fromEntries(
    suggestions.map(({ messageId, fix }) => {
      sandbox.write({ 'main.ts': applyFix(text, fix) });
      return [messageId, sandbox.compilerErrors()];
    }),
  );
}

const guarded = ({ before = '', inside, after }) => `export function run(shape: Shape, next: () => Shape): void {
  ${before}
  try {
    work();
    ${inside}
  } catch (error) {
    warn(error);
  }
  ${after}
}`;

const NARROWINGS = [
  { inside: "if (shape.kind === 'box') return;", after: "if (shape.kind === 'box') work();" },
  { inside: 'assertDot(shape);', after: 'if (shape.size === 1) work();' },
  { before: "let state = 'b' as 'a' | 'b';", inside: 'state = work();', after: "if (state === 'b') work();" },
  {
    before: "const isBox = shape.kind === 'box';",
    inside: 'if (isBox) return;',
    after: 'if (shape.size === 1) work();',
  },
  { before: 'const { kind, size } = next();', inside: "if (kind === 'box') return;", after: 'if (size === 1) work();' },
  { inside: "switch (shape.kind) { case 'box': return; default: work(); }", after: 'if (shape.size === 1) work();' },
  { inside: "shape = { kind: 'dot', size: 0 };", after: 'if (shape.size === 1) work();' },
];

test.each(NARROWINGS)('no rethrow is offered where `$inside` would narrow what follows too far', (parts) => {
  expect(offersFor(guarded(parts))).toEqual({ markBoundary: [] });
});

test.each(NARROWINGS)('a rethrow is offered where nothing after `$inside` depends on it', (parts) => {
  expect(offersFor(guarded({ ...parts, after: 'work();' }))).toEqual({ rethrow: [], markBoundary: [] });
});

test('the next round of a loop comes after a statement too', () => {
  const code = `export function run(): void {
  let state = 'a' as 'a' | 'b';
  state = 'a';
  for (;;) {
    if (state === 'b') return;
    try {
      work();
    } catch (error) {
      warn(error);
      state = 'b';
    }
  }
}`;
  expect(offersFor(code)).toEqual({ markBoundary: [] });
});

test('no default that throws is offered where the code after a switch asks for the missing member', () => {
  const code = (after) => `export function run(shape: Shape): void {
  switch (shape.kind) {
    case 'dot':
      work();
  }
  ${after}
}`;
  expect(offersFor(code("if (shape.kind === 'box') work();"))).toEqual({ addCases: [] });
  expect(offersFor(code('work();'))).toEqual({ addCases: [], addThrow: [] });
});

test('whatever is offered for any mix of narrowings compiles', () => {
  const some = fc.subarray(NARROWINGS);
  const mixes = fc.record({ inside: fc.constantFrom(...NARROWINGS), after: some });
  fc.assert(
    fc.property(mixes, ({ inside, after }) => {
      const code = guarded({
        before: NARROWINGS.map(({ before = '' }) => before).join('\n'),
        inside: inside.inside,
        after: after.map((each) => each.after).join('\n'),
      });
      expect(Object.values(offersFor(code)).flat()).toEqual([]);
    }),
    { seed: 14, numRuns: 25 },
  );
});
