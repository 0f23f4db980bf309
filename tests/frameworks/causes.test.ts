import * as nest from '@nestjs/common';
import { TRPCError } from '@trpc/server';
import { createError } from 'h3';
import { HTTPException } from 'hono/http-exception';
import { describe, expect, test } from 'vitest';
import rule from '../../src/rules/preserve-error-cause.js';
import { SERVERS } from '../../src/taxonomy/frameworks/servers.js';
import { createRuleTester } from '../support/rule-tester.js';
import { FRAMEWORKS } from './project.js';

const ruleTester = createRuleTester(FRAMEWORKS);

/** Each case is what a catch clause throws, what the suggestion makes of it if there is one, and the code that it needs. */
function causes(title, header, cases) {
  const invalid = Object.entries(cases).map(([name, { thrown, becomes, given = '' }]) => {
    const program = (binding, error) => `${header}
import { compute } from './app.js';
${given}
export function run() {
  try {
    return compute();
  } catch${binding} {
    throw ${error};
  }
}
`;
    const suggestions = becomes ? [{ messageId: 'addCause', output: program(' (cause)', becomes) }] : [];
    return { name, code: program('', thrown), errors: [{ messageId: 'lost', suggestions }] };
  });
  ruleTester.run(`preserve-error-cause: ${title}`, rule, { valid: [], invalid });
}

const CODE = "code: 'INTERNAL_SERVER_ERROR'";
const trpcSubclass = (parameters, options) =>
  `class Outage extends TRPCError { constructor(${parameters}) { super(${options}); } }`;

causes('tRPC', "import { TRPCError } from '@trpc/server';", {
  'a message of its own': {
    thrown: `new TRPCError({ ${CODE}, message: 'No total' })`,
    becomes: `new TRPCError({ ${CODE}, message: 'No total', cause })`,
  },
  'a message that is spread in': {
    given: `const DOWN = { message: 'No total' };`,
    thrown: `new TRPCError({ ...DOWN, ${CODE} })`,
    becomes: `new TRPCError({ ...DOWN, ${CODE}, cause })`,
  },
  'no message': { thrown: `new TRPCError({ ${CODE} })` },
  'a message that may be missing': { thrown: `new TRPCError({ ${CODE}, message: process.env.EXCUSE })` },
  'a subclass with no constructor, and a message': {
    given: 'class Outage extends TRPCError {}',
    thrown: `new Outage({ ${CODE}, message: 'No total' })`,
    becomes: `new Outage({ ${CODE}, message: 'No total', cause })`,
  },
  'a subclass with no constructor, and no message': {
    given: 'class Outage extends TRPCError {}',
    thrown: `new Outage({ ${CODE} })`,
  },
  'a subclass that sets the message': {
    given: trpcSubclass('message: string, options?: ErrorOptions', `{ ${CODE}, message, cause: options?.cause }`),
    thrown: "new Outage('No total')",
    becomes: "new Outage('No total', { cause })",
  },
  'a subclass that does not pass the message on': {
    given: trpcSubclass('options: { message: string; cause?: unknown }', `{ ${CODE}, cause: options.cause }`),
    thrown: "new Outage({ message: 'No total' })",
  },
  'a subclass that puts the cause in the message': {
    given: trpcSubclass(
      '{ message, cause }: { message: string; cause?: unknown }',
      `{ ${CODE}, message: message + String(cause), cause }`,
    ),
    thrown: "new Outage({ message: 'No total' })",
  },
  'a factory that sets the message': {
    given: `const outage = (message: string, options?: ErrorOptions) => new TRPCError({ ${CODE}, message, ...options });`,
    thrown: "outage('No total')",
    becomes: "outage('No total', { cause })",
  },
  'a factory that sets none, and is declared to give an `Error`': {
    given: `function outage(name: string, options?: ErrorOptions): Error { console.log(name); return new TRPCError({ ${CODE}, ...options }); }`,
    thrown: "outage('total')",
  },
});

causes('NestJS', "import { BadGatewayException, HttpException } from '@nestjs/common';", {
  'the base class': {
    thrown: "new HttpException('No total', 502)",
    becomes: "new HttpException('No total', 502, { cause })",
  },
  'the default description is repeated': {
    thrown: "new BadGatewayException('No total')",
    becomes: "new BadGatewayException('No total', { cause, description: 'Bad Gateway' })",
  },
  'a description moves into the options': {
    thrown: "new BadGatewayException('No total', 'Upstream')",
    becomes: "new BadGatewayException('No total', { cause, description: 'Upstream' })",
  },
  'options that are there already': {
    thrown: "new BadGatewayException('No total', { description: 'Upstream' })",
    becomes: "new BadGatewayException('No total', { description: 'Upstream', cause })",
  },
  'a whole body needs no description': {
    thrown: "new BadGatewayException({ reason: 'total' })",
    becomes: "new BadGatewayException({ reason: 'total' }, { cause })",
  },
  'a subclass with no constructor': {
    given: 'class Outage extends BadGatewayException {}',
    thrown: "new Outage('No total')",
    becomes: "new Outage('No total', { cause, description: 'Bad Gateway' })",
  },
  'a subclass that hands its options to the base class': {
    given:
      'class Outage extends HttpException { constructor(text: string, options?: ErrorOptions) { super(text, 502, options); } }',
    thrown: "new Outage('No total')",
    becomes: "new Outage('No total', { cause })",
  },
  'a subclass whose options take the place of the description': {
    given:
      'class Outage extends BadGatewayException { constructor(text: string, options?: ErrorOptions) { super(text, options); } }',
    thrown: "new Outage('No total')",
  },
  'a subclass that puts its options in the body': {
    given:
      'class Outage extends HttpException { constructor(text: string, options?: ErrorOptions) { super({ text, ...options }, 502); } }',
    thrown: "new Outage('No total')",
  },
});

causes('h3', "import { createError } from 'h3';", {
  'version 1 sends no cause': {
    thrown: 'createError({ statusCode: 502 })',
    becomes: 'createError({ statusCode: 502, cause })',
  },
});

causes('Hono', "import { HTTPException } from 'hono/http-exception';", {
  'it sends no cause': {
    thrown: 'new HTTPException(502)',
    becomes: 'new HTTPException(502, { cause })',
  },
});

causes(
  'errors with no option for a cause',
  "import Boom from '@hapi/boom';\nimport { GraphQLError } from 'graphql';\nimport createError from 'http-errors';",
  {
    'GraphQL 16': { thrown: "new GraphQLError('No total')" },
    Boom: { thrown: "Boom.badGateway('No total')" },
    'http-errors': { thrown: "createError(502, 'No total')" },
  },
);

describe('what the real libraries answer', () => {
  const cause = Object.assign(new Error('secret'), { statusCode: 418 });
  const { descriptions } = SERVERS.find(({ name }) => name === 'NestJS').answersWithCause;

  test("tRPC sends the cause's message only where it has none", () => {
    expect(new TRPCError({ code: 'BAD_GATEWAY', cause }).message).toBe('secret');
    expect(new TRPCError({ code: 'BAD_GATEWAY', message: '', cause }).message).toBe('');
  });

  test("the table has the description of each of NestJS's exceptions", () => {
    const subclasses = Object.entries(nest).filter(([, value]) => value?.prototype instanceof nest.HttpException);
    const defaults = subclasses.map(([name, Exception]) => [name, new Exception('No total').getResponse().error]);
    expect(descriptions).toEqual(Object.fromEntries(defaults));
  });

  test("NestJS's body holds no cause", () => {
    const { BadGatewayException, HttpException } = nest;
    expect(new HttpException('No total', 502, { cause }).getResponse()).toBe('No total');
    expect(new BadGatewayException('No total', { cause, description: 'Bad Gateway' }).getResponse()).toEqual(
      new BadGatewayException('No total').getResponse(),
    );
  });

  test('h3 takes nothing from the cause', () => {
    expect(createError({ data: 1, cause }).toJSON()).toEqual(createError({ data: 1 }).toJSON());
  });

  test('Hono takes nothing from the cause', async () => {
    expect(await new HTTPException(502, { cause }).getResponse().text()).toBe('');
  });
});
