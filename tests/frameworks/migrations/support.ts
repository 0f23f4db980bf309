import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { runCli } from '../../support/in-process.js';
import { inSandbox } from '../../support/sandbox.js';
import { FRAMEWORKS } from '../project.js';

export const SERVER = { ...FRAMEWORKS, dependencies: ['neverthrow'] };

/** Sends requests to a server on the loopback interface, and logs the status, headers and body of each answer. */
const CLIENT = dedent`
  import { once } from 'node:events';
  import type { Server } from 'node:http';
  import type { AddressInfo } from 'node:net';

  export async function ask(server: Server, paths: string[]) {
    if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening');
    for (const path of paths) {
      const answer = await fetch(\`http://127.0.0.1:\${(server.address() as AddressInfo).port}\${path}\`);
      const headers = [...answer.headers].filter(([name]) => name !== 'date');
      console.log(path, answer.status, JSON.stringify(headers), await answer.text());
    }
    server.close();
    server.closeAllConnections();
  }

  export function log(error: unknown) {
    const { message, cause } = error as Error;
    console.log('logged', (error as Error).constructor.name, message, String(cause));
  }
`;

/** The sources of a sandbox as they are on disk. */
export function sourcesOf(sandbox) {
  const names = fs.readdirSync(sandbox.directory).filter((name) => name.endsWith('.ts'));
  return Object.fromEntries(names.map((name) => [name, sandbox.read(name)]));
}

/** Compiles a sandbox for a program that reads no TypeScript, and gives the folder of the outcome. */
export function compiled(sandbox, type) {
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(sandbox.path(`out/${name}`)), { recursive: true });
    fs.writeFileSync(sandbox.path(`out/${name}`), text);
  };
  write('package.json', JSON.stringify({ type }));
  const options = {
    module: type === 'module' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
  };
  for (const name of sandbox.files.keys())
    if (name.endsWith('.ts')) write(name.replace(/ts$/, 'js'), ts.transpile(sandbox.read(name), options));
  return sandbox.path('out');
}

/** Runs `migrate --write`, and gives its report. */
export async function migrateIn(sandbox, ...args) {
  const { status, stdout, stderr } = await runCli(sandbox.directory, ['migrate', '--write', '--format=json', ...args]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const report = JSON.parse(stdout);
  sandbox.write(Object.fromEntries(report.files.map(({ file }) => [file, sandbox.read(file)])));
  return report;
}

export function inServer(files, use, options = {}) {
  return inSandbox({ 'client.ts': CLIENT, ...files }, { ...SERVER, ...options }, use);
}

/** Migrates a program, and checks that it compiles, prints what it did, and is left alone by a second run. */
export function expectSameAnswers(files, { args = [], statuses, options } = {}) {
  return inServer(
    files,
    async (sandbox) => {
      expect(sandbox.compilerErrors()).toEqual([]);
      const before = await sandbox.run();
      if (statuses)
        expect(before.flatMap((line) => /^\/\S* (\d+)/.exec(line)?.[1] ?? []).map(Number)).toEqual(statuses);
      const report = await migrateIn(sandbox, ...args);
      expect(sandbox.compilerErrors()).toEqual([]);
      expect(await sandbox.run()).toEqual(before);
      expect((await migrateIn(sandbox, ...args)).files).toEqual([]);
      return { report, code: sourcesOf(sandbox) };
    },
    options,
  );
}

/** A service that fails in two expected ways, and with an outage. */
export function notesThrowing(imports, notFound, conflict) {
  return dedent`
    ${imports}

    export async function getNote(id: string): Promise<{ id: string }> {
      if (id === 'down') throw new Error('connect ECONNREFUSED');
      if (id === 'none') throw ${notFound};
      return { id };
    }

    export async function lockNote(id: string) {
      const note = await getNote(id);
      if (id === 'locked') throw ${conflict};
      return { ...note, isLocked: true };
    }
  `;
}

export const PATHS = JSON.stringify([
  '/notes/1',
  '/notes/none',
  '/notes/down',
  '/lock/1',
  '/lock/none',
  '/lock/locked',
]);

export const STATUSES = [200, 404, 500, 200, 404, 409];
