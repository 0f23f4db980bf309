import { describe, expect, test } from 'vitest';

import { migrate } from '../support/migrate.js';
import { inSandbox } from '../support/sandbox.js';
import { FRAMEWORKS } from './project.js';

const project = { ...FRAMEWORKS, dependencies: ['neverthrow'] };

const SELL = 'sell(id: number): number { if (id === 0) throw new ItemNotFound(); return id; }';

/** Each case is a program with one throw, and the reason why it stays, if it does. */
function conversions(header, cases) {
  test.each(Object.entries(cases))('%s', (_name, given) => {
    const [code, reason] = [given].flat();
    return inSandbox(
      { 'main.ts': `${header}\nclass ItemNotFound extends Error {}\n${code}\n` },
      project,
      async (sandbox) => {
        expect(sandbox.compilerErrors()).toEqual([]);
        const { left, converted } = await migrate(sandbox);
        expect(left.map((entry) => entry.reason)).toEqual(reason ? [expect.stringContaining(reason)] : []);
        expect(converted).toHaveLength(reason ? 0 : 1);
        expect(sandbox.compilerErrors()).toEqual([]);
      },
    );
  });
}

describe('NestJS', () => {
  const SHOP = `@Injectable() export class Shop { ${SELL} }`;
  const controller = (parameter = 'private readonly shop: Shop', more = '') =>
    `@Controller() export class Till { constructor(${parameter}) {${more}} @Get() ring() { return this.shop.sell(1); } }`;
  const module = (providers) => `@Module({ controllers: [Till], providers: [${providers}] }) export class App {}`;
  conversions(
    `import { Controller, forwardRef, Get, Inject, Injectable, Module, UseGuards, type INestApplication } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { Test } from '@nestjs/testing';`,
    {
      'a service that is injected by its class converts': `${SHOP}\n${controller()}\n${module('Shop')}`,
      'in a public field too': `${SHOP}\n${controller('readonly shop: Shop')}\n${module('Shop')}`,
      'with `forwardRef`': `${SHOP}\n${controller('@Inject(forwardRef(() => Shop)) private shop: Shop')}\n${module('Shop')}`,
      'behind an abstract class': `abstract class Port { abstract sell(id: number): number; }\n${SHOP.replace('Shop', 'Shop extends Port')}\n${controller('private shop: Port')}\n${module('{ provide: Port, useClass: Shop }')}`,
      'behind a token': `interface Port { sell(id: number): number }\n${SHOP.replace('Shop', 'Shop implements Port')}\n${controller(`@Inject('shop') private shop: Port`)}\n${module(`{ provide: 'shop', useClass: Shop }`)}`,
      'when it is looked up': `${SHOP}\nexport const ring = (app: INestApplication) => [app.get(Shop).sell(1)];\nexport const made = Test.createTestingModule({ providers: [Shop] });`,
      'one that its user wraps stays': [
        `${SHOP}\n${controller(undefined, 'new Proxy(shop, {});')}\n${module('Shop')}`,
        '`shop` is handed to `new Proxy`',
      ],
      'one that a test provides a fake for stays': [
        `${SHOP.replace('{ sell', '{ size = 0; sell')}\n${controller()}\nexport const made = Test.createTestingModule({ providers: [{ provide: Shop, useValue: { sell: () => 1 } }] });`,
        'may run a mock or another implementation',
      ],
      'one that a test overrides stays': [
        `${SHOP}\n${controller()}\nTest.createTestingModule({}).overrideProvider(Shop);`,
        'is handed to `overrideProvider`',
      ],
      'a guard stays, though the project calls it too': [
        `${SHOP}\n@UseGuards(Shop) ${controller()}`,
        '`Shop` is handed to `UseGuards`',
      ],
      'a global guard stays': [
        `${SHOP}\n${controller()}\n${module('{ provide: APP_GUARD, useClass: Shop }')}`,
        'is handed to `Module`',
      ],
      'a life-cycle hook stays': [
        `${SHOP}\n${controller()}`.replaceAll('sell', 'onModuleInit'),
        'calls `onModuleInit` by itself',
      ],
    },
  );
});

/** Each case hands `Shop` to code that knows it only as a `Port`, and has the refusal that keeps `sell` as it is. */
function keptSignatures(header, cases) {
  test.each(Object.entries(cases))('%s', (_name, [code, refusal]) => {
    const text = `${header}\nclass ItemNotFound extends Error {}\ninterface Port { sell(id: number): number }\n${code}\n`;
    return inSandbox({ 'main.ts': text }, project, async (sandbox) => {
      expect(sandbox.compilerErrors()).toEqual([]);
      const { left } = await migrate(sandbox);
      expect(left.map((entry) => entry.refusal)).toEqual([refusal]);
      expect(sandbox.read('main.ts')).toContain(SELL);
    });
  });
}

describe('NestJS, under another token', () => {
  const HEADER =
    "import { Controller, Get, Inject, Injectable, Module } from '@nestjs/common';\nimport { ModuleRef } from '@nestjs/core';";
  const program = (members, providers, declarations = '') => `${declarations}
@Injectable() export class Shop { ${SELL} }
@Controller() export class Till { constructor(private shop: Shop) {} @Get() ring() { return [this.shop.sell(1)]; } }
@Controller() export class Kiosk { ${members} }
@Module({ controllers: [Till, Kiosk], providers: [Shop, ${providers}] }) export class App {}`;
  const RING = '@Get() ring() { return [this.port.sell(1)]; }';
  const user = (decorator) => `constructor(@${decorator} private port: Port) {} ${RING}`;
  const FACTORY = "{ provide: 'shop', useFactory: (shop: Port) => shop, inject: [Shop] }";
  const byClass = (token) => `{ provide: ${token}, useClass: Shop }`;
  const wraps = (decorator) => `constructor(@${decorator} port: Port) { new Proxy(port, {}); }`;
  const WRAPPER = "const InjectShop = () => Inject('shop');";

  /** The token that provides the class, the one that asks for it, and what they need. */
  const SPELLINGS = {
    'a string': ["'shop'", "'shop'"],
    'a symbol': ['SHOP', 'SHOP', "const SHOP = Symbol('shop');"],
    '`Symbol.for`, written twice': ["Symbol.for('shop')", "Symbol.for('shop')"],
    'a member of a table of tokens': ['TOKENS.shop', 'TOKENS.shop', "const TOKENS = { shop: Symbol('shop') };"],
    'a member of an enum, and its value': ['Token.Shop', "'shop'", "enum Token { Shop = 'shop' }"],
    'a member that is set later': ["'shop'", 'TOKENS.shop', "const TOKENS = { shop: '' };\nTOKENS.shop = 'shop';"],
    'a computed token': ["'shop'", "['sh', 'op'].join('')"],
    "a class's name": ["'Stall'", 'Stall.name', 'class Stall {}'],
    'a token from the environment': ["'shop'", 'process.env.SHOP!'],
    "a property of a library's": ["'/shop'", 'location.pathname'],
  };
  const forEachSpelling = (title, write) =>
    Object.fromEntries(
      Object.entries(SPELLINGS).map(([name, tokens]) => [`${title} ${name}`, [write(...tokens), 'escapes']]),
    );

  keptSignatures(HEADER, {
    ...forEachSpelling('injected by', (provided, asked, declarations) =>
      program(wraps(`Inject(${asked})`), byClass(provided), declarations),
    ),
    ...forEachSpelling('given to a factory by', (provided, asked, declarations) =>
      program(
        '',
        `${byClass(provided)}, { provide: 'spy', useFactory: (port: Port) => new Proxy(port, {}), inject: [${asked}] }`,
        declarations,
      ),
    ),
    'handed on by a factory': [program(user("Inject('shop')"), FACTORY), 'escapes'],
    'provided under a computed token': [program(user("Inject('shop')"), byClass("['sh', 'op'].join('')")), 'escapes'],
    'called through a computed token': [
      program(user("Inject(['sh', 'op'].join(''))"), byClass("'shop'")),
      'unknown-receiver',
    ],
    'a factory with a rest parameter': [
      program(
        '',
        `${byClass("'shop'")}, { provide: 'spy', useFactory: (...all: Port[]) => new Proxy(all[1], {}), inject: ['other', 'shop'] }`,
      ),
      'escapes',
    ],
    'a factory with only a rest parameter': [
      program(
        '',
        `${byClass("'shop'")}, { provide: 'spy', useFactory: (...all: Port[]) => new Proxy(all[0], {}), inject: ['shop'] }`,
      ),
      'escapes',
    ],
    'a factory whose list is spread in': [
      program(
        '',
        `${byClass("'shop'")}, { provide: 'sold', useFactory: (port: Port) => [port.sell(1)], inject: [...NEEDS] }`,
        "const NEEDS = ['shop'];",
      ),
      'escapes',
    ],
    '`useExisting`': [program(user("Inject('shop')"), "{ provide: 'shop', useExisting: Shop }"), 'escapes'],
    '`useExisting`, of a string': [
      program(user("Inject('port')"), `${byClass("'shop'")}, { provide: 'port', useExisting: 'shop' }`),
      'escapes',
    ],
    "the project's own decorator, on a parameter": [
      program(wraps('InjectShop()'), byClass("'shop'"), WRAPPER),
      'escapes',
    ],
    "the project's own decorator, on a property": [
      program('@InjectShop() port!: Port; @Get() spy() { new Proxy(this.port, {}); }', byClass("'shop'"), WRAPPER),
      'escapes',
    ],
    'looked up in the module': [
      program("constructor(ref: ModuleRef) { new Proxy(ref.get<Port>('shop'), {}); }", byClass("'shop'")),
      'escapes',
    ],
  });

  conversions(HEADER, {
    'it converts with the caller that a string leads to': program(
      user("Inject('shop')"),
      byClass("'shop'"),
      'interface Port { sell(id: number): number }',
    ),
    'it converts with the factory that calls it': program(
      '',
      `${byClass("'shop'")}, { provide: 'sold', useFactory: (port: Port) => [port.sell(1)], inject: [{ token: 'shop', optional: true }] }`,
      'interface Port { sell(id: number): number }',
    ),
    'it converts where another token is wrapped': program(
      wraps("Inject('other')"),
      `${byClass("'shop'")}, { provide: 'other', useValue: {} }`,
      'type Port = object;',
    ),
    'it converts beside a token that stands for something else': program(
      "constructor(@Inject('limit') readonly limit: number) {}",
      "{ provide: 'limit', useValue: 3 }, { provide: 'twice', useFactory: (limit: number) => limit * 2, inject: ['limit'] }",
    ),
    "it converts beside the project's own decorator on another type": program(
      'constructor(@InjectLimit() readonly limit: number) {} @InjectLimit() most!: number;',
      "{ provide: 'limit', useValue: 3 }",
      "const InjectLimit = () => Inject('limit');",
    ),
  });
});

describe('a decorator that registers its class under another token', () => {
  const program = (decorator, lookUp) =>
    `@${decorator} class Shop { ${SELL} }\nexport const ring = (shop: Shop) => [shop.sell(1)];\nring(new Shop());\nexport const sold = ${lookUp}<Port>('shop').sell(1);`;
  keptSignatures(
    "import { container, injectable, Lifecycle, scoped } from 'tsyringe';\nimport { Container, Service } from 'typedi';",
    {
      'tsyringe: `@injectable({ token })`': [program("injectable({ token: 'shop' })", 'container.resolve'), 'escapes'],
      'tsyringe: `@scoped(lifecycle, token)`': [
        program("scoped(Lifecycle.ContainerScoped, 'shop')", 'container.resolve'),
        'escapes',
      ],
      "TypeDI: `@Service('id')`": [program("Service('shop')", 'Container.get'), 'escapes'],
      'TypeDI: `@Service({ id })`': [program("Service({ id: 'shop' })", 'Container.get'), 'escapes'],
    },
  );
  const injected = (decorator, lookUp) =>
    `@${decorator} class Shop { ${SELL} }\n@${decorator} class Till { constructor(private shop: Shop) {} ring() { return [this.shop.sell(1)]; } }\nexport const rung = ${lookUp}(Till).ring();`;
  conversions(
    "import { container, Lifecycle, scoped } from 'tsyringe';\nimport { Container, Service } from 'typedi';",
    {
      'tsyringe: a lifecycle alone is no token': injected('scoped(Lifecycle.ContainerScoped)', 'container.resolve'),
      'TypeDI: nor are options with no `id`': injected('Service({ transient: true })', 'Container.get'),
    },
  );
});

describe.each([
  ['tsyringe', `import { container, injectable as marked } from 'tsyringe';`, 'container.resolve'],
  ['TypeDI', `import { Container, Service as marked } from 'typedi';`, 'Container.get'],
])('%s', (_name, header, lookUp) => {
  const CLASSES = `@marked() class Shop { ${SELL} }\n@marked() class Till { constructor(private shop: Shop) {} ring() { return [this.shop.sell(1)]; } }`;
  conversions(header, {
    'a service converts': `${CLASSES}\nexport const rung = ${lookUp}(Till).ring();`,
    'one that is looked up and wrapped stays': [
      `${CLASSES}\nnew Proxy(${lookUp}(Shop), {});`,
      'is handed to `new Proxy`',
    ],
  });
});

describe("tRPC's context", () => {
  const procedure = (body) => `class Shop { ${SELL} }
const t = initTRPC.create();
const withShop = t.procedure.use(({ next }) => next({ ctx: { shop: new Shop() } }));
export const router = t.router({ ring: withShop.query(({ ctx }) => ctx.shop.sell(1)), other: withShop.query((options) => ${body}) });`;
  conversions(`import { initTRPC } from '@trpc/server';`, {
    'only carries an instance to the procedures': procedure('typeof options.ctx'),
    'where it is followed further': [procedure('!new Proxy(options.ctx.shop, {})'), 'is handed to `new Proxy`'],
  });
});
