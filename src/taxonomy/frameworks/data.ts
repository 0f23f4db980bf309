import { each, type Framework } from './framework.js';

/** A callee whose name says "transaction" or "retry" needs no entry here. */
export const DATA_LIBRARIES: readonly Framework[] = [
  {
    name: 'Prisma',
    packages: ['@prisma/client', '@prisma/client-runtime-utils', '.prisma'],
    errors: {
      ...each('PrismaClientKnownRequestError PrismaClientUnknownRequestError', 'infrastructure' as const),
      ...each('PrismaClientInitializationError PrismaClientRustPanicError', 'infrastructure' as const),
      PrismaClientValidationError: 'bug',
    },
  },
  {
    name: 'Drizzle',
    packages: ['drizzle-orm'],
    errors: { TransactionRollbackError: 'signal', DrizzleQueryError: 'infrastructure' },
    throwers: { rollback: { kind: 'signal' } },
  },
  {
    name: 'Kysely',
    packages: ['kysely'],
    errors: { NoResultError: 'outcome' },
    mustThrow: ['TransactionBuilder.execute'],
  },
  { name: 'Knex', packages: ['knex'], errors: { KnexTimeoutError: 'infrastructure' } },
  {
    name: 'TypeORM',
    packages: ['typeorm'],
    errors: { QueryFailedError: 'infrastructure', EntityNotFoundError: 'outcome' },
  },
  {
    name: 'Sequelize',
    packages: ['sequelize', '@sequelize/core'],
    errors: {
      ...each('DatabaseError ConnectionError', 'infrastructure' as const),
      ValidationError: 'validation',
      UniqueConstraintError: 'outcome',
    },
  },
  { name: 'pg', packages: ['pg', 'pg-protocol'], errors: { DatabaseError: 'infrastructure' } },
  { name: 'Postgres.js', packages: ['postgres'], errors: { PostgresError: 'infrastructure' }, mustThrow: ['begin'] },
  { name: 'pg-promise', packages: ['pg-promise'], mustThrow: ['tx', 'txIf'] },
  { name: 'MongoDB', packages: ['mongodb'], errors: { MongoError: 'infrastructure' } },
  { name: 'axios', packages: ['axios'], errors: { CanceledError: 'signal', AxiosError: 'infrastructure' } },
  {
    name: 'a retry helper',
    packages: ['p-retry', 'async-retry', 'exponential-backoff', 'cockatiel'],
    errors: { AbortError: 'signal' },
    mustThrow: ['*'],
  },
];
