import { ruleCases } from '../support/rule-cases.js';

const inFunction = (body) => `export async function run(all: Order[], flag: boolean) { ${body} }`;
const bodies = (cases) => Object.fromEntries(Object.entries(cases).map(([name, body]) => [name, inFunction(body)]));

ruleCases('must-use-result', 'uses', {
  cases: bodies({
    'a dropped call': '«place»(order);',
    'a branch of a conditional': 'flag ? «place»(order) : use();',
    'the left of a comma': '«place»(order), use();',
    'an awaited thenable': 'await «ship»(order);',
    'a chain that ends in a transform': 'find("1").«andThen»(place);',
    'a failure mapped to another': 'place(order).«mapErr»((failure) => new Oddity(failure.kind));',
    'a step that can fail after the tap': 'find("1").mapErr(use).«andThen»(place);',
    'a failure that is built and not returned': 'if (flag) «err»("no");',
    'a then that takes no value': 'await placeLater(order).«then»(() => use());',
    'a catch, which sees no failure': 'await placeLater(order).«catch»(log.error);',
    'a negation': 'if (!«place»(order)) return;',
    'a filter': 'use(all.filter((each) => «place»(each)));',
    'a timer': 'setTimeout(() => «place»(order));',
    'a mapped list': 'all.«map»(place);',
    'a settled list': 'await Promise.«allSettled»(all.map((each) => placeLater(each)));',
    'a list with one Result in it': 'await Promise.«all»([computeLater(), placeLater(order)]);',
    'a list that is only counted': 'const «outcomes» = all.map(place); use(outcomes.length);',
    'an element that is never read':
      'const [first, «second»] = await Promise.all([placeLater(order), placeLater(order)]); use(first);',
    'an early return before the check': 'const «placed» = place(order); if (flag) return; use(placed.isOk());',
    'a skipped turn of a loop':
      'for (const each of all) { const «placed» = place(each); if (flag) continue; use(placed); }',
    'a promise that is only awaited': 'const «pending» = placeLater(order); await pending;',
    'a generic helper': 'const twice = <T>(f: () => T): T => f(); «twice»(() => place(order));',
    'a method of an inferred object': 'const shop = { buy() { return place(order); } }; shop.«buy»();',
    "a callback's parameter": '[{ place }].forEach((shop) => { shop.«place»(order); });',
    'a function out of a map': 'new Map([[1, place]]).«get»(1)?.(order) ?? use();',
    'a fallback': 'use(find("1").unwrapOr(order));',
    'a tap in a block': 'await ship(order).mapErr((failure) => { use(failure); return failure; }).map(use);',
    'a failure pushed onto a list':
      'const failures: Refusal[] = []; place(order).mapErr((failure) => failures.push(failure)); return failures;',
    'a transform of a checked variable': 'const found = find("1"); found.map(use); return found;',
    'a check in a finally': 'const placed = place(order); try { if (flag) return; } finally { use(placed); }',
    'a path that throws': 'const placed = place(order); if (flag) throw new RangeError(); use(placed);',
    'a path that returns a failure': 'const placed = place(order); if (flag) return err("no"); return placed;',
    'a check under the same condition': 'let placed; if (flag) placed = place(order); use(); if (flag) use(placed);',
    'an optional Result': 'const placed = flag ? place(order) : undefined; if (placed && placed.isErr()) use();',
    'a complete switch':
      'const placed = place(order); switch (flag) { case true: return placed; case false: return placed; }',
    'a variable built on itself': 'let step = find("1"); step = step.map((found) => found); return step;',
    'promises gathered and then checked': 'const a = placeLater(order); await Promise.all([a]); use(await a);',
    'a Result taken out of a list':
      'const outcomes = all.map(place); outcomes.pop(); outcomes.reverse(); return outcomes;',
    'a helper that is given the Result':
      'const logged = (r: Result<void, Refusal>) => { r.mapErr(use); return r; }; logged(place(order));',
    'a new Result that a helper makes of an old one':
      'const totalOf = (r: Result<Order, Refusal>) => r.map(({ total }) => total); const «sum» = totalOf(find("1"));',
    'a handler added to a promise in a field':
      'const job = { done: placeLater(order) }; job.done.then(undefined, () => {}); return job;',
    'a clean-up while another failure is thrown': 'try { compute(); } catch (e) { place(order); throw e; }',
    'a clean-up while another failure is returned':
      'const found = find("1"); if (found.isErr()) { place(order); return err(found.error); } return found;',
  }),
});

ruleCases('must-use-result', "a project's own Results", {
  files: {
    'db.ts': `
      export type Reply = { data: string[]; error: null } | { data: null; error: Error };
      export interface Query extends PromiseLike<Reply> { where(column: string): this }
      export declare function select(): Query;`,
  },
  cases: {
    'data without its error': `import { select } from './db.js';\nexport async function run() { const «{ data }» = await select(); use(data); }`,
    'data read off the call': `import { select } from './db.js';\nexport async function run() { use((await select()).«data» ?? []); }`,
    'an error that is read too late': `import { select } from './db.js';\nexport async function run() { const { data, «error» } = await select(); if (!data) return; use(error); }`,
    'data first, then the error': `import { select } from './db.js';\nexport async function run() { const { data, error } = await select(); if (data) return data; throw error; }`,
    'the rest of the pattern': `import { select } from './db.js';\nexport async function run() { const { data, ...rest } = await select(); use(data, rest); }`,
    'a builder that changes itself': `import { select } from './db.js';\nexport function run() { const query = select(); query.where('id'); return query; }`,
    'a tagged method':
      'class Disk { /** @mustUse */ write(): boolean { return true; } }\nexport function run() { new Disk().«write»(); }',
    'a tagged function whose answer is used':
      '/** @mustUse */\nconst write = () => true;\nexport function run() { if (write()) void write(); }',
  },
});

ruleCases('must-use-result', 'suggestions', {
  cases: {
    'a call in a function that returns a Result': {
      code: 'export function run(): Result<number, Refusal> { «place»(order); return ok(1); }',
      suggests: ['propagate', 'branch', 'discard'],
      output: 'const result = place(order); if (result.isErr()) return err(result.error);',
    },
    'a promise under an if': {
      code: 'export async function run(result: boolean) { if (result) «placeLater»(order); }',
      suggests: ['branch', 'discard'],
      output: 'if (result) { const placeLaterResult = await placeLater(order); if (placeLaterResult.isErr()) {',
    },
    'a failure that the function cannot return': {
      code: 'export function run(): Result<number, string> { «place»(order); return ok(1); }',
      suggests: ['branch', 'discard'],
    },
    'a short circuit': {
      code: 'export function run(flag: boolean) { flag && «place»(order); }',
      output: 'void (flag && place(order));',
    },
    'a validator': {
      code: `import { z } from 'zod';\nexport function run() { z.string().«safeParse»(1); }`,
      output: 'if (!result.success) {',
    },
  },
});

ruleCases('must-use-result', 'allowVoid off', {
  options: { allowVoid: false },
  cases: { 'a discarded Result': { code: 'export function run() { void «place»(order); }', suggests: ['branch'] } },
});
