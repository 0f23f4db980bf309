import { describe } from 'vitest';
import { CHECK, migrateCases } from '../../support/proof-cases.js';
import { fixCases } from '../../support/rewrite-cases.js';

const FAIL = `throw new InvalidInput('elsewhere');`;
const BRANCH = 'if (e instanceof InvalidInput) return e.message;';

/** Beside the converted call, the `try` holds something that still throws the class, with no call that shows it. */
const live = (declarations, expression, before = '') => ({
  code: `${declarations}\nexport async function run(text: string) {\n${before}\ntry { const size = parse(text); ${expression}; return size; } catch (e) { ${BRANCH} throw e; }\n}`,
  has: `catch (e) { ${BRANCH} throw e; }`,
});

describe('a catch branch stays while its class can still arrive', () => {
  const GETTER = `interface Sized { readonly size: number }\nconst sized: Sized = { get size(): number { ${FAIL} } };`;
  const PENDING = `const pending = Promise.reject(new InvalidInput('early')); pending.catch(() => {});`;
  fixCases({
    'from a getter behind an interface': live(GETTER, 'console.log(sized.size)'),
    'from a getter that is destructured': live(GETTER, 'const { size: other } = sized'),
    'from a getter that is spread': live(GETTER, 'console.log({ ...sized })'),
    'from a getter by a computed key': live(`${GETTER}\nconst key = 'size';`, 'console.log(sized[key])'),
    'from a getter that `Object.values` reads': live(GETTER, 'Object.values(sized)'),
    'from a setter': live(`const box: { size: number } = { set size(_: number) { ${FAIL} } };`, 'box.size = 1'),
    'from a proxy': live(`const box = new Proxy({ size: 1 }, { get() { ${FAIL} } });`, 'console.log(box.size)'),
    'from `toString`': live(`const box: object = { toString() { ${FAIL} } };`, 'console.log(`${box}`)'),
    'from `valueOf`': live(`const box: any = { valueOf() { ${FAIL} } };`, 'console.log(box + 1)'),
    'from a generator that is spread': live(
      `function* all() { yield 1; ${FAIL} }`,
      'console.log([...items])',
      'const items = all();',
    ),
    'from a generator that is destructured': live(
      `function* all() { yield 1; ${FAIL} }`,
      'const [a, b] = items',
      'const items = all();',
    ),
    'from a generator behind an iterator type': live(
      `function* all() { yield 1; ${FAIL} }`,
      'for (const _ of items);',
      'const items: IterableIterator<number> = all();',
    ),
    'from a generator that a collection takes': live(
      `function* all() { yield 1; ${FAIL} }`,
      'new Set(items)',
      'const items = all();',
    ),
    'from a promise that was started earlier': live('', 'await Promise.all([pending])', PENDING),
    'from a list of them': live('', 'await Promise.all(all)', `${PENDING} const all = [pending];`),
    'from one that is chained': live('', 'await pending.then(() => 1)', PENDING),
    'from one that a helper returns': live(
      'const same = async (value: Promise<never>) => value;',
      'await same(pending)',
      PENDING,
    ),
    'from a thenable': live(`class Later { then(_: (value: 1) => void) { ${FAIL} } }`, 'await new Later()'),
    'from one in a map': live('', `await all.get('a')`, `${PENDING} const all = new Map([['a', pending]]);`),
    'from a `reject` that was handed out': live(
      `let fail: (error: Error) => void;\nconst soon = () => setTimeout(() => fail(new InvalidInput('late')));`,
      'await new Promise((_, reject) => { fail = reject; })',
      'soon();',
    ),
    'from a function that is only named `resolve`': live(
      '',
      'resolve()',
      `let resolve = () => {}; resolve = () => { ${FAIL} };`,
    ),
    'from a method that was replaced': live(
      `const hooks = { before() {} };\nhooks.before = () => { ${FAIL} };`,
      'hooks.before()',
    ),
    'from a disposal': {
      ...live(`const lock = () => ({ [Symbol.dispose]() { ${FAIL} } });`, '{ using held = lock(); }'),
      compilerOptions: { lib: ['es2023', 'dom', 'esnext.disposable'] },
    },
    'from something that is only named like a logger': {
      code: `export const hooks: { logger: { warn(problem: Error): number } } = { logger: { warn: () => 0 } };
Object.assign(hooks.logger, { warn(problem: Error) { throw problem; } });
function inner(text: string) { try { return parse(text); } catch (e) { if (e instanceof InvalidInput) return hooks.logger.warn(e); throw e; } }
export function run(text: string) { try { return parse('') + inner(text); } catch (e) { ${BRANCH} throw e; } }`,
      has: `catch (e) { ${BRANCH} throw e; }`,
    },
  });
});

describe('and goes when nothing is left that throws it', () => {
  fixCases({
    'whatever else the `try` runs': {
      code: `export async function run(text: string, more: () => Promise<number> = async () => 1) { try { return parse(text) + (await more()); } catch (e) { ${BRANCH} throw e; } }`,
      lacks: 'catch (e)',
    },
  });
});

describe('a failure that is thrown again keeps its branch alive', () => {
  migrateCases({
    'in a promise of the top level': {
      code: `async function find(id: number) { ${CHECK} return id; }
const early = find(0);
early.catch(() => 0);
async function run(id: number) { try { return (await find(id)) + (await early); } catch (e) { if (e instanceof ItemNotFound) return -1; throw e; } }`,
      has: 'catch (e) { if (e instanceof ItemNotFound) return -1; throw e; }',
    },
  });
});
