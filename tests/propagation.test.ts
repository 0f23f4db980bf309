import { afterAll, expect, test } from 'vitest';
import { originsIn } from '../src/cli/propagation/origins.js';
import { projectsOf } from '../src/cli/linting/eslint-config.js';
import { showStep } from '../src/cli/propagation/wording.js';
import { Tracer } from '../src/flow/calls/tracer.js';
import { Sandbox } from './support/sandbox.js';

const PRELUDE = `export class Gone extends Error {}
function fail(): number { throw new Gone(); }
async function failLater(): Promise<number> { return fail(); }
`;

/** A comment at the end of a line lists the ends that the first throw of a `Gone` has there. */
const CASES = {
  'a handler that singles it out': `
export function a() { try { fail(); } catch (e) { if (!(e instanceof Gone)) throw e; } } // handled`,
  'a handler that throws it on, and the next': `
function a() { try { fail(); } catch (e) { if (!(e instanceof RangeError)) throw e; } }
export function b() { try { a(); } catch {} } // dropped`,
  'a handler that may throw it on': `
function a(n: number) { try { fail(); } catch (e) { if (n) throw e; } } // dropped
a(1); // top`,
  'a handler that throws another': `
export function a() { try { fail(); } catch (cause) { throw new Error('no', { cause }); } } // replaced`,
  'a try that does not wait for the promise': `
export function a() { try { void failLater(); } catch {} } // floating`,
  'a promise chain': `
export const a = () => failLater().then(String).finally(Date.now).catch((e) => console.log(e)); // kept`,
  'Promise.all over a map': `
export async function a() { try { await Promise.all([1].map(async () => fail())); } catch {} } // dropped`,
  'a callback that is given by name': `
export function a() { try { [1].map(fail); } catch {} } // dropped
export const b = () => Promise.resolve().then(fail).catch(() => 0); // dropped`,
  'a boundary, and a plain call of it': `
export const GET = (request: Request): Response => Response.json([request.url, fail()]); // boundary
export function a() { try { GET(new Request('/')); } catch {} } // dropped`,
  'a timer': `
setTimeout(() => { fail(); }); // boundary`,
  'an interface, and not a class that only looks like it': `
interface Store { get(): number }
export class Rows implements Store { get() { return fail(); } }
class Other { get() { return 1; } }
export function a(store: Store) { try { store.get(); } catch {} } // dropped
export function b() { try { new Other().get(); } catch {} }`,
  'a generic interface, only where its type arguments fit': `
interface Store<Row> { first(): Row }
abstract class Table<Row> { first(): Row { fail(); return this.blank; } abstract blank: Row }
interface Users extends Store<number> { ban(): void }
interface Tags extends Store<string> { rename(): void }
export class UserTable extends Table<number> implements Users { blank = 0; ban() {} }
export function a(users: Users) { try { users.first(); } catch {} } // dropped
export function b(tags: Tags) { try { tags.first(); } catch {} }`,
  'the interface that a class names, and no other of that shape': `
interface CommandHandler { handle(): void }
interface QueryHandler { handle(): void }
export class Create implements CommandHandler { handle() { fail(); } }
export function a(handler: CommandHandler) { try { handler.handle(); } catch {} } // dropped
export function b(handler: QueryHandler) { try { handler.handle(); } catch {} }`,
  'a static method, and not its namesake on instances': `
class Asset { static check() { fail(); } check() {} }
export function a() { try { Asset.check(); } catch {} } // dropped
export function b() { try { new Asset().check(); } catch {} }`,
  "a mapped type, unless it is a library's client": `
import type { Client } from 'remote';
const handlers = { send() { fail(); } };
export function a(own: Readonly<typeof handlers>) { try { own.send(); } catch {} } // dropped
export function b(client: Client<typeof handlers>) { try { client.send(); } catch {} }`,
  'promises that are gathered later': `
export async function a() { const all = [1].map(failLater); try { await Promise.all(all); } catch {} } // dropped
export async function b() { const all = []; all.push(failLater()); await Promise.all([...all]).catch(() => 0); } // dropped
export async function c() { try { await Promise.allSettled([failLater()]); } catch {} } // handler`,
  'a map over what has no type': `
export function a(rows: any) { try { rows.map(fail); } catch {} } // dropped`,
  'a base class': `
abstract class Job { abstract work(): void; run() { try { this.work(); } catch {} } } // dropped
export class Mail extends Job { work() { fail(); } }`,
  'a constructor, through subclasses': `
class A { constructor() { fail(); } }
class B extends A {}
class C extends B { constructor() { super(); } }
export function a() { try { return new C(); } catch { return 0; } } // dropped`,
  "a field's initialiser": `
class A { size = fail(); }
export function a() { try { return new A(); } catch { return 0; } } // dropped`,
  'a getter, and not its setter': `
class A { get size() { return fail(); } set size(_n: number) {} }
export function a(x: A) { try { return x.size; } catch { return 0; } } // dropped
export function b(x: A) { try { x.size = 1; } catch {} }`,
  'an alias, an object, destructuring and bind': `
const alias = fail;
const tools = { alias };
const { alias: taken } = tools;
const bound = taken.bind(null);
export function a() { try { bound(); } catch {} } // dropped`,
  'a wrapper, to the call that gave it the callback and to no other': `
function timed<T>(work: () => T): T { return work(); }
export function a() { try { timed(() => fail()); } catch {} } // dropped
export function b() { try { timed(() => 1); } catch {} }`,
  'a wrapper that catches': `
function quietly(work: () => unknown) { try { work(); } catch {} } // dropped
export function a() { try { quietly(fail); } catch (e) { console.log(e); } }`,
  'a wrapper that makes a function': `
const logged = (work: () => number) => () => work(); // unseen
const [first, second] = [logged(fail), logged(() => 1)];
const third = logged(fail);
export function a() { try { second(); } catch {} }
export function b() { try { third(); } catch {} } // dropped
export { first };`,
  'a wrapper that wraps it again and again': `
const timed = (work: () => number) => () => work();
function compose(work: () => number, n: number) {
${Array.from({ length: 12 }, (_, n) => `  if (n > ${n}) work = timed(work);`).join('\n')}
  return work;
}
export function a() { try { compose(fail, 1)(); } catch {} } // dropped`,
  'a transaction': `
declare function transaction(work: () => Promise<unknown>): Promise<void>;
export async function a() { try { await transaction(() => failLater()); } catch {} } // dropped`,
  'a generic call that gives what its callback gives': `
declare function inContext<T>(name: string, work: () => T): T;
export function a() { try { inContext('a', () => fail()); } catch {} } // dropped`,
  'a library that may call it at any time': `
declare function later(work: () => void): void;
export function a() { try { later(fail); } catch {} } // unseen`,
  'a promise that is kept': `
export const pending: Promise<number>[] = [];
export function a() { pending.push(failLater()); } // unseen`,
  'a generator': `
function* all() { yield fail(); }
export function a() { try { return [...all()]; } catch { return []; } } // dropped`,
  recursion: `
function a(n: number): number { return n > 0 ? b(n) : fail(); }
function b(n: number): number { return a(n - 1); }
b(3); // top`,
  'a function that nothing calls': `
export function a() { fail(); } // unseen`,
};

const files = Object.values(CASES).map((code, index) => [`cases/${index}.ts`, PRELUDE + code.trimStart()]);
const sandbox = new Sandbox({
  ...Object.fromEntries(files),
  'cases/node_modules/remote/package.json': '{ "name": "remote" }',
  'cases/node_modules/remote/index.d.ts': 'export type Client<Handlers> = { [Name in keyof Handlers]: () => void };',
});
afterAll(() => sandbox.remove());

test.each(Object.keys(CASES).map((name, index) => [name, ...files[index]]))('%s', (_name, file, text) => {
  expect(sandbox.compilerErrors([file])).toEqual([]);
  const projectAt = projectsOf(sandbox.program, { root: sandbox.directory, policies: new Map() });
  const tracer = new Tracer(projectAt);
  const [{ site, error }] = originsIn([sandbox.program.getSourceFile(sandbox.path(file))], projectAt);
  const { next, actions } = tracer.pathsFrom([tracer.stepOf(site)], error);
  const ends = [...next.keys()].flatMap((step) => {
    const { type, line } = showStep(step);
    const own =
      actions.get(step)?.filter((action) => action !== 'rethrown') ?? (['throw', 'call'].includes(type) ? [] : [type]);
    return line > PRELUDE.split('\n').length - 1 ? own.map((end) => `${line} ${end}`) : [];
  });
  const marked = text
    .split('\n')
    .flatMap((line, index) => /\/\/ (.*)/.exec(line)?.[1].replace(/^/, `${index + 1} `) ?? []);
  expect(ends.sort()).toEqual(marked.sort());
});
