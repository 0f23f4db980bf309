import { each, type Framework } from './framework.js';

/** Database clients and retry helpers. A callee named for a transaction or a retry needs no entry for that. */
export const DATA_LIBRARIES: readonly Framework[] = [
  {
    name: 'Prisma',
    packages: ['@prisma/client', '@prisma/client-runtime-utils', '.prisma', 'prisma-client-*'],
    runtimeOfGenerated: /^(@prisma\/client|\.)\/runtime\/(client|library|edge|wasm)/,
    service: {},
    errors: {
      ...each('PrismaClientKnownRequestError PrismaClientUnknownRequestError', 'infrastructure' as const),
      ...each('PrismaClientInitializationError PrismaClientRustPanicError', 'infrastructure' as const),
      PrismaClientValidationError: 'bug',
    },
  },
  {
    name: 'Drizzle',
    packages: ['drizzle-orm'],
    service: {},
    // SQLite's drivers are synchronous.
    failures: each('run all get values', 'service'),
    errors: { TransactionRollbackError: 'signal', DrizzleQueryError: 'infrastructure' },
    throwers: { rollback: { kind: 'signal' } },
  },
  {
    name: 'Kysely',
    packages: ['kysely'],
    service: { releases: ['destroy'] },
    errors: { NoResultError: 'outcome' },
    transactions: ['TransactionBuilder.execute'],
  },
  {
    name: 'Knex',
    packages: ['knex'],
    service: { releases: ['destroy'] },
    errors: { KnexTimeoutError: 'infrastructure' },
  },
  {
    name: 'TypeORM',
    packages: ['typeorm'],
    service: { releases: ['destroy', 'rollbackTransaction'] },
    errors: { QueryFailedError: 'infrastructure', EntityNotFoundError: 'outcome' },
  },
  {
    name: 'Sequelize',
    packages: ['sequelize', '@sequelize/core'],
    service: {},
    failures: { authenticate: 'probe' },
    errors: {
      ...each('DatabaseError ConnectionError', 'infrastructure' as const),
      ValidationError: 'validation',
      UniqueConstraintError: 'outcome',
    },
  },
  {
    name: 'pg',
    packages: ['pg', 'pg-protocol', 'pg-pool'],
    service: {},
    emitters: ['Pool'],
    errors: { DatabaseError: 'infrastructure' },
  },
  {
    name: 'Postgres.js',
    packages: ['postgres'],
    service: {},
    errors: { PostgresError: 'infrastructure' },
    transactions: ['begin'],
  },
  { name: 'pg-promise', packages: ['pg-promise'], service: {}, transactions: ['tx', 'txIf'] },
  {
    name: 'MongoDB',
    packages: ['mongodb'],
    service: { releases: ['endSession', 'abortTransaction'] },
    errors: { MongoError: 'infrastructure' },
  },
  { name: 'Mongoose', packages: ['mongoose'], service: {}, mustThrow: ['pre', 'post', 'Schema'] },
  { name: 'MikroORM', packages: ['@mikro-orm/*'], service: {} },
  { name: 'MySQL', packages: ['mysql2'], service: { releases: ['destroy'] } },
  { name: 'SQLite', packages: ['better-sqlite3'], service: { isSynchronous: true } },
  { name: 'SQLite', packages: ['sqlite'], service: {} },
  { name: 'libSQL', packages: ['@libsql/*'], service: {} },
  { name: 'ClickHouse', packages: ['@clickhouse/*'], service: {} },
  {
    name: 'Redis',
    packages: ['redis', '@redis/*'],
    service: { releases: ['destroy'] },
    emitters: ['createClient', 'createCluster'],
  },
  { name: 'Redis', packages: ['ioredis', 'iovalkey', '@upstash/redis'], service: {} },
  {
    name: 'a search engine',
    packages: ['@elastic/elasticsearch', '@opensearch-project/opensearch', 'meilisearch'],
    service: {},
  },
  {
    name: 'a retry helper',
    packages: ['p-retry', 'async-retry', 'exponential-backoff', 'cockatiel'],
    errors: { AbortError: 'signal' },
    mustThrow: ['*'],
  },
];
