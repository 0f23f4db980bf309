import { ruleCases } from '../support/rule-cases.js';

const inResultFunction = (body, type = 'string') =>
  `export async function run(text: string): Promise<Result<unknown, ${type}>> { ${body} }`;

ruleCases('wrap-throwing-calls', 'expected failures', {
  policy: { preset: 'strict' },
  cases: {
    'a parser': {
      code: inResultFunction('const value = JSON.«parse»(text); return ok(value);'),
      output: `string | SyntaxError>> { let value; try { value = JSON.parse(text); } catch (cause) { return err(new SyntaxError('JSON.parse() failed', { cause })); }`,
    },
    "one of the project's throwers": {
      code: inResultFunction('return ok(await «mustFindLater»(text));', 'Error'),
      message: '`OrderNotFoundError` from app.ts:',
      output: 'catch (error) { if (error instanceof OrderNotFoundError) return err(error); throw error; }',
    },
    'a documented thrower': `/** @throws {InvalidCouponError} if it has expired */\ndeclare function redeem(code: string): number;\n${inResultFunction('return ok(«redeem»(text));')}`,
    'a constructor': inResultFunction('return ok(«new URL»(text));'),
    'a call in an array callback': inResultFunction('return ok([text].map((each) => «mustFind»(each)));'),
    'a call in a step of a Result': 'export const run = () => find("1").map(({ id }) => JSON.«parse»(id));',
    'a catch for another class': inResultFunction(
      'try { return ok(«mustFind»(text)); } catch (e) { if (e instanceof RangeError) return err("no"); throw e; }',
    ),
    'a copy through JSON': inResultFunction('return ok(JSON.parse(JSON.stringify(order)));'),
    'a promise that the library wraps': `import { fromPromise } from 'neverthrow';\n${inResultFunction('return fromPromise(mustFindLater(text), String);')}`,
    'a promise with a catch': inResultFunction(
      'return mustFindLater(text).then((found) => ok(found)).catch(() => err("no"));',
    ),
    'an outage': inResultFunction('connect(); return ok(1);'),
  },
});

ruleCases('wrap-throwing-calls', 'every call', {
  policy: { preset: 'no-exceptions' },
  compilerOptions: { types: ['node'] },
  cases: {
    'an outage in any function': 'export function run() { «connect»(); }',
    'the file system': `import { readFile } from 'node:fs/promises';\nexport const run = async () => use(await «readFile»('a'));`,
    'the top level': 'use(JSON.«parse»(String(compute())));',
    'the callback form of the file system': `import { readFile } from 'node:fs';\nexport const run = () => readFile('a', use);`,
    'an adapter': '/** @errorAdapter */\nexport function run() { connect(); }',
    "the project's own wrapper":
      'declare function attempt<T>(f: () => T): Result<T, unknown>;\nexport const run = () => attempt(() => connect());',
    'an assertion':
      'function assert(x: unknown): asserts x { if (!x) throw new Error("no"); }\nexport function run() { assert(order); }',
    'a signal': 'export function run() { mayRerun(); }',
  },
});
