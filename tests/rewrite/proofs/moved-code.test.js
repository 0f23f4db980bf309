import { describe } from 'vitest';
import { fixCases, guarded } from '../../support/rewrite-cases.js';

const CHECK = `if (text === 'bad') throw new InvalidInput('bad input');`;
const DISPOSABLE = { compilerOptions: { lib: ['es2023', 'dom', 'esnext.disposable'] } };
const LOGGED = `{ console.log('handled'); return 0; }`;

describe('what was read before a call is still read before it', () => {
  const withStep = (declarations, expression, more) => ({
    code: `${declarations}\nfunction step(text: string) { change(); ${CHECK} return 1; }\n${guarded(`return ${expression};`)}`,
    ...more,
  });
  fixCases({
    'a property that an interface calls readonly': withStep(
      'const cursor = { at: 0 };\nconst view: { readonly at: number } = cursor;\nconst change = () => cursor.at++;',
      '[view.at, step(text)]',
    ),
    'a readonly field that is written through another type': withStep(
      'class Cursor { readonly at: number = 0; }\nconst cursor = new Cursor();\nconst change = () => (cursor as { at: number }).at++;',
      '[cursor.at, step(text)]',
    ),
    "a library's readonly property": withStep(
      'const seen = new Set<number>();\nconst change = () => seen.add(seen.size);',
      '[seen.size, step(text)]',
    ),
    'a getter behind an interface': withStep(
      `const view: { at: number } = { get at() { console.log('read'); return 1; } };\nconst change = () => console.log('changed');`,
      '[view.at, step(text)]',
    ),
    'a generator that is spread': withStep(
      `function* all() { console.log('spread'); yield 1; }\nconst items = all();\nconst change = () => console.log('changed');`,
      '[...items, step(text)]',
    ),
    'an object that is turned into text': withStep(
      `const box = { toString() { console.log('text'); return ''; } };\nconst change = () => console.log('changed');`,
      '`${box}${step(text)}`',
    ),
    'a proxy': withStep(
      `const view = new Proxy({ at: 1 }, { get() { console.log('read'); return 1; } });\nconst change = () => console.log('changed');`,
      '[view.at, step(text)]',
    ),
    'a readonly field that nothing writes stays in place': withStep(
      'class Cursor { constructor(readonly at: number) {} }\nconst cursor = new Cursor(1);\nlet count = 0;\nconst change = () => count++;',
      '[cursor.at, step(text)]',
      { has: '[cursor.at, result.value]' },
    ),
    'a method that the call replaces is left': withStep(
      'const sink = { take: (n: number) => n };\nconst change = () => { const old = sink.take; sink.take = (n) => old(n) + 1; };',
      'sink.take(step(text))',
      { isLeft: true },
    ),
    'a generic call that takes its type from its place is left': withStep(
      'const change = () => {};\nfunction setting<T>(): T { console.log(1); return JSON.parse("1"); }\nconst both = (a: number, b: number) => a + b;',
      'both(setting(), step(text))',
      { isLeft: true },
    ),
  });
});

describe('what runs on the way out still runs before the branch', () => {
  const CLOSING = `function* lines(text: string) { try { yield text; } finally { console.log('closed'); } }`;
  const LOCK = `const lock = () => ({ [Symbol.dispose]() { console.log('released'); } });`;
  fixCases({
    'a generator in a variable': {
      code: `${CLOSING}\n${guarded('const all = lines(text); for (const line of all) parse(line);', LOGGED)}`,
    },
    'a generator behind `Iterable`': {
      code: `${CLOSING}\n${guarded('const all: Iterable<string> = lines(text); for (const line of all) parse(line);', LOGGED)}`,
    },
    '`using` in a block': { code: `${LOCK}\n${guarded('using held = lock(); parse(text);', LOGGED)}`, ...DISPOSABLE },
    '`using` in the head of a loop': {
      code: `${LOCK}\n${guarded('for (using held of [lock()]) parse(text);', LOGGED)}`,
      ...DISPOSABLE,
    },
    'a list needs no jump': {
      code: guarded('for (const line of text.split(",")) parse(line);', LOGGED),
      lacks: 'break',
    },
  });
});

describe('a value that may be a promise is still waited for', () => {
  const SLOW = `const slow = async () => { await new Promise((resolve) => setTimeout(resolve)); console.log('done'); };`;
  const waiting = (declaration, has) => ({
    code: `${SLOW}\n${declaration}\n${guarded(`await step(text, slow); console.log('after');`)}`,
    has,
  });
  fixCases({
    'a callback that is typed `void`': waiting(
      `async function step(text: string, act: () => void): Promise<void> { ${CHECK} return act(); }`,
      'ok(await act())',
    ),
    'a helper that returns such a call': waiting(
      `const call = (act: () => void): void => act();\nasync function step(text: string, act: () => void) { ${CHECK} return call(act); }`,
      'ok(await call(act))',
    ),
    'a type parameter is left': {
      isLeft: true,
      ...waiting(`async function step<T>(text: string, act: () => T): Promise<T> { ${CHECK} return act(); }`),
    },
    'a converted function that returns one': waiting(
      `function inner(text: string, act: () => void): void { ${CHECK} return act(); }\nasync function step(text: string, act: () => void) { return inner(text, act); }`,
    ),
    'a function that plainly gives nothing is not': waiting(
      `function note() { console.log('noted'); }\nasync function step(text: string, _: unknown) { ${CHECK} return note(); }`,
      'ok(note())',
    ),
  });
});
