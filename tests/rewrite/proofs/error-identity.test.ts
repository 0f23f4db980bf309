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
