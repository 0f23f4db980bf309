import { describe } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { fixCases } from '../../support/rewrite-cases.js';

/** A program whose catch decides by `test`. */
function programOf({ declarations, thrown, between = 'return parse(text);', test }) {
  return `${declarations}

function parse(text: string): number {
  if (text === 'bad') {
    ${thrown}
  }
  return text.length;
}

function measure(text: string): number {
  ${between}
}

export function run(text: string) {
  try {
    return measure(text);
  } catch (e) {
    if (${test}) return 'handled';
    throw e;
  }
}
`;
}

/** The catch may throw the failure again, out of the exported `run`. */
const UNDECIDED = 'visible-outside-file';

const WITH_CODE = dedent`
  class InvalidInput extends Error {
    code = 'short';
    escalate(): this {
      this.code = 'fatal';
      return this;
    }
  }
`;
const WITH_FIELD = `class InvalidInput extends Error { code = 'short'; }`;
const BY_CODE = `e instanceof InvalidInput && e.code === 'short'`;

describe("a catch's test of a member is not decided where the member can change", () => {
  const left = (parts) => ({
    refusal: UNDECIDED,
    code: programOf({ declarations: WITH_FIELD, test: BY_CODE, ...parts }),
  });
  fixCases({
    'but is where nothing changes it': {
      code: programOf({ declarations: WITH_FIELD, test: BY_CODE, thrown: 'throw new InvalidInput();' }),
      has: "if (measureResult.isErr()) return 'handled';",
    },
    'before the throw': left({ thrown: `const error = new InvalidInput(); error.code = 'fatal'; throw error;` }),
    'by a method': left({ declarations: WITH_CODE, thrown: `throw new InvalidInput().escalate();` }),
    'by `Object.assign`': left({
      thrown: `const error = new InvalidInput(); Object.assign(error, { code: 'fatal' }); throw error;`,
    }),
    'by a computed key': left({
      thrown: `const error = new InvalidInput(); for (const key of ['code'] as const) error[key] = 'fatal'; throw error;`,
    }),
    'through another type': left({
      declarations: `${WITH_FIELD}\nfunction mark(target: { code: string }) { target.code = 'fatal'; }`,
      thrown: `const error = new InvalidInput(); mark(error); throw error;`,
    }),
    'by a generic helper': left({
      declarations: `${WITH_FIELD}\nfunction mark<T extends object>(target: T) { Object.assign(target, { code: 'fatal' }); }`,
      thrown: 'throw new InvalidInput();',
      between: `try { return parse(text); } catch (e) { if (e instanceof InvalidInput) mark(e); throw e; }`,
    }),
    'through a record that it is cast to': left({
      declarations: `${WITH_FIELD}\nfunction put(target: object, key: string) { const all = target as Record<string, unknown>; all[key] = 'fatal'; }`,
      thrown: 'throw new InvalidInput();',
      between: `try { return parse(text); } catch (e) { if (e instanceof InvalidInput) put(e, 'code'); throw e; }`,
    }),
    'by code that is not seen, before the throw': left({
      declarations: `${WITH_FIELD}\nconst mark = new Function('error', 'error.code = "fatal"');`,
      thrown: `const error = new InvalidInput(); mark(error); throw error;`,
    }),
    'by `delete`': left({
      declarations: `class InvalidInput extends Error { code?: string = 'short'; }`,
      thrown: `const error = new InvalidInput(); delete error.code; throw error;`,
    }),
    'where the constructor returns before it sets it': left({
      declarations: `class InvalidInput extends Error { code = 'fatal'; constructor() { super(); if (Date.now()) return; this.code = 'short'; } }`,
      thrown: 'throw new InvalidInput();',
    }),
    "where a subclass's parameter sets it": left({
      declarations: `class Base extends Error { code = 'short'; }\nclass InvalidInput extends Base { constructor(public override code: string) { super(); } }`,
      thrown: `throw new InvalidInput('fatal');`,
    }),
    'by a decorator of the class': left({
      declarations: `const fatal = <T extends typeof Base>(base: T) => class extends (base as typeof Base) { override code = 'fatal'; } as T;
class Base extends Error { code = 'short'; }
@fatal class InvalidInput extends Base {}`,
      thrown: 'throw new InvalidInput();',
    }),
    'but is where only other objects are written by a computed key': {
      code: programOf({
        declarations: `${WITH_FIELD}\nfunction put(all: Record<string, unknown>, key: string) { all[key] = 1; }\nput({}, 'code');`,
        test: BY_CODE,
        thrown: 'throw new InvalidInput();',
      }),
      has: "if (measureResult.isErr()) return 'handled';",
    },
    'on the way up': left({
      thrown: 'throw new InvalidInput();',
      between: `try { return parse(text); } catch (e) { if (e instanceof InvalidInput) e.code = 'fatal'; throw e; }`,
    }),
  });
});

describe("a catch's test of the class is not decided where the class can be another", () => {
  const PLAIN = 'class InvalidInput extends Error {}';
  fixCases({
    'the variable is assigned again': {
      refusal: UNDECIDED,
      code: programOf({
        declarations: PLAIN,
        thrown: `let error = new InvalidInput(); if (text.length === 3) error = new RangeError(); throw error;`,
        test: 'e instanceof InvalidInput',
      }),
    },
    'the constructor swaps the prototype': {
      refusal: UNDECIDED,
      code: programOf({
        declarations: `class InvalidInput extends Error { constructor() { super(); Object.setPrototypeOf(this, Error.prototype); } }`,
        thrown: 'throw new InvalidInput();',
        test: 'e instanceof InvalidInput',
      }),
    },
    'the prototype is swapped later': {
      refusal: UNDECIDED,
      code: programOf({
        declarations: PLAIN,
        thrown: 'const error = new InvalidInput(); Object.setPrototypeOf(error, Error.prototype); throw error;',
        test: 'e instanceof InvalidInput',
      }),
    },
    'the class is in a variable that is assigned again': {
      refusal: UNDECIDED,
      code: programOf({
        declarations: `${PLAIN}\nclass Other extends Error {}`,
        thrown: 'let Failure = InvalidInput; if (text) Failure = Other; throw new Failure();',
        test: 'e instanceof InvalidInput',
      }),
    },
    'the class has its own `instanceof`': {
      refusal: UNDECIDED,
      code: programOf({
        declarations: `class InvalidInput extends Error { static override [Symbol.hasInstance](_value: unknown) { return false; } }`,
        thrown: 'throw new InvalidInput();',
        test: 'e instanceof InvalidInput',
      }),
    },
    'or is given one later': {
      refusal: UNDECIDED,
      code: programOf({
        declarations: `${PLAIN}\nObject.defineProperty(InvalidInput, Symbol.hasInstance, { value: () => false });`,
        thrown: 'throw new InvalidInput();',
        test: 'e instanceof InvalidInput',
      }),
    },
    'but it is where the constructor only restores its own prototype': {
      code: programOf({
        declarations: `class InvalidInput extends Error { constructor() { super(); Object.setPrototypeOf(this, new.target.prototype); } }`,
        thrown: 'throw new InvalidInput();',
        test: 'e instanceof InvalidInput',
      }),
      has: "if (measureResult.isErr()) return 'handled';",
    },
  });
});
