import { ruleCases } from '../support/rule-cases.js';

const files = {
  'outcome.ts': `
    export class Outcome<T> {
      constructor(readonly isSuccess: boolean, readonly value: T, readonly error?: string) {}
      get isFailure() { return !this.isSuccess; }
      getValue() { if (this.isFailure) throw new RangeError('failed'); return this.value; }
      static ok<T>(value: T) { return new Outcome(true, value); }
      static combine(all: Outcome<unknown>[]) { return all.find((each) => each.isFailure) ?? Outcome.ok(0); }
    }
    export declare function pay(): Outcome<number>;
    export declare function query(): { data: string; error: null } | { data: null; error: Error };`,
};
const inFunction = (body) =>
  `import { Outcome, pay, query } from './outcome.js';\nexport function run(flag: boolean) { ${body} }`;
const bodies = (cases) => Object.fromEntries(Object.entries(cases).map(([name, body]) => [name, inFunction(body)]));

ruleCases('no-unsafe-result-access', 'accesses', {
  files,
  cases: {
    ...bodies({
      'the value of a call': 'return pay().«value»;',
      'a throwing getter': 'const paid = pay(); return paid.«getValue»();',
      'a check on one path': 'const paid = pay(); if (flag && paid.isFailure) return 0; return paid.«value»;',
      'a read in the failure branch': 'const paid = pay(); return paid.isFailure ? paid.«value» : 0;',
      'a new Result after the check':
        'let paid = pay(); if (paid.isFailure) return 0; paid = pay(); return paid.«value»;',
      'a closure with no check before it': 'const paid = pay(); return () => paid.«value»;',
      'a non-null assertion': 'const reply = query(); return reply.«data»!.length;',
      'a cast of the value': 'return query().«data» as string;',
      'a short circuit': 'const paid = pay(); return paid.isSuccess && paid.value;',
      'a comparison with false': 'const paid = pay(); if (paid.isSuccess === false) return 0; return paid.value;',
      'a check kept in a constant':
        'const paid = pay(); const failed = paid.isFailure; return failed ? 0 : paid.value;',
      'a closure after the check': 'const paid = pay(); if (paid.isFailure) return 0; return () => paid.value;',
      'Results that were combined and checked':
        'const a = pay(); if (Outcome.combine([a]).isFailure) return 0; return a.value;',
      'a filtered list': 'return [pay()].filter((each) => each.isSuccess).map((each) => each.value);',
      'an assertion': 'const paid = pay(); const assert = use; assert(paid.isSuccess); return paid.value;',
      'a success that was just built': 'return Outcome.ok(1).value;',
      'an assertion that the compiler makes needless':
        'const reply = query(); if (reply.error) return 0; return reply.data!.length;',
      'a value of something else': 'return new Set([1]).values().next().value!;',
    }),
    'a cast to the success type': `import type { Ok } from 'neverthrow';\nexport const run = () => { const found = find('1') as «Ok<Order, never>»; return found; };`,
    'an unwrap in a function that returns a Result': {
      code: 'export function run(): Result<string, Refusal> { const found = find("1").«_unsafeUnwrap»(); return ok(found.id); }',
      output:
        'const result = find("1"); if (result.isErr()) return err(result.error); const found = result._unsafeUnwrap();',
    },
    'an unwrap in a void function': {
      code: 'export function run(found: Result<Order, Refusal>): void { use(found.«_unsafeUnwrap»()); }',
      output: 'if (found.isErr()) return; use(',
    },
  },
});
