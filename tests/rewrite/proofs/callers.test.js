import { describe } from 'vitest';
import { CHECK, migrateCases, SHOP, stays } from '../../support/proof-cases.js';

const SELL = `export function sell(id: number): number { ${CHECK} return id; }\n`;
/** A class with one caller that is seen, so that only the rest of the case can stand in the way. */
const withShop = (code) => `${SHOP}\nconst shop = new Shop();\n${code}\nconst run = (id: number) => shop.sell(id);`;
const shopStays = (reason, code, more) => stays(reason, withShop(code), more);
const LIBRARY = `import { z } from 'zod';\n`;

describe('a function needs a caller', () => {
  migrateCases({
    'none at all': stays('`sell` has no caller in this project', `${SELL}const run = (id: number) => id;`),
    'only itself': stays(
      'but for tests and itself',
      `export function sell(id: number): number { ${CHECK} return sell(id - 1); }\nconst run = (id: number) => id;`,
    ),
    'only a function that only it calls': stays(
      'has no caller',
      `export function sell(id: number): number { ${CHECK} return again(id); }
function again(id: number): number { return sell(id - 1); }\nconst run = (id: number) => id;`,
    ),
    'one in a string is no caller that can be seen': stays(
      'by the `eval` at main.ts:2',
      `${SELL}const run = (id: number) => [sell(1), eval(`.concat('`sell(${id})`)];'),
    ),
    'one in a class that nothing constructs': stays(
      'constructs the class at main.ts:1',
      `${SHOP}\nexport const ring = (shop: Shop) => [shop.sell(1)];\nconst run = (id: number) => id;`,
    ),
    'only a test': stays('but for tests', 'const run = (id: number) => id;', {
      files: { 'sell.ts': SELL, 'sell.test.ts': `import { sell } from './sell.js';\nsell(1);\n` },
    }),
  });
});

describe('an object that holds a method is followed', () => {
  migrateCases({
    'through parameters, fields, factories and destructuring': `${SHOP}
class Till { constructor(private readonly shop: Shop) {} ring(id: number) { return this.shop.sell(id); } }
const build = () => ({ shops: { main: new Shop() } });
const open = ({ shops: { main } }: ReturnType<typeof build>) => new Till(main);
const run = (id: number) => open(build()).ring(id);`,
    'through arrays, maps and promises': `${SHOP}
const shops = new Map<string, Shop[]>();
shops.set('a', [new Shop()].filter(Boolean));
const first = () => Promise.resolve(shops.get('a')).then((all) => all![0]);
const run = async (id: number) => (await first()).sell(id);`,
    'through generic code, which other objects go through too': `${LIBRARY}${SHOP}
function made<T>(make: () => T): T { return make(); }
z.any().parse(made(() => ({ sell: 'never' })));
const run = (id: number) => made(() => new Shop()).sell(id);`,
    'through a callback that the project runs': `${SHOP}
function withShop<T>(work: (shop: Shop) => T): T { return work(new Shop()); }
const run = (id: number) => withShop((shop) => shop.sell(id));`,
    'past a cast that reads something else': withShop('console.log((shop as any).name, JSON.stringify(shop));'),
    'past a key that cannot be its name': withShop(
      `const key: 'size' | 'name' = 'size';\nconsole.log((shop as unknown as Record<string, 1>)[key]);`,
    ),
    'past a method that nothing runs': `${LIBRARY}class Base { announce() { z.any().parse(this); } }\n${SHOP.replace('Shop', 'Shop extends Base')}\nconst run = (id: number) => new Shop().sell(id);`,
    'in a private field of something that a library gets': `${LIBRARY}${SHOP}
class Till { constructor(private shop: Shop) {} }
const shop = new Shop();
z.any().parse(new Till(shop));
const run = (id: number) => shop.sell(id);`,
    'to a library': shopStays('`shop` is handed to `z.any().parse` at main.ts:4', `${LIBRARY}z.any().parse(shop);`),
    'to a library, inside an object inside a list': shopStays(
      'is handed to',
      `${LIBRARY}const all = [{ shop }];\nz.any().parse(all);`,
    ),
    'to a library, in a list of a type that hides it': shopStays(
      'is handed to',
      `${LIBRARY}const plugin = { name: 'shop', shop };\nconst all: { name: string }[] = [plugin];\nall.forEach((each) => z.any().parse(each));`,
    ),
    'to a library, in a public field': shopStays(
      'is handed to',
      `${LIBRARY}class Till { shop = shop; }\nz.any().parse(new Till());`,
    ),
    'to a library, from a method of the same name': shopStays(
      'is handed to',
      `${LIBRARY}class Mall { sell(a: 1, b: 2) { return [a, b].map(() => shop); } }\nz.any().parse(new Mall());`,
    ),
    'to a callback that is typed `any`': shopStays(
      'cannot be seen',
      'export const visit = (work: any) => [shop].forEach(work);',
    ),
    'out of a private field, past the types': shopStays(
      'whose type does not show it',
      'class Till { private held = shop; }\nexport const peek = () => (new Till() as any).held.sell(0);',
    ),
    'to a library, from a callback': shopStays('is handed to', `${LIBRARY}z.any().default(() => shop);`),
    'to a library, under another name': shopStays(
      'is handed to',
      `${LIBRARY}const options: { plugins: object[] } = { plugins: [] };\nconst add = (list: object[]) => list.push(shop);\nadd(options.plugins);\nz.any().parse(options);`,
    ),
    'to a library, as `this`': stays(
      '`this` is handed to',
      `${LIBRARY}class Base { constructor() { z.any().parse(this); } }\n${SHOP.replace('Shop', 'Shop extends Base')}\nconst run = (id: number) => new Shop().sell(id);`,
    ),
    'to a library, as a subclass': shopStays(
      'is handed to',
      `${LIBRARY}class Outlet extends Shop {}\nz.any().parse(Outlet);`,
    ),
    "into a library's object": shopStays('belongs to code that cannot be seen', `Object.assign(globalThis, { shop });`),
    'to a proxy': shopStays('`shop` is handed to `new Proxy` at main.ts:3', 'new Proxy(shop, {});'),
    'to a computed key': shopStays(
      'by a computed key, at main.ts:3',
      `export const act = (key: keyof Shop) => shop[key](0);`,
    ),
    'to `any`': shopStays(
      'whose type does not show it',
      `export const act = (it: any) => it.sell(0);\nexport const later = () => act(shop);`,
    ),
    'to a destructured `any`': shopStays(
      'under another name',
      `export const act = ({ sell }: any) => sell(0);\nexport const later = () => act(shop);`,
    ),
    'to `arguments`': shopStays(
      'whose type does not show it',
      `function act(_: object) { return arguments[0].sell(0); }\nexport const later = () => act(shop);`,
    ),
    'to a class that looks alike': shopStays(
      'through a look-alike type',
      `class Stall { sell(_: number): void {} }\nconst stalls: Record<string, new () => Stall> = { Shop };\nexport const later = () => new stalls.Shop().sell(0);`,
    ),
    'to a mapped type': shopStays(
      'may be called',
      `const hooks: Record<'sell', (id: number) => void> = shop;\nexport const later = () => hooks.sell(0);`,
    ),
    'to a subclass that hides its base': stays(
      'is overridden',
      `class Shop { sell(id: number) { ${CHECK} return id; } ring(id: number) { return [this.sell(id)]; } }\nclass Outlet extends (Shop as any) { sell() { return 7; } }\nconst run = (id: number) => [new Shop().ring(id), (new Outlet() as any).ring(id)];`,
    ),
    'to its prototype': shopStays(
      'is handed to `Object.getOwnPropertyDescriptors`',
      'Object.getOwnPropertyDescriptors(Shop.prototype);',
    ),
    'to where it is replaced': shopStays('is replaced', `export const stub = () => { (shop as any).sell = () => 1; };`),
    'to a throw': shopStays('cannot be followed', `export const fling = () => { throw shop; };`),
    'out of a generator': shopStays(
      'whose type does not show it',
      `function* all(): Iterable<any> { yield shop; }\nexport const later = () => { for (const each of all()) each.sell(0); };`,
    ),
    'to an unknown decorator': stays(
      '`@audited` is an unknown decorator',
      `const audited = (_: unknown) => {};\n@audited ${SHOP.replace('export ', '')}\nconst run = (id: number) => new Shop().sell(id);`,
      { compilerOptions: { experimentalDecorators: true } },
    ),
    "to a library's base class": stays(
      "is a library's class, extended at main.ts:2",
      `import { Command } from 'commander';\n${SHOP.replace('Shop', 'Shop extends Command')}\nconst run = (id: number) => new Shop().sell(id);`,
    ),
    'when it is an object literal': stays(
      'may be called under another name',
      `const rules = { shop: { sell(id: number) { ${CHECK} } } };
const run = (id: number) => { rules.shop.sell(1); for (const group of Object.values(rules)) for (const rule of Object.values(group)) rule(id); };`,
    ),
  });
});

describe('a private method', () => {
  const TILL = (modifier, name) =>
    `class Till { ${modifier} ${name}(id: number) { ${CHECK} return id; } ring(id: number) { try { return this.${name}(id); } catch (e) { if (e instanceof ItemNotFound) return -1; throw e; } } }\nconst till = new Till();\nconst run = (id: number) => till.ring(id);\n`;
  migrateCases({
    'is no business of a library': `${LIBRARY}${TILL('private', 'sell')}z.any().parse(till);`,
    'can be reached by a proxy': stays('`new Proxy`', `${TILL('private', 'sell')}new Proxy(till, {});`),
    'cannot be, with a `#`': `${TILL('', '#sell')}new Proxy(till, {});`,
    'can be reached through `any`': stays(
      'does not show it',
      `${TILL('private', 'sell')}export const peek = () => (till as any).sell(0);`,
    ),
    'is rewritten where brackets reach it': {
      code: `${TILL('private', 'sell')}export { till };`,
      files: { 'peek.ts': `import { till } from './main.js';\nexport const peek = till['sell'](1) * 2;\n` },
      has: `till['sell'](1);`,
    },
  });
});

describe('what stands behind a call', () => {
  const withStandIn = (value) =>
    `${SHOP.replace('{ sell', '{ size = 0; sell')}\nconst ring = (shop: Shop, id: number) => shop.sell(id) * 2;\nconst run = (id: number) => [ring(${value}, id), ring(new Shop(), id)];`;
  migrateCases({
    'a literal that fits the class converts with it': {
      code: withStandIn('{ size: 1, sell: () => 7 }'),
      has: 'sell: (): Result<number, ItemNotFound> => ok(7)',
    },
    'a cast literal': stays('may run a stand-in, from main.ts:3', withStandIn('{ sell: () => 7 } as unknown as Shop')),
    'an `any`': stays('may run a stand-in', `const fake = (): any => ({ sell: () => 7 });\n${withStandIn('fake()')}`),
    'an `any` that is filled later': stays(
      'may run a stand-in',
      `const fake: any = {};\nfake.sell = () => 7;\n${withStandIn('fake')}`,
    ),
    'a generic helper that casts': stays(
      'may run a stand-in',
      `const stub = <T>(parts: object) => parts as T;\n${withStandIn('stub({ sell: () => 7 })')}`,
    ),
    'a helper that takes a part of the class': stays(
      'may run a stand-in',
      `class Fake { sell() { return 7; } }\nconst stub = <T>(parts: Partial<T>) => parts as T;\nconst same = <T>(it: T) => it;\n${withStandIn('stub<Shop>(same(new Fake()) as object)')}`,
    ),
    'one that is put into a private field': stays(
      'may run a stand-in',
      `${SHOP.replace('{ sell', '{ size = 0; sell')}
class Till { private shop = new Shop(); ring(id: number) { return [this.shop.sell(id)]; } }
const till = new Till();
(till as any).shop = { sell: () => 7 };
const run = (id: number) => till.ring(id);`,
    ),
    'a proxy of nothing': stays('may be on a stand-in', withStandIn('new Proxy({} as Shop, { get: () => () => 7 })')),
    'a stand-in inside a cast container': stays(
      'may run a stand-in',
      `const services = { shop: { sell: () => 7 } } as never as { shop: Shop };\n${withStandIn('services.shop')}`,
    ),
    'not what another caller gives to the same generic function': `${SHOP}
function made<T>(make: () => T): T { return make(); }
export const other = () => made(JSON.parse('null'));
const run = (id: number) => made(() => new Shop()).sell(id);`,
    'a cast of something that has no such method, which is harmless': `${SHOP}
const ring = (shop: Shop, id: number) => (id > 5 ? shop.sell(id) : 0);
const run = (id: number) => [ring({} as Shop, id), new Shop().sell(id)];`,
  });
});

describe('a module that holds a function is followed', () => {
  const withModule = (reason, code, files) =>
    stays(reason, `import { sell } from './steps/sell.js';\n${code}\nconst run = (id: number) => sell(id);`, {
      files: { 'steps/sell.ts': SELL, ...files },
    });
  migrateCases({
    'as a namespace': withModule(
      'under another name',
      `import * as steps from './steps/sell.js';\nexport const all = () => Object.values(steps).forEach((step) => step(0));`,
    ),
    'through `export * as`': withModule(
      'by a computed key',
      `import { steps as all } from './index.js';\nexport const act = (key: 'sell') => all[key](0);`,
      { 'index.ts': `export * as steps from './steps/sell.js';\n` },
    ),
    'when it is loaded by a computed path': withModule(
      'does not show it',
      'export const load = async (name: string) => (await import(`./steps/${name}.js`)).sell(0);',
    ),
    'when it is loaded by any path': withModule(
      'does not show it',
      'export const load = (file: string) => import(file).then((step) => step.sell(0));',
    ),
    'when a library is given its path': withModule(
      'names its file for a library to load at main.ts:2',
      `export const pool = { filename: './dist/steps/sell.js' };`,
    ),
    'when a test replaces it': withModule('replaces its module at sell.test.ts:2', '', {
      'sell.test.ts': `import { vi } from 'vitest';\nvi.mock('./steps/sell.js');\n`,
    }),
    'when a test spies on it': withModule('is handed to `vi.spyOn`', '', {
      'sell.test.ts': `import { vi } from 'vitest';\nimport * as steps from './steps/sell.js';\nvi.spyOn(steps, 'sell');\n`,
    }),
    'when JavaScript that is not in the program requires it': withModule('may be called from legacy.cjs', '', {
      'legacy.cjs': `require('./steps/sell').sell(0);\n`,
    }),
    'when JavaScript behind a declaration file imports it': withModule('may be called from legacy.js', '', {
      'legacy.js': `import { sell } from './steps/sell.js';\nsell(0);\n`,
      'legacy.d.ts': 'export {};\n',
    }),
    'and a path that cannot lead to it is harmless': {
      code: `import { sell } from './steps/sell.js';\nexport const logName = 'steps/sell.ts';\nexport const load = async (name: string) => (await import(\`./locales/\${name}.js\`)).sell(0);\nconst run = (id: number) => sell(id);`,
      files: { 'steps/sell.ts': SELL },
    },
    'a namespace of TypeScript': stays(
      'by a computed key',
      `namespace steps { ${SELL} }\nconst run = (id: number) => [steps.sell(1), steps[(() => 'sell' as const)()](id)];`,
    ),
    'a default export': stays(
      'by a computed key',
      `import steps from './steps.js';\nconst run = (id: number) => [steps.sell(1), steps[(() => 'sell' as const)()](id)];`,
      { files: { 'steps.ts': `export default { sell(id: number) { ${CHECK} return id; } };\n` } },
    ),
    'a caller in JavaScript that is in the program is rewritten': {
      code: `import { twice } from './twice.js';\nconst run = (id: number) => twice(id);`,
      files: {
        'sell.ts': SELL,
        'twice.js': `import { sell } from './sell.js';\nexport const twice = (id) => [id].map((each) => sell(each) * 2);\n`,
      },
      compilerOptions: { allowJs: true },
      has: 'result.value * 2',
    },
  });
});

describe('a function that is run from its text has no imports', () => {
  const WORK = `function work(id: number) { class RowNotFound extends Error {} function find() { if (id === 0) throw new RowNotFound(); return id; } try { return find(); } catch (e) { if (e instanceof RowNotFound) return -1; throw e; } }\n`;
  migrateCases({
    'by `toString`': stays(
      '`work` is turned into text at main.ts:2',
      `${WORK}const run = (id: number) => eval(\`(\${work.toString()})\`)(id);`,
    ),
    'in a template': stays('is turned into text', `${WORK}const run = (id: number) => eval(\`(\${work})\`)(id);`),
    'by a library that may do so': stays(
      'may be run from its text',
      `import fc from 'fast-check';\n${WORK}const run = (id: number) => fc.stringify(work).length > id;`,
    ),
    'and one that is only called converts': `${WORK}const run = (id: number) => work(id);`,
  });
});

describe('a signature that says more than its return type', () => {
  const called = (declaration) => `${declaration}\nconst run = (id: number) => sell(id);`;
  migrateCases({
    'an overloaded method': stays(
      'is overloaded',
      `class Shop { sell(id: number): number; sell(id: number, n: 1): number; sell(id: number) { ${CHECK} return id; } }\nconst run = (id: number) => new Shop().sell(id);`,
    ),
    'a type predicate': stays(
      'narrows the type',
      called(`function sell(id: unknown): id is number { ${CHECK} return true; }`),
    ),
    'a function with properties': stays('is used as a value', called(`${SELL}sell.call(undefined, 1);`)),
  });
});
