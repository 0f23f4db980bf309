import { each, PARSER, type Framework } from './framework.js';

export const VALIDATORS: readonly Framework[] = [
  {
    name: 'zod',
    packages: ['zod'],
    errors: each('ZodError $ZodError ZodRealError', 'validation'),
    throwers: each('parse parseAsync decode decodeAsync', PARSER),
  },
  {
    name: 'valibot',
    packages: ['valibot'],
    errors: { ValiError: 'validation' },
    throwers: each('parse parseAsync assert', PARSER),
  },
  {
    name: 'yup',
    packages: ['yup'],
    errors: { ValidationError: 'validation' },
    throwers: each('validate validateSync cast', PARSER),
    mustThrow: ['test'],
  },
  {
    name: 'joi',
    packages: ['joi', '@hapi/joi'],
    errors: { ValidationError: 'validation' },
    throwers: each('attempt assert validateAsync', PARSER),
    mustThrow: ['custom', 'external'],
  },
  {
    name: 'arktype',
    packages: ['arktype', '@ark/*'],
    errors: { TraversalError: 'validation' },
    throwers: each('assert from', PARSER),
  },
  {
    name: 'a token verifier',
    packages: ['jsonwebtoken', 'jose', '@nestjs/jwt', 'svix'],
    throwers: {
      ...each('verify verifyAsync jwtDecrypt decodeJwt', PARSER),
      ...each('jwtVerify compactVerify', {
        ...PARSER,
        remoteKeys: { factory: 'createRemoteJWKSet', member: 'coolingDown' },
      }),
    },
  },
  // An async validator passes with whatever it resolves to.
  { name: 'express-validator', packages: ['express-validator'], mustThrow: ['custom'] },
  {
    name: 'a text parser',
    packages: ['yaml', 'js-yaml', 'json5', 'smol-toml'],
    throwers: each('parse load', PARSER),
  },
];
