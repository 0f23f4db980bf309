import fc from 'fast-check';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { projectOf } from '../src/compiler/project.js';
import { summaryOf } from '../src/flow/summaries/summary.js';
import { inSandbox } from './support/sandbox.js';

/** The summaries of a file's functions, by name. Another `root` gives a project that has answered nothing yet. */
function summariesIn(sandbox, root = sandbox.directory) {
  const project = projectOf(sandbox.program, {}, root);
  const { statements } = sandbox.program.getSourceFile(sandbox.path('a.ts'));
  const functions = new Map(statements.filter(ts.isFunctionDeclaration).map((fn) => [fn.name.text, fn]));
  return (name) => summaryOf(project, functions.get(name));
}

const withSummaries = (code, use) =>
  inSandbox({ 'a.ts': `export {};\n${code}` }, {}, (sandbox) => {
    expect(sandbox.compilerErrors()).toEqual([]);
    return use(summariesIn(sandbox), sandbox);
  });

const namesOf = ({ throws }) => throws.map(({ error }) => error.name).sort();
const lineOf = (node) => node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;

describe('throws and sources follow the same calls', () => {
  test('down a chain of any depth', () => {
    const chain = Array.from({ length: 30 }, (_, n) => `async function f${n}() { await f${n + 1}(); }`).join('\n');
    const last = "class Gone extends Error {}\nasync function f30() { await fetch('/a'); throw new Gone(); }";
    return withSummaries(`${chain}\n${last}`, (summary) => {
      expect(namesOf(summary('f0'))).toEqual(['Gone', 'fetch()']);
      expect(summary('f0').sources).toMatchObject([{ kind: 'service', distance: 30 }]);
    });
  });

  test('through an interface, to the implementation that fits its type argument', () =>
    withSummaries(
      `class NoNote extends Error {}
class NoUser extends Error {}
interface Store<T> { get(id: string): Promise<T> }
interface NoteStore extends Store<{ text: string }> { count(): number }
class Users implements Store<{ name: string }> { async get(): Promise<{ name: string }> { await fetch('/users'); throw new NoUser(); } }
class Notes implements NoteStore { count() { return 1; } async get(): Promise<{ text: string }> { await fetch('/notes'); throw new NoNote(); } }
class FakeNotes implements NoteStore { count() { return 1; } async get(): Promise<{ text: string }> { throw new RangeError(); } }
async function read(notes: NoteStore) { await notes.get('1'); }`,
      (summary) => {
        expect(namesOf(summary('read'))).toEqual(['NoNote']);
        expect(summary('read').sources.map(({ origin }) => lineOf(origin))).toEqual([7]);
      },
    ));

  test('but not into a small object that only has the right shape', () =>
    withSummaries(
      `interface Stage { apply(text: string): string }
const identity = { apply: (text: string) => text };
function read(stage: Stage) { return stage.apply('a'); }`,
      (summary) => {
        expect(summary('read').sources.map(({ kind }) => kind)).toEqual(['other']);
        expect(summary('read').isComplete).toBe(false);
      },
    ));

  test('and not through an RPC client, whose type is made from the handlers', () =>
    inSandbox(
      {
        'lib/node_modules/rpc/package.json': '{ "name": "rpc" }',
        'lib/node_modules/rpc/index.d.ts': 'export type Client<Handlers> = { [Name in keyof Handlers]: () => void };',
        'a.ts': `import type { Client } from './lib/node_modules/rpc';
const handlers = { run() { throw new RangeError(); } };
function remote(client: Client<typeof handlers>) { client.run(); }
function local() { handlers.run(); }`,
      },
      {},
      (sandbox) => expect(['remote', 'local'].map(summariesIn(sandbox)).map(namesOf)).toEqual([[], ['RangeError']]),
    ));
});

test('recursion settles on what is reachable, whichever function is asked about first', async () => {
  const SIZE = 6;
  const indices = [...Array(SIZE).keys()];
  const body = fc.record({
    callees: fc.uniqueArray(fc.constantFrom(...indices), { maxLength: 3 }),
    throws: fc.boolean(),
    fetches: fc.boolean(),
  });
  const graphs = fc.array(body, { minLength: SIZE, maxLength: SIZE });
  const orders = fc.shuffledSubarray(indices, { minLength: SIZE });
  const property = fc.asyncProperty(graphs, orders, (graph, order) => {
    const code = graph.map(
      ({ callees, throws, fetches }, n) =>
        `class E${n} extends Error {} async function f${n}(x: boolean): Promise<void> { ` +
        `${callees.map((callee) => `await f${callee}(x);`).join(' ')} ` +
        `${fetches ? "await fetch('/a');" : ''} ${throws ? `if (x) throw new E${n}();` : ''} }`,
    );
    return withSummaries(code.join('\n'), (summary, sandbox) => {
      const describeAll = (of, names) =>
        Object.fromEntries(
          names.map((n) => {
            const { throws, sources } = of(`f${n}`);
            const facts = [...throws.map(({ source }) => source), ...sources.map(({ origin }) => origin)];
            return [n, facts.map(lineOf)];
          }),
        );
      expect(describeAll(summariesIn(sandbox, '/other'), order)).toEqual(describeAll(summary, indices));
      for (const n of indices) {
        const reached = new Set([n]);
        for (const each of reached) for (const callee of graph[each].callees) reached.add(callee);
        const thrown = indices.filter((each) => reached.has(each) && graph[each].throws).map((each) => `E${each}`);
        const fetched = [...reached].filter((each) => graph[each].fetches).map(() => 'fetch()');
        expect(namesOf(summary(`f${n}`))).toEqual([...thrown, ...fetched]);
        expect(summary(`f${n}`).sources.some(({ kind }) => kind === 'service')).toBe(fetched.length > 0);
      }
    });
  });
  await fc.assert(property, { seed: 22, numRuns: 40 });
});

test('a function reports its failures only if none gets past a log', () =>
  withSummaries(
    `async function logs() { try { await fetch('/a'); } catch (error) { console.error(error); } }
async function logsAndThrows() { try { await fetch('/a'); } catch (error) { console.error(error); throw error; } }
async function callsOneThatLogs() { await logsAndThrows(); }
async function swallows() { try { await fetch('/a'); } catch {} }
async function logsOnePart() { await logs(); await fetch('/b'); }
function cannotFail() { return 1; }`,
    (summary) => {
      const names = ['logs', 'logsAndThrows', 'callsOneThatLogs', 'swallows', 'logsOnePart', 'cannotFail'];
      expect(names.filter((name) => summary(name).reportsFailures)).toEqual(names.slice(0, 3));
    },
  ));

test('a summary is complete only where every call below it is seen', () =>
  withSummaries(
    `declare function unseen(): Promise<void>;
async function known() { JSON.parse(await (await fetch('/a')).text()); }
async function callsKnown() { await known(); }
async function pastAService() { await known(); await unseen(); }
async function callsThat() { await pastAService(); }
function takesCallback(work: () => void) { work(); }`,
    (summary) => {
      const names = ['known', 'callsKnown', 'pastAService', 'callsThat', 'takesCallback'];
      expect(names.filter((name) => summary(name).isComplete)).toEqual(names.slice(0, 2));
    },
  ));
