import { upperFirst } from '../../compiler/syntax/letter-case.js';
import { beforeAndAfter, each, PARSER, type Framework } from './framework.js';

const TYPEORM_HOOKS = beforeAndAfter('Insert Update Remove SoftRemove Recover Load');
const MIKRO_ORM_HOOKS = beforeAndAfter('Create Update Upsert Delete Flush');
const OBJECTION_HOOKS = beforeAndAfter('Insert Update Delete Validate Find');
const SEQUELIZE_HOOKS = beforeAndAfter(
  'Validate Create Update Save Upsert Destroy Restore BulkCreate BulkUpdate BulkDestroy BulkRestore Find',
);

/** Database clients and retry helpers. A callee named for a transaction or a retry needs no entry for that. */
export const DATA_LIBRARIES: readonly Framework[] = [
  {
    name: 'Prisma',
    packages: ['@prisma/client', '@prisma/client-runtime-utils', '.prisma', 'prisma-client-*'],
    runtimeOfGenerated: /^(@prisma\/client|\.)\/runtime\/(client|library|edge|wasm)/,
    service: {},
    mustThrow: ['$extends', '$use'],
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
    wrapsEveryFailure: ['DrizzleQueryError'],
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
    wrapsEveryFailure: ['QueryFailedError', 'TypeORMError'],
    hooks: { decorators: TYPEORM_HOOKS.map(upperFirst), methods: TYPEORM_HOOKS },
  },
  {
    name: 'Sequelize',
    packages: ['sequelize', '@sequelize/core', 'sequelize-typescript'],
    service: {},
    failures: each('authenticate Sequelize.validate', 'probe'),
    throwers: { 'Model.validate': PARSER },
    mustThrow: [...SEQUELIZE_HOOKS, 'addHook', 'define', 'init', 'Column', 'Is', 'Validate'],
    hooks: { decorators: [...SEQUELIZE_HOOKS.map(upperFirst), 'Validator'] },
    errors: {
      ...each('DatabaseError ConnectionError', 'infrastructure' as const),
      ValidationError: 'validation',
      UniqueConstraintError: 'outcome',
    },
    wrapsEveryFailure: ['BaseError'],
  },
  {
    name: 'pg',
    packages: ['pg', 'pg-protocol', 'pg-pool'],
    service: {},
    emitters: ['Pool', 'Client'],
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
    wrapsEveryFailure: ['MongoError'],
  },
  {
    name: 'Mongoose',
    packages: ['mongoose'],
    service: {},
    throwers: each('Document.validate Model.validate', PARSER),
    // A validator can refuse with `false` too, but takes any object for a yes.
    mustThrow: ['pre', 'post', 'Schema', 'validate', 'set'],
  },
  {
    name: 'MikroORM',
    packages: ['@mikro-orm/*'],
    service: {},
    hooks: { decorators: MIKRO_ORM_HOOKS.map(upperFirst), methods: MIKRO_ORM_HOOKS },
  },
  {
    name: 'Objection',
    packages: ['objection'],
    service: {},
    hooks: { methods: OBJECTION_HOOKS.flatMap((name) => [name, `$${name}`]) },
  },
  { name: 'SQL Server', packages: ['mssql'], service: {}, emitters: ['ConnectionPool'] },
  { name: 'a serverless database', packages: ['@neondatabase/serverless', '@planetscale/database'], service: {} },
  { name: 'MySQL', packages: ['mysql2'], service: { releases: ['destroy'] } },
  { name: 'SQLite', packages: ['better-sqlite3'], service: { isSynchronous: true } },
  { name: 'SQLite', packages: ['sqlite'], service: {} },
  { name: 'libSQL', packages: ['@libsql/*'], service: {} },
  { name: 'ClickHouse', packages: ['@clickhouse/*'], service: {} },
  {
    name: 'Redis',
    packages: ['redis', '@redis/*'],
    service: { releases: ['destroy'] },
    emitters: ['createClient', 'createCluster', 'createClientPool'],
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
