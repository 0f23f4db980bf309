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
        'may run a stand-in',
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
