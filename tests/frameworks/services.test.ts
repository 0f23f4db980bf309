import { afterAll, describe, expect, test } from 'vitest';
import { dedent } from '../support/dedent.js';
import { exampleWith } from '../support/manual.js';
import { Sandbox } from '../support/sandbox.js';
import { PRISMA_CLIENT } from './prisma-client.js';
import { FRAMEWORKS } from './project.js';

const sandbox = new Sandbox(PRISMA_CLIENT, FRAMEWORKS);
afterAll(() => sandbox.remove());

/** Each client: where its type comes from, calls that an outage fails, and one that lets go or asks if it is up. */
const CLIENTS = [
  {
    name: 'Prisma',
    type: "import('./generated/client.js').PrismaClient",
    calls: [
      'client.plot.findFirst()',
      'client.$queryRaw`select * from plots`',
      'client.$transaction([client.plot.deleteMany()])',
    ],
    excused: ['client.$disconnect()', 'client.$queryRaw`SELECT 1`'],
  },
  {
    name: 'Drizzle',
    type: "import('drizzle-orm/node-postgres').NodePgDatabase",
    setUp: "import { pgTable, text } from 'drizzle-orm/pg-core';\nconst plots = pgTable('plots', { id: text() });",
    calls: ['client.select().from(plots)', "client.insert(plots).values({ id: '1' })"],
    excused: ["client.execute('select 1')"],
  },
  {
    name: 'Knex',
    type: "import('knex').Knex",
    calls: ["client('plots').where({ id: 1 }).first()", "client.select().from('plots')"],
    excused: ['client.destroy()', "client.raw('select 1')"],
  },
  {
    name: 'Kysely',
    type: "import('kysely').Kysely<{ plots: { id: string } }>",
    calls: ["client.selectFrom('plots').selectAll().execute()"],
    excused: ['client.destroy()'],
  },
  {
    name: 'TypeORM',
    type: "import('typeorm').DataSource",
    calls: ["client.getRepository('plots').findOneBy({ id: 1 })"],
    excused: ['client.destroy()'],
  },
  {
    name: 'Sequelize',
    type: "import('sequelize').Sequelize",
    calls: ["client.model('Plot').findAll()"],
    excused: ['client.close()', 'client.authenticate()'],
  },
  {
    name: 'Mongoose',
    type: "import('mongoose').Model<{ id: string }>",
    calls: ["client.findById('1')", 'client.find().lean().exec()'],
    excused: ['client.db.close()'],
  },
  {
    name: 'MongoDB',
    type: "import('mongodb').MongoClient",
    calls: ["client.db().collection('plots').findOne()"],
    excused: ['client.close()'],
  },
  {
    name: 'pg',
    type: "import('pg').Pool",
    calls: ["client.query('select * from plots')"],
    excused: ['client.end()', "client.query('select 1')"],
  },
  {
    name: 'Postgres.js',
    type: "import('postgres').Sql",
    calls: ['client`select * from plots`'],
    excused: ['client.end()'],
  },
  {
    name: 'Redis',
    type: "import('redis').RedisClientType",
    calls: ["client.get('plot')", "client.hGetAll('plot')"],
    excused: ['client.close()', 'client.ping()'],
  },
  {
    name: 'Redis',
    type: "import('ioredis').Redis",
    calls: ["client.get('plot')"],
    excused: ['client.quit()', 'client.ping()'],
  },
  {
    name: 'BullMQ',
    type: "import('bullmq').Queue",
    calls: ["client.add('dig', {})"],
    excused: ['client.close()'],
  },
  {
    name: 'the AWS SDK',
    type: "import('@aws-sdk/client-s3').S3Client",
    setUp: "import * as s3 from '@aws-sdk/client-s3';\nconst object = { Bucket: 'plots', Key: '1' };",
    calls: ['client.send(new s3.GetObjectCommand(object))'],
    excused: ['client.send(new s3.DeleteObjectCommand(object))', 'client.send(new s3.HeadObjectCommand(object))'],
  },
  {
    name: 'Stripe',
    type: "import('stripe').default",
    calls: ["client.customers.retrieve('1')"],
    excused: ["client.webhooks.constructEventAsync('', '', '')"],
  },
  {
    name: 'nodemailer',
    type: "import('nodemailer').Transporter",
    calls: ['client.sendMail({})'],
    excused: ['client.verify()'],
  },
  {
    name: 'axios',
    type: "import('axios').AxiosInstance",
    calls: ["client.get('/plots')", "client({ url: '/plots' })"],
    excused: ["client.get('/health')"],
  },
  {
    name: '`fetch`',
    type: "typeof import('node-fetch').default",
    calls: ["client('/plots')"],
    excused: ["client('/healthz')"],
  },
];

/** The messages for a handler that answers `[]` when a call fails, one function further down. */
function messagesFor({ type, setUp = '' }, call) {
  const code = dedent`
    async function ask() {
      return await CALL;
    }
    export async function find() {
      try {
        return await ask();
      } catch {
        return [];
      }
    }
  `;
  sandbox.write({ 'file.ts': `${code.replace('CALL', () => call)}\ndeclare const client: ${type};\n${setUp}\n` });
  expect(sandbox.compilerErrors(['file.ts'])).toEqual([]);
  return sandbox.lint('file.ts').map(({ message }) => message);
}

describe.each(CLIENTS)('$type', (client) => {
  test.each(client.calls)('%s is a call of a service', (call) => {
    expect(messagesFor(client, call)).toEqual([
      `If \`ask\` fails (${client.name}, in file.ts:2), this returns \`[]\` and drops the error, so an outage reads ` +
        'as "there are none". Rethrow what you do not expect, or log it.',
    ]);
  });

  test.each(client.excused)('%s is a probe, a release or a parser', (call) => {
    expect(messagesFor(client, call)).toEqual([]);
  });
});

test("the README's first example gets the report that it shows, and none once it is mended", () => {
  const code = exampleWith('prisma.user.findFirstOrThrow({');
  const reportsIn = (body) => {
    sandbox.write({
      'account.ts': `declare const prisma: { user: import('./generated/client.js').PrismaClient['plot'] }; export async function account(id: string) { ${body} return Response.json(user); }`,
    });
    expect(sandbox.compilerErrors(['account.ts'])).toEqual([]);
    return sandbox.lint('account.ts', { policy: { preset: 'essential' } }).map(({ message }) => message);
  };
  expect(reportsIn(code)).toEqual([exampleWith('If `prisma.user').trim().replaceAll('\n', ' ')]);
  expect(reportsIn(code.replace('OrThrow', '').replace('.catch(() => null)', ''))).toEqual([]);
});
