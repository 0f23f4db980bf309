import { testMatrix } from './matrix.js';

const RESULTS = {
  'an ok flag': 'type R = { ok: true; value: number } | { ok: false; error: string };',
  'a success flag with three members':
    'type R = { success: true } | { success: false; reason: "a" } | { success: false; reason: "b"; at: number };',
  'a status': 'type R = { status: "success"; result: number } | { status: "error"; error: Error };',
  'a _tag': 'interface Good { _tag: "Right"; right: 1 }\ninterface Bad { _tag: "Left"; left: 2 }\ntype R = Good | Bad;',
  'data and error': 'type R = { data: number; error: null } | { data: null; error: Error };',
  'an error that only one side has': 'type R = { value: number } | { error: string };',
  'a tuple with the error last': 'type R = [number, null] | [null, Error];',
  'a generic tuple': 'type Pair<T, E> = [E, undefined] | [undefined, T];\ntype R = Pair<number, "no">;',
  'Ok and Err classes': `
    class Ok<T> { constructor(readonly value: T) {} isOk(): this is Ok<T> { return true; } }
    class Err<E> { constructor(readonly error: E) {} isOk(): this is Ok<never> { return false; } }
    type R = Ok<number> | Err<string>;`.replace(/\n +/g, '\n'),
  'one class with a flag':
    'declare class R { readonly isSuccess: boolean; readonly isFailure: boolean; readonly error?: string; }',
  'a thenable of one': 'interface R extends PromiseLike<{ ok: true } | { ok: false; error: string }> {}',
};

const OTHERS = {
  'a Response': 'type R = Response;',
  'a settled promise': 'type R = PromiseSettledResult<number>;',
  'a stream read': 'type R = ReadableStreamReadResult<number>;',
  'a state with a third side':
    'type R = { status: "success" } | { status: "error"; error: Error } | { status: "pending" };',
  'a query with flags for waiting':
    'type R = { isError: true; isLoading: false; error: Error } | { isError: false; isLoading: boolean; error: null };',
  'a union of events': 'type R = { type: "open" } | { type: "error"; error: Error };',
  'one event': 'type R = { type: "error"; error: Error };',
  'an interface with a boolean': 'interface R { ok: boolean; error?: string; value?: number }',
  'a pair of two optional values': 'type R = [number, null] | [null, string];',
  'a value that may be invalid':
    'declare class Day<V extends boolean> { isValid: V; year: number }\ntype R = Day<true> | Day<false>;',
  'a name alone': 'interface Result<T> { rows: T[] }\ntype R = Result<number>;',
  'a failure that cannot happen': 'type R = { ok: true; value: number } | { ok: false; error: never };',
  'a type that holds itself': 'type R = Promise<R[]> | R[];',
};

const calling = (types, call) =>
  Object.entries(types).map(([name, type]) => [
    name,
    `${type}\ndeclare function make(): R;\nexport function run() { ${call}(); }`.trim(),
  ]);

testMatrix('must-use-result', Object.fromEntries([...calling(RESULTS, '«make»'), ...calling(OTHERS, 'make')]));
