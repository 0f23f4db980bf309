import { ruleCases } from '../support/rule-cases.js';

ruleCases('no-unhandled-case', 'switches and chains', {
  cases: {
    'missing members': {
      code: `export function run(size: 's' | 'm' | "l'x" | undefined) {\n  switch («size») {\n    case 's':\n      use(1);\n  }\n}`,
      message: 'no case for `undefined`, `"m"`, `"l\'x"`',
      suggests: ['addCases', 'addThrow', 'addBreak'],
      output: `use(1); break; case undefined: case 'm': case 'l\\'x': // TODO: handle these cases break;`,
    },
    'a missing member of an enum': {
      code: 'enum Tier { Free, Pro }\nexport function run(tier: Tier) { switch («tier») { case Tier.Free: break; } }',
      output: 'case Tier.Pro:',
    },
    'an open type': {
      code: 'export function run(code: number) { switch («code») { case 1: use(); } }',
      suggests: ['addThrow', 'addBreak'],
    },
    'a silent default over a failure': {
      code: 'export function run() { const found = find("1"); if (found.isOk()) return; switch (found.error.kind) { case "blocked": return use(); «default»: return; } }',
      message: 'hides `"sold-out"`, `"too-late"`',
      suggests: ['addCases'],
    },
    'a silent default in a failure callback':
      'export const run = () => find("1").mapErr((failure) => { switch (failure.kind) { case "blocked": use(); break; «default»: } });',
    'a chain over classes': `
      export function run(e: OrderNotFoundError | (InvalidCouponError & { code: 1 }) | RangeError) {
        if («e» instanceof OrderNotFoundError) use(1);
        else if (e instanceof RangeError) use(2);
      }`,
    'a chain with an or':
      'type Failure = { kind: "a" | "b" | "c" | "d" };\nexport function run(f: Failure) { if («f.kind» === "a" || f.kind === "b") use(1); else if (f.kind === "c") use(2); }',
    'a chain whose branches all leave':
      'type Failure = { kind: "a" | "b" | "c" };\nexport function run(f: Failure) { if (f.kind === "a") return 1; else if (f.kind === "b") return 2; return 3; }',
    'a chain with a throw below it':
      'type Failure = { kind: "a" | "b" | "c" };\nexport function run(f: Failure) { if (f.kind === "a") use(); else if (f.kind === "b") use(); throw new RangeError(); }',
    'a switch on true': 'export function run(n: number) { switch (true) { case n > 1: use(); } }',
    'a switch on any': 'export function run(n: any) { switch (n) { case 1: use(); } }',
    'cases that are constants':
      'const A = "a";\nexport function run(x: "a" | "b") { switch (x) { case A: case "b": use(); } }',
    'a default that falls into a case':
      'export function run(f: Refusal) { switch (f.kind) { default: case "blocked": use(); } }',
    'a property that an earlier test narrowed':
      'export function run(f: Refusal) { if (f.kind === "blocked") return; switch (f.kind) { case "sold-out": case "too-late": use(); } }',
    'an optional chain':
      'export function run(f?: Refusal) { switch («f?.kind») { case "blocked": case "sold-out": case "too-late": use(); } }',
  },
});

ruleCases('no-unhandled-case', 'requireAssertNever', {
  options: { requireAssertNever: true },
  cases: {
    'a complete switch with no default': {
      code: 'export function run(f: Refusal): number { switch («f.kind») { case "blocked": return 1; case "sold-out": case "too-late": return 2; } }',
      output: 'default: throw new RangeError(`Unhandled case: ${JSON.stringify(f satisfies never)}`);',
    },
    'a default that asserts nothing':
      'export function run(x: "a" | "b") { switch (x) { case "a": case "b": break; «default»: use(x); } }',
    'a helper that takes never':
      'declare function absurd(x: never): never;\nexport function run(x: "a" | "b") { switch (x) { case "a": case "b": break; default: absurd(x); } }',
    'an assertion below the switch':
      'export function run(x: "a" | "b") { switch (x) { case "a": case "b": return 1; } return x satisfies never; }',
    'a default for the rest of something that is no failure':
      'export function run(x: "a" | "b") { switch (x) { case "a": break; default: use(x); } }',
  },
});
