import { expect, test } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { expectSameAnswers, inServer, migrateIn, notesThrowing } from './support.js';

const IMPORT = "import { HTTPException } from 'hono/http-exception';";

const NOTES = notesThrowing(
  IMPORT,
  "new HTTPException(404, { message: 'No such note' })",
  "new HTTPException(409, { message: 'Locked' })",
);

/** A program that gives each id to some code, and logs what comes of it. */
function using(code) {
  return dedent`
    ${IMPORT}
    import { log } from './client.js';
    import { getNote, lockNote } from './notes.js';

    ${code}

    export async function main() {
      for (const id of ['1', 'none', 'locked', 'down'])
        for (const run of [use, (id: string) => getNote(id)]) await (run(id) as Promise<unknown>).then(console.log, log);
    }
  `;
}

test.each([
  [
    '`orThrow` makes the error again',
    'const use = async (id: string) => await lockNote(id);',
    'orThrow(await lockNote(id))',
  ],
  [
    'so does a promise that is not awaited',
    'const use = (id: string) => Promise.all([lockNote(id)]);',
    'lockNote(id).then(orThrow)',
  ],
  [
    'a test of the status becomes one of the code',
    dedent`
      async function find(id: string) {
        try {
          return await lockNote(id);
        } catch (error) {
          if (error instanceof HTTPException && error.status === 404) return null;
          throw error;
        }
      }
      const use = (id: string) => find(id);
    `,
    "if (lockNoteResult.error.code === 'not_found') return ok(null);",
  ],
  [
    'a branch that hands the error on gets the error',
    dedent`
      async function use(id: string) {
        try {
          return await lockNote(id);
        } catch (error) {
          if (error instanceof HTTPException) return log(error);
          throw error;
        }
      }
    `,
    'log(toHttpError(lockNoteResult.error))',
  ],
  [
    'a catch that changes the error still gets a throw',
    dedent`
      async function use(id: string) {
        try {
          return await lockNote(id);
        } catch (error) {
          if (error instanceof HTTPException) error.message += '!';
          throw error;
        }
      }
    `,
    'orThrow(await lockNote(id))',
  ],
])('%s', async (_name, code, expected) => {
  const migrated = await expectSameAnswers({ 'notes.ts': NOTES, 'main.ts': using(code) });
  expect(migrated.code['main.ts']).toContain(expected);
  expect(migrated.code['notes.ts']).not.toContain('hono');
});

const MAIN = using('const use = async (id: string) => await lockNote(id);');

test.each([
  [
    'a response of its own',
    "new HTTPException(409, { res: new Response('Locked') })",
    'err(new HTTPException(409, { res',
  ],
  [
    'options that are spread',
    "new HTTPException(409, { ...{ message: 'Locked' } })",
    'err(new HTTPException(409, { ...',
  ],
  ["a class of the project's own", 'new NoteLocked(409)', 'err(new NoteLocked(409))'],
])('an error with %s is kept, beside a plain failure', async (_name, conflict, expected) => {
  const notes = notesThrowing(
    `${IMPORT}\n/** @errorKind outcome */\nexport class NoteLocked extends HTTPException {}`,
    'new HTTPException(404)',
    conflict,
  );
  const { code } = await expectSameAnswers({ 'notes.ts': notes, 'main.ts': MAIN });
  expect(code['notes.ts']).toContain(expected);
  expect(code['notes.ts']).toContain("err({ code: 'not_found' })");
});

test('an error is kept where it shares a Result with a failure that is no Error', async () => {
  const notes = notesThrowing(
    `${IMPORT}\n/** @errorKind outcome */\nexport class Refusal { message = 'No'; }`,
    'new HTTPException(404)',
    'new Refusal()',
  );
  const { code } = await expectSameAnswers({ 'notes.ts': notes, 'main.ts': MAIN });
  expect(code['notes.ts']).toContain('err(new HTTPException(404))');
});

test('--keep-errors makes no plain failure', async () => {
  const { code } = await expectSameAnswers({ 'notes.ts': NOTES, 'main.ts': MAIN }, { args: ['--keep-errors'] });
  expect(code['notes.ts']).toContain('err(new HTTPException(404');
  expect(code['failure.ts']).toBeUndefined();
});

test('with no library, the Result module does not import the framework', async () => {
  const { code } = await expectSameAnswers({ 'notes.ts': NOTES, 'main.ts': MAIN }, { options: { dependencies: [] } });
  expect(code['result.ts']).not.toContain('import');
  expect(code['failure.ts']).toContain('throw toHttpError(result.error)');
});

test('a second migration adds its failure to a Result that has plain ones', () =>
  inServer({ 'notes.ts': NOTES, 'main.ts': MAIN }, async (sandbox) => {
    const before = await sandbox.run();
    await migrateIn(sandbox, '--function', 'getNote');
    await migrateIn(sandbox, '--function', 'lockNote');
    expect(sandbox.read('notes.ts')).not.toContain('hono');
    expect(await sandbox.run()).toEqual(before);
  }));

const LABELS = dedent`
  ${IMPORT}
  export function getLabel(id: string): string {
    if (id === 'none') throw new HTTPException(404, { message: 'No such label' });
    return id;
  }
`;

test.each([
  [
    'uses the `toHttpError` that the project has',
    (code) => code,
    ["err({ code: 'not_found', message: 'No such label' })", 'throw toHttpError(result.error)'],
  ],
  [
    'keeps the error once its case has been edited',
    (code) => code.replace('404', '410'),
    ['err(new HTTPException(404', 'throw result.error'],
  ],
])('a quick fix %s', (_name, edit, expected) =>
  inServer({ 'notes.ts': NOTES, 'main.ts': MAIN }, async (sandbox) => {
    await migrateIn(sandbox);
    sandbox.write({ 'labels.ts': LABELS, 'failure.ts': edit(sandbox.read('failure.ts')) });
    sandbox.fix('labels.ts', { policy: { autofix: 'split' } });
    for (const text of expected) expect(sandbox.files.get('labels.ts').text).toContain(text);
    expect(sandbox.compilerErrors()).toEqual([]);
  }),
);
