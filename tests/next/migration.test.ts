import { spawnSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { dedent } from '../support/dedent.js';
import { installFixturePackages } from '../support/fixture-packages.js';
import { inSandbox } from '../support/sandbox.js';
import { compiled, migrateIn } from '../frameworks/migrations/support.js';

const FILES = {
  'notes.ts': dedent`
    const notes = new Map([['1', { title: 'Shopping' }]]);

    export async function getNote(id: string) {
      const note = notes.get(id);
      if (!note) throw new Error(\`Note \${id} not found\`);
      return note;
    }
  `,
  'app/notes/[id]/route.ts': dedent`
    import { getNote } from '../../../notes.js';

    export async function GET(_request: Request, { params }: { params: Promise<{ id: string }> }) {
      const { id } = await params;
      const note = await getNote(id);
      return Response.json(note);
    }
  `,
  'app/caught/[id]/route.ts': dedent`
    import { NextResponse } from 'next/server';
    import { getNote } from '../../../notes.js';

    export async function GET(_request: Request, { params }: { params: Promise<{ id: string }> }) {
      const { id } = await params;
      try {
        const note = await getNote(id);
        return NextResponse.json(note);
      } catch (error) {
        if (error instanceof Error && error.message.includes('not found')) {
          return NextResponse.json({ error: error.message }, { status: 404 });
        }
        return NextResponse.json({ error: 'Sorry' }, { status: 500 });
      }
    }
  `,
};

const ASK = dedent`
  const { createServer } = require('node:http');
  const app = require('next')({ dev: false });
  app.prepare().then(() => {
    const server = createServer(app.getRequestHandler()).listen(0, '127.0.0.1', async () => {
      for (const path of ['/notes/1', '/notes/9', '/caught/1', '/caught/9']) {
        const answer = await fetch(\`http://127.0.0.1:\${server.address().port}\${path}\`);
        const headers = [...answer.headers].filter(([name]) => name !== 'date');
        console.log('answer', answer.status, JSON.stringify(headers), await answer.text());
      }
      process.exit();
    });
  });
`;

function answersOf(sandbox) {
  // Next would download TypeScript, so it is given JavaScript.
  const cwd = compiled(sandbox, 'module');
  const env = { PATH: process.env.PATH, NEXT_TELEMETRY_DISABLED: '1' };
  const run = (...args) => spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
  const build = run('../node_modules/next/dist/bin/next', 'build', '--webpack');
  expect(build.status, build.stderr).toBe(0);
  const { stdout, stderr } = run('--input-type=commonjs', '--eval', ASK);
  return { answers: stdout.match(/^answer .*/gm) ?? stderr, logged: stderr.match(/Error: Note.*/g) };
}

beforeAll(() => installFixturePackages(import.meta.dirname));

test('Next answers and logs as it did', () =>
  inSandbox(
    FILES,
    { packagesOf: import.meta.dirname, dependencies: ['neverthrow', 'next'], compilerOptions: { types: ['node'] } },
    async (sandbox) => {
      const before = answersOf(sandbox);
      expect(before).toEqual({
        answers: [200, 500, 200, 404].map((status) => expect.stringContaining(`answer ${status}`)),
        logged: ['Error: Note 9 not found'],
      });
      await migrateIn(sandbox, '--route', 'GET /notes/[id]', '--route', 'GET /caught/:id');
      expect(sandbox.read('notes.ts')).toContain("code: 'note_not_found'");
      expect(sandbox.read('app/notes/[id]/route.ts')).toContain('throw toHttpError(note.error)');
      expect(sandbox.read('app/caught/[id]/route.ts')).toContain('{ error: note.error.message }, { status: 404 }');
      expect(answersOf(sandbox)).toEqual(before);
    },
  ));
