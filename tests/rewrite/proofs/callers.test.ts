import { describe } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { migrateCases } from '../../support/rewrite-cases.js';

const SHOP = `export class Shop {
  sell(id: number): number {
    if (id === 0) throw new ItemNotFound('none');
    return id;
  }
}`;

const CONVERTED_SHOP = `export class Shop {
  sell(id: number): Result<number, ItemNotFound> {
    if (id === 0) return err(new ItemNotFound('none'));
    return ok(id);
  }
}`;

const CONVERTED_MAIN = `export async function main() {
  for (const id of [0, 1]) console.log(await (async () => orThrow(run(id)))().catch((problem: Error) => \`threw \${problem.message}\`));
}`;

const MADE = `function made<T>(make: () => T): T {
  return make();
}`;

const TILL = `class Till {
  private sell(id: number) {
    if (id === 0) throw new ItemNotFound('none');
    return id;
  }
  ring(id: number) {
    try {
      return this.sell(id);
    } catch (e) {
      if (e instanceof ItemNotFound) return -1;
      throw e;
    }
  }
}`;

const WORK = `function work(id: number) {
  class RowNotFound extends Error {}
  function find() {
    if (id === 0) throw new RowNotFound();
    return id;
  }
  try {
    return find();
  } catch (e) {
    if (e instanceof RowNotFound) return -1;
    throw e;
  }
}`;

describe('a function needs a caller', () => {
  migrateCases({
    'none at all': {
      refusal: 'no-caller',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        export function sell(id: number): number {
          if (id === 0) throw new ItemNotFound('none');
          return id;
        }

        const run = (id: number) => id;
      `,
      reason: '`sell` has no caller in this project',
    },
    'only itself': {
      refusal: 'only-test-callers',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        export function sell(id: number): number {
          if (id === 0) throw new ItemNotFound('none');
          return sell(id - 1);
        }

        const run = (id: number) => id;
      `,
      reason: 'except tests and itself',
    },
    'only a function that only it calls': {
      refusal: 'only-test-callers',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        export function sell(id: number): number {
          if (id === 0) throw new ItemNotFound('none');
          return again(id);
        }

        function again(id: number): number {
          return sell(id - 1);
        }

        const run = (id: number) => id;
      `,
      reason: 'has no caller',
    },
    'one in a string is no caller that can be seen': {
      refusal: 'called-by-eval',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        export function sell(id: number): number {
          if (id === 0) throw new ItemNotFound('none');
          return id;
        }

        const run = (id: number) => [sell(1), eval(\`sell(\${id})\`)];
      `,
      reason: 'by the `eval` at main.ts:8',
    },
    'one in a class that nothing constructs': {
      refusal: 'never-constructed',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        export const ring = (shop: Shop) => [shop.sell(1)];
        const run = (id: number) => id;
      `,
      reason: 'constructs the class at main.ts:3',
    },
    'only a test': {
      refusal: 'only-test-callers',
      files: {
        'sell.ts': dedent`
          import { ItemNotFound } from './errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
        'sell.test.ts': dedent`
          import { sell } from './sell.js';
          sell(1);
        `,
      },
      code: dedent`
        const run = (id: number) => id;
      `,
      reason: 'except tests',
    },
  });
});

describe('an object that holds a method is followed', () => {
  migrateCases({
    'through parameters, fields, factories and destructuring': {
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        class Till {
          constructor(private readonly shop: Shop) {}
          ring(id: number) {
            return this.shop.sell(id);
          }
        }

        const build = () => ({ shops: { main: new Shop() } });
        const open = ({ shops: { main } }: ReturnType<typeof build>) => new Till(main);
        const run = (id: number) => open(build()).ring(id);
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { orThrow } from './result.js';

        ${CONVERTED_SHOP}

        class Till {
          constructor(private readonly shop: Shop) {}
          ring(id: number) {
            return this.shop.sell(id);
          }
        }

        const build = () => ({ shops: { main: new Shop() } });
        const open = ({ shops: { main } }: ReturnType<typeof build>) => new Till(main);
        const run = (id: number) => open(build()).ring(id);

        ${CONVERTED_MAIN}
      `,
    },
    'through arrays, maps and promises': {
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shops = new Map<string, Shop[]>();
        shops.set('a', [new Shop()].filter(Boolean));
        const first = () => Promise.resolve(shops.get('a')).then((all) => all![0]);
        const run = async (id: number) => (await first()).sell(id);
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { orThrow } from './result.js';

        ${CONVERTED_SHOP}

        const shops = new Map<string, Shop[]>();
        shops.set('a', [new Shop()].filter(Boolean));
        const first = () => Promise.resolve(shops.get('a')).then((all) => all![0]);
        const run = async (id: number) => (await first()).sell(id);

        export async function main() {
          for (const id of [0, 1]) console.log(await (async () => orThrow(await run(id)))().catch((problem: Error) => \`threw \${problem.message}\`));
        }
      `,
    },
    'through generic code, which other objects go through too': {
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { z } from 'zod';

        ${SHOP}

        ${MADE}

        z.any().parse(made(() => ({ sell: 'never' })));
        const run = (id: number) => made(() => new Shop()).sell(id);
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { z } from 'zod';
        import { orThrow } from './result.js';

        ${CONVERTED_SHOP}

        ${MADE}

        z.any().parse(made(() => ({ sell: 'never' })));
        const run = (id: number) => made(() => new Shop()).sell(id);

        ${CONVERTED_MAIN}
      `,
    },
    'through a callback that the project runs': {
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        function withShop<T>(work: (shop: Shop) => T): T {
          return work(new Shop());
        }

        const run = (id: number) => withShop((shop) => shop.sell(id));
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { orThrow } from './result.js';

        ${CONVERTED_SHOP}

        function withShop<T>(work: (shop: Shop) => T): T {
          return work(new Shop());
        }

        const run = (id: number) => withShop((shop) => orThrow(shop.sell(id)));
      `,
    },
    'past a cast that reads something else': {
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        console.log((shop as any).name, JSON.stringify(shop));
        const run = (id: number) => shop.sell(id);
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { orThrow } from './result.js';

        ${CONVERTED_SHOP}

        const shop = new Shop();
        console.log((shop as any).name, JSON.stringify(shop));
        const run = (id: number) => shop.sell(id);

        ${CONVERTED_MAIN}
      `,
    },
    'past a key that cannot be its name': {
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        const key: 'size' | 'name' = 'size';
        console.log((shop as unknown as Record<string, 1>)[key]);
        const run = (id: number) => shop.sell(id);
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { orThrow } from './result.js';

        ${CONVERTED_SHOP}

        const shop = new Shop();
        const key: 'size' | 'name' = 'size';
        console.log((shop as unknown as Record<string, 1>)[key]);
        const run = (id: number) => shop.sell(id);

        ${CONVERTED_MAIN}
      `,
    },
    'past a method that nothing runs': {
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { z } from 'zod';

        class Base {
          announce() {
            z.any().parse(this);
          }
        }

        export class Shop extends Base {
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const run = (id: number) => new Shop().sell(id);
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { z } from 'zod';
        import { orThrow } from './result.js';

        class Base {
          announce() {
            z.any().parse(this);
          }
        }

        export class Shop extends Base {
          sell(id: number): Result<number, ItemNotFound> {
            if (id === 0) return err(new ItemNotFound('none'));
            return ok(id);
          }
        }

        const run = (id: number) => new Shop().sell(id);

        ${CONVERTED_MAIN}
      `,
    },
    'in a private field of something that a library gets': {
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { z } from 'zod';

        ${SHOP}

        class Till {
          constructor(private shop: Shop) {}
        }

        const shop = new Shop();
        z.any().parse(new Till(shop));
        const run = (id: number) => shop.sell(id);
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { z } from 'zod';
        import { orThrow } from './result.js';

        ${CONVERTED_SHOP}

        class Till {
          constructor(private shop: Shop) {}
        }

        const shop = new Shop();
        z.any().parse(new Till(shop));
        const run = (id: number) => shop.sell(id);

        ${CONVERTED_MAIN}
      `,
    },
    'to a library': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        import { z } from 'zod';
        z.any().parse(shop);
        const run = (id: number) => shop.sell(id);
      `,
      reason: '`shop` is handed to `z.any().parse` at main.ts:12',
    },
    'to a library, inside an object inside a list': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        import { z } from 'zod';
        const all = [{ shop }];
        z.any().parse(all);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'is handed to',
    },
    'to a library, in a list of a type that hides it': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        import { z } from 'zod';
        const plugin = { name: 'shop', shop };
        const all: { name: string }[] = [plugin];
        all.forEach((each) => z.any().parse(each));
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'is handed to',
    },
    'to a library, in a public field': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        import { z } from 'zod';

        class Till {
          shop = shop;
        }

        z.any().parse(new Till());
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'is handed to',
    },
    'to a library, from a method of the same name': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        import { z } from 'zod';

        class Mall {
          sell(a: 1, b: 2) {
            return [a, b].map(() => shop);
          }
        }

        z.any().parse(new Mall());
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'is handed to',
    },
    'to a callback that is typed `any`': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        export const visit = (work: any) => [shop].forEach(work);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'cannot be seen',
    },
    'out of a private field, past the types': {
      refusal: 'untyped-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();

        class Till {
          private held = shop;
        }

        export const peek = () => (new Till() as any).held.sell(0);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'whose type does not show it',
    },
    'to a library, from a callback': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        import { z } from 'zod';
        z.any().default(() => shop);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'is handed to',
    },
    'to a library, under another name': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        import { z } from 'zod';
        const options: { plugins: object[] } = { plugins: [] };
        const add = (list: object[]) => list.push(shop);
        add(options.plugins);
        z.any().parse(options);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'is handed to',
    },
    'to a library, as `this`': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { z } from 'zod';

        class Base {
          constructor() {
            z.any().parse(this);
          }
        }

        export class Shop extends Base {
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const run = (id: number) => new Shop().sell(id);
      `,
      reason: '`this` is handed to',
    },
    'to a library, as a subclass': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        import { z } from 'zod';
        class Outlet extends Shop {}
        z.any().parse(Outlet);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'is handed to',
    },
    "into a library's object": {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        Object.assign(globalThis, { shop });
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'belongs to code that cannot be seen',
    },
    'to a proxy': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        new Proxy(shop, {});
        const run = (id: number) => shop.sell(id);
      `,
      reason: '`shop` is handed to `new Proxy` at main.ts:11',
    },
    'to a computed key': {
      refusal: 'computed-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        export const act = (key: keyof Shop) => shop[key](0);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'by a computed key, at main.ts:11',
    },
    'to `any`': {
      refusal: 'untyped-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        export const act = (it: any) => it.sell(0);
        export const later = () => act(shop);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'whose type does not show it',
    },
    'to a destructured `any`': {
      refusal: 'aliased-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        export const act = ({ sell }: any) => sell(0);
        export const later = () => act(shop);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'under another name',
    },
    'to `arguments`': {
      refusal: 'untyped-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();

        function act(_: object) {
          return arguments[0].sell(0);
        }

        export const later = () => act(shop);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'whose type does not show it',
    },
    'to a class that looks alike': {
      refusal: 'structural-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();

        class Stall {
          sell(_: number): void {}
        }

        const stalls: Record<string, new () => Stall> = { Shop };
        export const later = () => new stalls.Shop().sell(0);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'through another type of the same shape',
    },
    'to a mapped type': {
      refusal: 'untyped-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        const hooks: Record<'sell', (id: number) => void> = shop;
        export const later = () => hooks.sell(0);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'may be called',
    },
    'to a subclass that hides its base': {
      refusal: 'hidden-override',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        class Shop {
          sell(id: number) {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
          ring(id: number) {
            return [this.sell(id)];
          }
        }

        class Outlet extends (Shop as any) {
          sell() {
            return 7;
          }
        }

        const run = (id: number) => [new Shop().ring(id), (new Outlet() as any).ring(id)];
      `,
      reason: 'is overridden',
    },
    'to its prototype': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        Object.getOwnPropertyDescriptors(Shop.prototype);
        const run = (id: number) => shop.sell(id);
      `,
      reason: 'is handed to `Object.getOwnPropertyDescriptors`',
    },
    'to where it is replaced': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        export const stub = () => {
          (shop as any).sell = () => 1;
        };

        const run = (id: number) => shop.sell(id);
      `,
      reason: 'is replaced',
    },
    'to a throw': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        export const fling = () => {
          throw shop;
        };

        const run = (id: number) => shop.sell(id);
      `,
      reason: 'cannot be followed',
    },
    'out of a generator': {
      refusal: 'untyped-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const shop = new Shop();
        function* all(): Iterable<any> {
          yield shop;
        }

        export const later = () => {
          for (const each of all()) each.sell(0);
        };

        const run = (id: number) => shop.sell(id);
      `,
      reason: 'whose type does not show it',
    },
    'to an unknown decorator': {
      refusal: 'escapes',
      compilerOptions: { experimentalDecorators: true },
      code: dedent`
        import { ItemNotFound } from './errors.js';
        const audited = (_: unknown) => {};
        @audited
        class Shop {
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const run = (id: number) => new Shop().sell(id);
      `,
      reason: '`@audited` is an unknown decorator',
    },
    "to a library's base class": {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { Command } from 'commander';

        export class Shop extends Command {
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const run = (id: number) => new Shop().sell(id);
      `,
      reason: "is a library's class, extended at main.ts:4",
    },
    'when it is an object literal': {
      refusal: 'aliased-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        const rules = {
          shop: {
            sell(id: number) {
              if (id === 0) throw new ItemNotFound('none');
            },
          },
        };

        const run = (id: number) => {
          rules.shop.sell(1);
          for (const group of Object.values(rules)) for (const rule of Object.values(group)) rule(id);
        };
      `,
      reason: 'may be called under another name',
    },
  });
});

describe('a private method', () => {
  migrateCases({
    'is no business of a library': {
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { z } from 'zod';

        ${TILL}

        const till = new Till();
        const run = (id: number) => till.ring(id);
        z.any().parse(till);
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { z } from 'zod';

        class Till {
          private sell(id: number) {
            if (id === 0) return err(new ItemNotFound('none'));
            return ok(id);
          }
          ring(id: number) {
            const sellResult = this.sell(id);
            if (sellResult.isErr()) return -1;
            return sellResult.value;
          }
        }

        const till = new Till();
        const run = (id: number) => till.ring(id);
        z.any().parse(till);
      `,
    },
    'can be reached by a proxy': {
      refusal: 'escapes',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${TILL}

        const till = new Till();
        const run = (id: number) => till.ring(id);
        new Proxy(till, {});
      `,
      reason: '`new Proxy`',
    },
    'cannot be, with a `#`': {
      code: dedent`
        import { ItemNotFound } from './errors.js';

        class Till {
          #sell(id: number) {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
          ring(id: number) {
            try {
              return this.#sell(id);
            } catch (e) {
              if (e instanceof ItemNotFound) return -1;
              throw e;
            }
          }
        }

        const till = new Till();
        const run = (id: number) => till.ring(id);
        new Proxy(till, {});
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';
        import { ItemNotFound } from './errors.js';

        class Till {
          #sell(id: number) {
            if (id === 0) return err(new ItemNotFound('none'));
            return ok(id);
          }
          ring(id: number) {
            const sellResult = this.#sell(id);
            if (sellResult.isErr()) return -1;
            return sellResult.value;
          }
        }

        const till = new Till();
        const run = (id: number) => till.ring(id);
        new Proxy(till, {});
      `,
    },
    'can be reached through `any`': {
      refusal: 'untyped-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${TILL}

        const till = new Till();
        const run = (id: number) => till.ring(id);
        export const peek = () => (till as any).sell(0);
      `,
      reason: 'does not show it',
    },
    'is rewritten where brackets reach it': {
      files: {
        'peek.ts': dedent`
          import { till } from './main.js';
          export const peek = till['sell'](1) * 2;
        `,
      },
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${TILL}

        const till = new Till();
        const run = (id: number) => till.ring(id);
        export { till };
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';
        import { ItemNotFound } from './errors.js';

        class Till {
          private sell(id: number) {
            if (id === 0) return err(new ItemNotFound('none'));
            return ok(id);
          }
          ring(id: number) {
            const sellResult = this.sell(id);
            if (sellResult.isErr()) return -1;
            return sellResult.value;
          }
        }

        const till = new Till();
        const run = (id: number) => till.ring(id);
        export { till };
      `,
      changedFiles: {
        'peek.ts': dedent`
          import { till } from './main.js';
          import { orThrow } from './result.js';
          export const peek = orThrow(till['sell'](1)) * 2;
        `,
      },
    },
  });
});

describe('what stands behind a call', () => {
  migrateCases({
    'a literal that fits the class converts with it': {
      code: dedent`
        import { ItemNotFound } from './errors.js';

        export class Shop {
          size = 0;
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const ring = (shop: Shop, id: number) => shop.sell(id) * 2;
        const run = (id: number) => [ring({ size: 1, sell: () => 7 }, id), ring(new Shop(), id)];
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { orThrow } from './result.js';

        export class Shop {
          size = 0;
          sell(id: number): Result<number, ItemNotFound> {
            if (id === 0) return err(new ItemNotFound('none'));
            return ok(id);
          }
        }

        const ring = (shop: Shop, id: number) => {
          const sellResult = shop.sell(id);
          if (sellResult.isErr()) return err(sellResult.error);
          return ok(sellResult.value * 2);
        };
        const run = (id: number) => {
          const ringResult = ring({ size: 1, sell: () => ok(7) }, id);
          if (ringResult.isErr()) return err(ringResult.error);
          const secondRingResult = ring(new Shop(), id);
          if (secondRingResult.isErr()) return err(secondRingResult.error);
          return ok([ringResult.value, secondRingResult.value]);
        };

        ${CONVERTED_MAIN}
      `,
    },
    'a cast literal': {
      refusal: 'other-callee',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        export class Shop {
          size = 0;
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const ring = (shop: Shop, id: number) => shop.sell(id) * 2;
        const run = (id: number) => [ring({ sell: () => 7 } as unknown as Shop, id), ring(new Shop(), id)];
      `,
      reason: 'may run a mock or another implementation, from main.ts:12',
    },
    'an `any`': {
      refusal: 'other-callee',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        const fake = (): any => ({ sell: () => 7 });

        export class Shop {
          size = 0;
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const ring = (shop: Shop, id: number) => shop.sell(id) * 2;
        const run = (id: number) => [ring(fake(), id), ring(new Shop(), id)];
      `,
      reason: 'may run a mock or another implementation',
    },
    'an `any` that is filled later': {
      refusal: 'other-callee',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        const fake: any = {};
        fake.sell = () => 7;

        export class Shop {
          size = 0;
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const ring = (shop: Shop, id: number) => shop.sell(id) * 2;
        const run = (id: number) => [ring(fake, id), ring(new Shop(), id)];
      `,
      reason: 'may run a mock or another implementation',
    },
    'a generic helper that casts': {
      refusal: 'other-callee',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        const stub = <T>(parts: object) => parts as T;

        export class Shop {
          size = 0;
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const ring = (shop: Shop, id: number) => shop.sell(id) * 2;
        const run = (id: number) => [ring(stub({ sell: () => 7 }), id), ring(new Shop(), id)];
      `,
      reason: 'may run a mock or another implementation',
    },
    'a helper that takes a part of the class': {
      refusal: 'other-callee',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        class Fake {
          sell() {
            return 7;
          }
        }

        const stub = <T>(parts: Partial<T>) => parts as T;
        const same = <T>(it: T) => it;

        export class Shop {
          size = 0;
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const ring = (shop: Shop, id: number) => shop.sell(id) * 2;
        const run = (id: number) => [ring(stub<Shop>(same(new Fake()) as object), id), ring(new Shop(), id)];
      `,
      reason: 'may run a mock or another implementation',
    },
    'one that is put into a private field': {
      refusal: 'other-callee',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        export class Shop {
          size = 0;
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        class Till {
          private shop = new Shop();
          ring(id: number) {
            return [this.shop.sell(id)];
          }
        }

        const till = new Till();
        (till as any).shop = { sell: () => 7 };
        const run = (id: number) => till.ring(id);
      `,
      reason: 'may run a mock or another implementation',
    },
    'a proxy of nothing': {
      refusal: 'unknown-receiver',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        export class Shop {
          size = 0;
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const ring = (shop: Shop, id: number) => shop.sell(id) * 2;
        const run = (id: number) => [
          ring(new Proxy({} as Shop, { get: () => () => 7 }), id),
          ring(new Shop(), id),
        ];
      `,
      reason: 'may be on an unknown object',
    },
    'a stand-in inside a cast container': {
      refusal: 'other-callee',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        const services = { shop: { sell: () => 7 } } as never as { shop: Shop };

        export class Shop {
          size = 0;
          sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const ring = (shop: Shop, id: number) => shop.sell(id) * 2;
        const run = (id: number) => [ring(services.shop, id), ring(new Shop(), id)];
      `,
      reason: 'may run a mock or another implementation',
    },
    'not what another caller gives to the same generic function': {
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        ${MADE}

        export const other = () => made(JSON.parse('null'));
        const run = (id: number) => made(() => new Shop()).sell(id);
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { orThrow } from './result.js';

        ${CONVERTED_SHOP}

        ${MADE}

        export const other = () => made(JSON.parse('null'));
        const run = (id: number) => made(() => new Shop()).sell(id);

        ${CONVERTED_MAIN}
      `,
    },
    'a cast of something that has no such method, which is harmless': {
      code: dedent`
        import { ItemNotFound } from './errors.js';

        ${SHOP}

        const ring = (shop: Shop, id: number) => (id > 5 ? shop.sell(id) : 0);
        const run = (id: number) => [ring({} as Shop, id), new Shop().sell(id)];
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { orThrow } from './result.js';

        ${CONVERTED_SHOP}

        const ring = (shop: Shop, id: number) => {
          if (id > 5) return shop.sell(id);
          return ok(0);
        };
        const run = (id: number) => {
          const ringResult = ring({} as Shop, id);
          if (ringResult.isErr()) return err(ringResult.error);
          const sellResult = new Shop().sell(id);
          if (sellResult.isErr()) return err(sellResult.error);
          return ok([ringResult.value, sellResult.value]);
        };

        ${CONVERTED_MAIN}
      `,
    },
  });
});

describe('a module that holds a function is followed', () => {
  migrateCases({
    'as a namespace': {
      refusal: 'aliased-call',
      files: {
        'steps/sell.ts': dedent`
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
      },
      code: dedent`
        import { sell } from './steps/sell.js';
        import * as steps from './steps/sell.js';
        export const all = () => Object.values(steps).forEach((step) => step(0));
        const run = (id: number) => sell(id);
      `,
      reason: 'under another name',
    },
    'through `export * as`': {
      refusal: 'computed-call',
      files: {
        'steps/sell.ts': dedent`
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
        'index.ts': "export * as steps from './steps/sell.js';\n",
      },
      code: dedent`
        import { sell } from './steps/sell.js';
        import { steps as all } from './index.js';
        export const act = (key: 'sell') => all[key](0);
        const run = (id: number) => sell(id);
      `,
      reason: 'by a computed key',
    },
    'when it is loaded by a computed path': {
      refusal: 'untyped-call',
      files: {
        'steps/sell.ts': dedent`
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
      },
      code: dedent`
        import { sell } from './steps/sell.js';
        export const load = async (name: string) => (await import(\`./steps/\${name}.js\`)).sell(0);
        const run = (id: number) => sell(id);
      `,
      reason: 'does not show it',
    },
    'when it is loaded by any path': {
      refusal: 'untyped-call',
      files: {
        'steps/sell.ts': dedent`
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
      },
      code: dedent`
        import { sell } from './steps/sell.js';
        export const load = (file: string) => import(file).then((step) => step.sell(0));
        const run = (id: number) => sell(id);
      `,
      reason: 'does not show it',
    },
    'when a library is given its path': {
      refusal: 'escapes',
      files: {
        'steps/sell.ts': dedent`
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
      },
      code: dedent`
        import { sell } from './steps/sell.js';
        export const pool = { filename: './dist/steps/sell.js' };
        const run = (id: number) => sell(id);
      `,
      reason: 'names its file for a library to load at main.ts:2',
    },
    'when a test replaces it': {
      refusal: 'mock-not-rewritten',
      files: {
        'steps/sell.ts': dedent`
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
        'sell.test.ts': dedent`
          import { vi } from 'vitest';
          vi.mock('./steps/sell.js');
        `,
      },
      code: dedent`
        import { sell } from './steps/sell.js';

        const run = (id: number) => sell(id);
      `,
      reason: 'at sell.test.ts:2 cannot be made to give a Result',
    },
    'when a test spies on it with a function from elsewhere': {
      refusal: 'mock-not-rewritten',
      files: {
        'steps/sell.ts': dedent`
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
        'sell.test.ts': dedent`
          import { vi } from 'vitest';
          import * as steps from './steps/sell.js';
          vi.spyOn(steps, 'sell').mockImplementation(Math.abs);
        `,
      },
      code: dedent`
        import { sell } from './steps/sell.js';

        const run = (id: number) => sell(id);
      `,
      reason: 'at sell.test.ts:3 cannot be made to give a Result',
    },
    'when JavaScript that is not in the program requires it': {
      refusal: 'outside-caller',
      files: {
        'steps/sell.ts': dedent`
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
        'legacy.cjs': "require('./steps/sell').sell(0);\n",
      },
      code: dedent`
        import { sell } from './steps/sell.js';

        const run = (id: number) => sell(id);
      `,
      reason: 'may be called from legacy.cjs',
    },
    'when JavaScript behind a declaration file imports it': {
      refusal: 'outside-caller',
      files: {
        'steps/sell.ts': dedent`
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
        'legacy.js': dedent`
          import { sell } from './steps/sell.js';
          sell(0);
        `,
        'legacy.d.ts': 'export {};\n',
      },
      code: dedent`
        import { sell } from './steps/sell.js';

        const run = (id: number) => sell(id);
      `,
      reason: 'may be called from legacy.js',
    },
    'and a path that cannot lead to it is harmless': {
      files: {
        'steps/sell.ts': dedent`
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
      },
      code: dedent`
        import { sell } from './steps/sell.js';
        export const logName = 'steps/sell.ts';
        export const load = async (name: string) => (await import(\`./locales/\${name}.js\`)).sell(0);
        const run = (id: number) => sell(id);
      `,
      output: dedent`
        import { sell } from './steps/sell.js';
        import { orThrow } from './result.js';
        export const logName = 'steps/sell.ts';
        export const load = async (name: string) => (await import(\`./locales/\${name}.js\`)).sell(0);
        const run = (id: number) => sell(id);

        ${CONVERTED_MAIN}
      `,
      changedFiles: {
        'steps/sell.ts': dedent`
          import { err, ok, type Result } from 'neverthrow';
          import { ItemNotFound } from '../errors.js';

          export function sell(id: number): Result<number, ItemNotFound> {
            if (id === 0) return err(new ItemNotFound('none'));
            return ok(id);
          }
        `,
      },
    },
    'a namespace of TypeScript': {
      refusal: 'computed-call',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        namespace steps {
          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const run = (id: number) => [steps.sell(1), steps[(() => 'sell' as const)()](id)];
      `,
      reason: 'by a computed key',
    },
    'a default export': {
      refusal: 'computed-call',
      files: {
        'steps.ts': dedent`
          import { ItemNotFound } from './errors.js';
          export default {
            sell(id: number) {
              if (id === 0) throw new ItemNotFound('none');
              return id;
            },
          };
        `,
      },
      code: dedent`
        import steps from './steps.js';
        const run = (id: number) => [steps.sell(1), steps[(() => 'sell' as const)()](id)];
      `,
      reason: 'by a computed key',
    },
    'a caller in JavaScript that is in the program is rewritten': {
      compilerOptions: { allowJs: true },
      files: {
        'sell.ts': dedent`
          import { ItemNotFound } from './errors.js';

          export function sell(id: number): number {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        `,
        'twice.js': dedent`
          import { sell } from './sell.js';
          export const twice = (id) => [id].map((each) => sell(each) * 2);
        `,
      },
      code: dedent`
        import { twice } from './twice.js';
        const run = (id: number) => twice(id);
      `,
      changedFiles: {
        'sell.ts': dedent`
          import { err, ok, type Result } from 'neverthrow';
          import { ItemNotFound } from './errors.js';

          export function sell(id: number): Result<number, ItemNotFound> {
            if (id === 0) return err(new ItemNotFound('none'));
            return ok(id);
          }
        `,
        'twice.js': dedent`
          import { sell } from './sell.js';
          import { orThrow } from './result.js';
          export const twice = (id) => [id].map((each) => orThrow(sell(each)) * 2);
        `,
      },
    },
  });
});

describe('a function that is run from its text has no imports', () => {
  migrateCases({
    'by `toString`': {
      refusal: 'run-from-text',
      code: dedent`
        ${WORK}

        const run = (id: number) => eval(\`(\${work.toString()})\`)(id);
      `,
      reason: '`work` is turned into text at main.ts:15',
    },
    'in a template': {
      refusal: 'run-from-text',
      code: dedent`
        ${WORK}

        const run = (id: number) => eval(\`(\${work})\`)(id);
      `,
      reason: 'is turned into text',
    },
    'by a library that may do so': {
      refusal: 'run-from-text',
      code: dedent`
        import fc from 'fast-check';

        ${WORK}

        const run = (id: number) => fc.stringify(work).length > id;
      `,
      reason: 'source text may be evaluated elsewhere',
    },
    'and one that is only called converts': {
      code: dedent`
        ${WORK}

        const run = (id: number) => work(id);
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        function work(id: number) {
          class RowNotFound extends Error {}
          function find() {
            if (id === 0) return err(new RowNotFound());
            return ok(id);
          }
          const findResult = find();
          if (findResult.isErr()) return -1;
          return findResult.value;
        }

        const run = (id: number) => work(id);
      `,
    },
  });
});

describe('a signature that says more than its return type', () => {
  migrateCases({
    'an overloaded method': {
      refusal: 'overloaded',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        class Shop {
          sell(id: number): number;
          sell(id: number, n: 1): number;
          sell(id: number) {
            if (id === 0) throw new ItemNotFound('none');
            return id;
          }
        }

        const run = (id: number) => new Shop().sell(id);
      `,
      reason: 'is overloaded',
    },
    'a type predicate': {
      refusal: 'type-predicate',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        function sell(id: unknown): id is number {
          if (id === 0) throw new ItemNotFound('none');
          return true;
        }

        const run = (id: number) => sell(id);
      `,
      reason: 'narrows the type',
    },
    'a function with properties': {
      refusal: 'used-as-value',
      code: dedent`
        import { ItemNotFound } from './errors.js';

        export function sell(id: number): number {
          if (id === 0) throw new ItemNotFound('none');
          return id;
        }

        sell.call(undefined, 1);
        const run = (id: number) => sell(id);
      `,
      reason: 'is used as a value',
    },
  });
});
