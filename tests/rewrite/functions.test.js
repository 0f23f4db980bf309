import { describe } from 'vitest';
import { fixCases, guarded } from '../support/rewrite-cases.js';

const CHECK = `if (text === 'bad') throw new InvalidInput('bad input');`;
const converted = (declaration, call, has, more = {}) => ({
  code: `${declaration}\n${guarded(`return ${call};`)}`,
  has,
  lacks: 'throw new InvalidInput',
  ...more,
});
const left = (declaration, call = 'step(text)', more = {}) => ({
  code: `${declaration}\n${guarded(`return ${call};`)}`,
  isLeft: true,
  ...more,
});

describe('the kinds of function that --fix converts', () => {
  fixCases({
    'an arrow with an inferred type': converted(
      `const step = (text: string) => { ${CHECK} return { size: text.length, tags: [text] }; };`,
      'step(text).size',
      'Result<{ size: number; tags: string[] }, InvalidInput>',
    ),
    'an inferred union of literals': converted(
      `function step(text: string) { ${CHECK} if (text) return 'some'; return 'none'; }`,
      'step(text)',
      `Result<'some' | 'none', InvalidInput>`,
    ),
    'an inferred type that cannot be written': converted(
      `function step(text: string) { ${CHECK} return () => text; }`,
      'step(text)()',
      'function step(text: string) {',
    ),
    'a function expression': converted(
      `const step = function (text: string): string { ${CHECK} return text; };`,
      'step(text)',
      'function (text: string): Result<string, InvalidInput>',
    ),
    'a void function with an early return': converted(
      `function step(text: string): void { if (!text) return; ${CHECK} }`,
      'step(text)',
      ['if (!text) return ok(undefined);'],
    ),
    'a generic function': converted(
      `function step<T>(text: string, value: T): T[] { ${CHECK} return [value]; }`,
      'step(text, 1)',
      'Result<T[], InvalidInput>',
    ),
    'a recursive function': converted(
      `function step(text: string, n = 2): number { if (n > 0) return 1 + step(text, n - 1); ${CHECK} return 0; }`,
      'step(text)',
      'ok(1 + result.value)',
    ),
    'a tail call': converted(
      `function step(text: string): number { return parse(text); }`,
      'step(text)',
      'Result<number, InvalidInput> { return parse(text); }',
    ),
    'a nested function': {
      code: `export function run(text: string) {\n  function step(): number { ${CHECK} return 1; }\n  try { return step(); } catch (e) { if (e instanceof InvalidInput) return 0; throw e; }\n}`,
      lacks: 'catch (e)',
    },
    'private methods': {
      code: `
        class Form {
          #check(text: string): void { ${CHECK} }
          private async load(text: string) { this.#check(text); return text.length; }
          async submit(text: string) { try { return await this.load(text); } catch (e) { if (e instanceof InvalidInput) return -1; throw e; } }
        }
        const run = (text: string) => new Form().submit(text);`,
      has: [
        '#check(text: string): Result<void, InvalidInput>',
        'load(text: string): Promise<Result<number, InvalidInput>>',
      ],
    },
    'an async function that returns a promise': converted(
      `async function step(text: string): Promise<number> { ${CHECK} return Promise.all([1]).then(([n]) => n); }`,
      'await step(text)',
      'return ok(await Promise.all',
    ),
    'a promise returned from inside a try': converted(
      `async function step(text: string): Promise<number> { ${CHECK} try { return Promise.all([1]).then(() => { console.log('late'); return 1; }); } finally { console.log('early'); } }`,
      'await step(text)',
      '.then((value) => ok(value))',
    ),
    'Promise.reject': converted(
      `function step(text: string): Promise<number> { return text === 'bad' ? Promise.reject(new InvalidInput('no')) : Promise.resolve(1); }`,
      'await step(text)',
      ['ResultAsync<number, InvalidInput>', `errAsync(new InvalidInput('no')) : okAsync(1)`],
    ),
    'Promise.reject beside another promise': converted(
      `function step(text: string): Promise<string[]> { if (text === 'bad') return Promise.reject(new InvalidInput('no')); return Promise.all([text]); }`,
      'await step(text)',
      'ResultAsync.fromSafePromise(Promise.all([text]))',
    ),
    'Promise.reject in plain objects': converted(
      `function step(text: string): Promise<string[]> { if (text === 'bad') return Promise.reject(new InvalidInput('no')); return Promise.all([text]); }`,
      'await step(text)',
      'Promise.resolve({ ok: false, error: new InvalidInput',
      { dependencies: [] },
    ),
    "an executor's reject": converted(
      `function step(text: string): Promise<number> { return new Promise<number>((resolve, reject) => { if (text === 'bad') reject(new InvalidInput('no')); else resolve(1); }); }`,
      'await step(text)',
      ['new Promise((resolve) =>', `resolve(err(new InvalidInput('no')))`, 'resolve(ok(1))'],
    ),
    'a promise that is passed through': converted(
      `async function inner(text: string) { ${CHECK} return 1; }\nconst step = (text: string) => inner(text);`,
      'await step(text)',
      'Promise<Result<number, InvalidInput>> => inner(text);',
    ),
    'a JSDoc that says what it throws': converted(
      `/**\n * Counts.\n * @throws {InvalidInput} if it is bad\n * @throws {RangeError} on a bug\n */\nfunction step(text: string): number { ${CHECK} return 1; }`,
      'step(text)',
      '* Counts. * @returns Fails with {@link InvalidInput} if it is bad * @throws {RangeError} on a bug */',
    ),
  });
});

describe('the functions that --fix leaves alone', () => {
  fixCases({
    'an exported one': left(`export function step(text: string) { ${CHECK} }`),
    'one that is exported by a list': left(`function step(text: string) { ${CHECK} }\nexport { step as check };`),
    'one that is passed as a value': left(`function step(text: string) { ${CHECK} }`, '[text].map(step)'),
    'one whose type is used': left(
      `function step(text: string) { ${CHECK} }\nexport type Stepped = ReturnType<typeof step>;`,
    ),
    'one with a declared type': left(`const step: (text: string) => void = (text) => { ${CHECK} };`),
    'an overloaded one': left(
      `function step(text: string): void;\nfunction step(text: string, n: 1): void;\nfunction step(text: string) { ${CHECK} }`,
    ),
    'an assertion': left(`function step(text: unknown): asserts text is string { ${CHECK} }`),
    'a generator': left(`function* step(text: string) { ${CHECK} yield 1; }`, '[...step(text)]'),
    'a constructor': left(`class Step { constructor(text: string) { ${CHECK} } }`, 'typeof new Step(text)'),
    'a public method': left(`class Step { go(text: string) { ${CHECK} } }`, 'new Step().go(text)'),
    'one called from a callback': left(`function step(text: string) { ${CHECK} }`, '[text].map((each) => step(each))'),
    'one called in a transaction': left(
      `function step(text: string) { ${CHECK} }\nconst transaction = (f: () => void) => f();`,
      'transaction(() => { step(text); })',
    ),
    'one called for a default value': left(
      `function step(text: string) { ${CHECK} return 1; }\nconst other = (text: string, n = step(text)) => n;`,
      'other(text)',
    ),
    'one whose type comes from the call site': left(
      `function step<T>(text: string): T[] { ${CHECK} return []; }`,
      'step(text) satisfies number[]',
    ),
    'one whose failure is not caught': {
      code: `function step(text: string) { ${CHECK} }\nexport const run = (text: string) => step(text);`,
      isLeft: true,
    },
    'a throw whose report is turned off': left(
      `function step(text: string) {\n  // eslint-disable-next-line error-policy/no-throw-expected\n  ${CHECK}\n}`,
    ),
    'a throw before the promise, which a caller can tell': {
      code: `function step(text: string): Promise<number> { ${CHECK} return Promise.resolve(1); }\nexport const run = (text: string) => step(text).catch((e) => { if (e instanceof InvalidInput) return 0; throw e; });`,
      isLeft: true,
    },
  });
});

describe('a function that returns a Result already', () => {
  const header = `import { ok, okAsync, type Result, type ResultAsync } from 'neverthrow';\n`;
  const STEP = `export function step(text: string): Result<number, InvalidInput> { ${CHECK} return ok(1); }`;
  const logs = ['1', '1', '0', '1', '1'];
  fixCases({
    'returns its throw': {
      header,
      code: `${STEP}\nconst run = (text: string) => step(text).unwrapOr(0);`,
      logs,
      has: 'return err(new InvalidInput',
    },
    'returns it in its own promise': {
      header,
      code: `export function step(text: string): ResultAsync<number, Error> { ${CHECK} return okAsync(1); }\nconst run = (text: string) => step(text).unwrapOr(0);`,
      logs,
      has: 'return errAsync(new InvalidInput',
    },
    'takes the failure of a private function, though another caller catches it': {
      header,
      code: `
        export function step(text: string): Result<number, InvalidInput> { return ok(parse(text)); }
        export const size = (text: string) => step(text).unwrapOr(0);
        export function run(text: string) { try { return parse(text); } catch (e) { if (e instanceof InvalidInput) return 0; throw e; } }`,
      has: 'if (result.isErr()) return err(result.error); return ok(result.value);',
    },
    'is left if its type names a class of the same shape': {
      header,
      code: `class OtherInvalid extends Error {}\n${STEP.replace('number, InvalidInput', 'number, OtherInvalid')}\nconst run = (text: string) => step(text).isOk();`,
      isLeft: true,
    },
    'is left if a catch relies on the throw': {
      header,
      code: `${STEP}\n${guarded('return step(text).isOk();')}`,
      isLeft: true,
    },
    'is left if a middleware relies on it': {
      header,
      code: `${STEP}\nexport const isClients = (e: unknown) => e instanceof InvalidInput;\nconst run = (text: string) => step(text).isOk();`,
      isLeft: true,
    },
    'is left if a transaction reaches it': {
      header,
      code: `${STEP}\nconst save = (text: string) => step(text).isOk();\nconst transaction = <T>(f: () => T) => f();\nconst run = (text: string) => transaction(() => save(text));`,
      isLeft: true,
    },
    'is left if a caller drops the Result': {
      header,
      code: `${STEP}\nconst run = (text: string) => { step(text); return 'saved'; };`,
      isLeft: true,
    },
  });
});
