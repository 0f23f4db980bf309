import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { linkPackages } from '../../scripts/example-copy.mjs';
import { installFixturePackages } from '../support/fixture-packages.js';
import { COMPILER_OPTIONS, inSandbox } from '../support/sandbox.js';

const require = createRequire(path.join(installFixturePackages(import.meta.dirname), 'package.json'));
const { createMessageConnection, StreamMessageReader, StreamMessageWriter } = require('vscode-jsonrpc/node');

const FILES = {
  'eslint.config.js': `import errorPolicy from 'eslint-plugin-error-policy';\nexport default [errorPolicy.configs.parser, ...errorPolicy.configs.recommended];\n`,
  'package.json': JSON.stringify({ type: 'module', dependencies: { neverthrow: '*' } }),
  'tsconfig.json': JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
  'seats.ts': `import { ok, type Result } from 'neverthrow';

class SeatTakenError extends Error {}

export function book(seat: string): Result<string, SeatTakenError> {
  if (seat === '1A') throw new SeatTakenError(seat);
  return ok(seat);
}
export const first = book('2B').match(String, (error) => error.message);
`,
  'notes.ts': `export class NoteNotFound extends Error {}

export async function getNote(id: string): Promise<string> {
  await Promise.resolve();
  if (id === 'gone') throw new NoteNotFound(id);
  return id;
}
`,
  'titles.ts': `import { getNote } from './notes.js';

export async function getTitle(id: string): Promise<string> {
  const note = await getNote(id);
  return note.toUpperCase();
}
`,
  'route.ts': `import { getTitle } from './titles.js';

/** @errorBoundary */
export async function GET(id: string): Promise<{ title: string }> {
  return { title: await getTitle(id) };
}
`,
  'page.ts': `import { NoteNotFound } from './notes.js';
import { getTitle } from './titles.js';

export async function showTitle(id: string): Promise<string> {
  try {
    return await getTitle(id);
  } catch (error) {
    if (error instanceof NoteNotFound) return 'No such note';
    throw error;
  }
}
`,
  'callee.ts': 'export function save(): void {}\n',
  'caller.ts': `import { save } from './callee.js';\n\nexport function run(): void {\n  save();\n}\n`,
};

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'error-policy-editor-')));
const uriOf = (name) => pathToFileURL(path.join(folder, name)).href;
const texts = new Map(Object.entries(FILES));
let server = undefined;
let connection = undefined;
let version = 1;

beforeAll(async () => {
  for (const [name, text] of texts) fs.writeFileSync(path.join(folder, name), text);
  linkPackages(folder, ['eslint', 'typescript', 'neverthrow']);
  const script = require.resolve('vscode-langservers-extracted/bin/vscode-eslint-language-server');
  // No editor sets CI, and with it set the parser does not keep the unsaved text of other files.
  server = spawn(process.execPath, [script, '--stdio'], { cwd: folder, env: { ...process.env, CI: undefined } });
  connection = createMessageConnection(new StreamMessageReader(server.stdout), new StreamMessageWriter(server.stdin));
  const workspaceFolder = { uri: uriOf(''), name: 'project' };
  const settings = {
    validate: 'on',
    run: 'onType',
    nodePath: null,
    experimental: {},
    problems: {},
    rulesCustomizations: [],
    codeAction: { disableRuleComment: { enable: false }, showDocumentation: { enable: true } },
    workspaceFolder,
  };
  connection.onRequest('workspace/configuration', ({ items }) => items.map(() => settings));
  connection.onRequest('workspace/applyEdit', async ({ edit }) => {
    for (const [uri, edits] of Object.entries(edit.changes ?? {})) await applyEdits(uri, edits);
    for (const { textDocument, edits } of edit.documentChanges ?? []) await applyEdits(textDocument.uri, edits);
    return { applied: true };
  });
  connection.onRequest(() => null);
  connection.listen();
  const capabilities = { workspace: { configuration: true, applyEdit: true }, textDocument: { diagnostic: {} } };
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: workspaceFolder.uri,
    workspaceFolders: [workspaceFolder],
    capabilities,
  });
  await connection.sendNotification('initialized', {});
});

afterAll(() => {
  connection.dispose();
  server.kill();
  fs.rmSync(folder, { recursive: true });
});

function open(name) {
  return connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri: uriOf(name), languageId: 'typescript', version, text: texts.get(name) },
  });
}

/** Changes a file in the editor, and not on disk. */
function type(name, text) {
  texts.set(name, text);
  return connection.sendNotification('textDocument/didChange', {
    textDocument: { uri: uriOf(name), version: ++version },
    contentChanges: [{ text }],
  });
}

function applyEdits(uri, edits) {
  const name = path.basename(uri);
  let text = texts.get(name);
  const offsetOf = ({ line, character }) =>
    text.split('\n', line).reduce((sum, { length }) => sum + length + 1, 0) + character;
  for (const { range, newText } of edits.toReversed())
    text = text.slice(0, offsetOf(range.start)) + newText + text.slice(offsetOf(range.end));
  return type(name, text);
}

async function squigglesIn(name) {
  return (await connection.sendRequest('textDocument/diagnostic', { textDocument: { uri: uriOf(name) } })).items;
}

async function chooseAction(name, squiggle, title) {
  const request = { textDocument: { uri: uriOf(name) }, range: squiggle.range, context: { diagnostics: [squiggle] } };
  const actions = await connection.sendRequest('textDocument/codeAction', request);
  await connection.sendRequest(
    'workspace/executeCommand',
    actions.find((action) => action.title.includes(title)).command,
  );
}

test('a squiggle has its range and its docs, and the quick fix clears it', async () => {
  await open('seats.ts');
  const [squiggle, ...others] = await squigglesIn('seats.ts');
  expect(others).toEqual([]);
  expect(squiggle).toMatchObject({
    code: 'error-policy/no-throw-expected',
    range: { start: { line: 5, character: 21 }, end: { line: 5, character: 45 } },
    codeDescription: { href: expect.stringMatching(/^file:.*\/docs\/rules\/no-throw-expected\.md$/) },
  });

  await chooseAction('seats.ts', squiggle, 'Fix this');
  expect(texts.get('seats.ts')).toContain(`if (seat === '1A') return err(new SeatTakenError(seat));`);
  expect(await squigglesIn('seats.ts')).toEqual([]);
});

test("a caller's finding follows an unsaved edit to its callee, and a suggestion clears it", async () => {
  await Promise.all([open('caller.ts'), open('callee.ts')]);
  expect(await squigglesIn('caller.ts')).toEqual([]);

  const retype = async (text) => {
    await type('callee.ts', text);
    expect(await squigglesIn('callee.ts')).toEqual([]);
    return squigglesIn('caller.ts');
  };
  const fallible = `import { err, type Result } from 'neverthrow';\nexport const save = (): Result<void, 'full'> => err('full');\n`;
  expect(await retype(fallible)).toMatchObject([{ code: 'error-policy/must-use-result' }]);
  expect(await retype(FILES['callee.ts'])).toEqual([]);

  const [squiggle] = await retype(fallible);
  await chooseAction('caller.ts', squiggle, 'Add a branch');
  expect(texts.get('caller.ts')).toContain('if (result.isErr()) {');
  expect(await squigglesIn('caller.ts')).toEqual([]);
});

test('quick fixes take a throw from an exported function up to its route, one file at a time', async () => {
  const names = ['notes.ts', 'titles.ts', 'page.ts', 'route.ts'];
  for (const name of names) await open(name);
  const filesWithSquiggles = async (rule = '') => {
    const found = [];
    for (const name of names) if ((await squigglesIn(name)).some(({ code }) => code.endsWith(rule))) found.push(name);
    return found;
  };
  const click = async (name, message, title) => {
    expect(await filesWithSquiggles('no-throw-expected')).toEqual([name]);
    const [squiggle, ...others] = await squigglesIn(name);
    expect(others).toEqual([]);
    expect(squiggle).toMatchObject({
      code: 'error-policy/no-throw-expected',
      message: expect.stringContaining(message),
    });
    await chooseAction(name, squiggle, title);
    const project = Object.fromEntries(names.map((each) => [each, texts.get(each)]));
    expect(await inSandbox(project, {}, (sandbox) => sandbox.compilerErrors())).toEqual([]);
  };

  await click('notes.ts', 'Return it in a Result', 'from a new `tryGetNote`');
  await click('titles.ts', 'Call `tryGetNote`', 'from a new `tryGetTitle`');
  await click('page.ts', 'Call `tryGetTitle`', 'turn the catch into a branch');

  expect(await filesWithSquiggles()).toEqual([]);
  expect(texts.get('page.ts')).toContain("if (title.isErr()) return 'No such note';");
  // The route's framework answers a throw, so the route keeps the wrapper.
  expect(texts.get('route.ts')).toBe(FILES['route.ts']);
});
