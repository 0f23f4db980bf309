import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLEAN, configWith, findingsOf, inProject } from '../support/command.js';
import { gitIn } from '../support/git.js';
import { runCli } from '../support/in-process.js';

const git = (sandbox, ...args) => gitIn(sandbox.directory, ...args);

function commit(sandbox) {
  git(sandbox, 'add', '.');
  git(sandbox, 'commit', '--quiet', '--allow-empty', '--message', 'Change');
}

function inRepository(files, use, options = {}) {
  return inProject({ '.gitignore': 'node_modules\ndist\n', ...files }, options, (sandbox) => {
    git(sandbox, 'init', '--quiet', '--initial-branch', 'main');
    commit(sandbox);
    return use(sandbox);
  });
}

/** Writes some files, and deletes those whose text is null. */
function edit(sandbox, files) {
  for (const [name, text] of Object.entries(files)) {
    if (text === null) fs.rmSync(sandbox.path(name));
    else sandbox.write({ [name]: text });
  }
}

const check = (sandbox, ...args) => runCli(sandbox.directory, ['check', ...args]);
const found = async (sandbox, ...args) =>
  findingsOf(await check(sandbox, '--format', 'json', ...args), sandbox.directory).sort();

async function lintedSince(sandbox) {
  const { stdout } = await check(sandbox, '--format', 'json', '--since', 'HEAD');
  return JSON.parse(stdout)
    .map(({ filePath }) => path.relative(sandbox.directory, filePath))
    .sort();
}

const swallow = (name, call = 'work()') =>
  `export function ${name}(work: (size?: number) => void) {\n  try {\n    ${call};\n  } catch {}\n}\n`;
const OUTCOME = `type Outcome = { ok: true; value: number } | { ok: false; error: 'full' };\n`;
const RETURNS_RESULT = `${OUTCOME}export function save(): Outcome { return { ok: true, value: 1 }; }\n`;
const RETURNS_NOTHING = 'export function save(): void {}\n';
const caller = (imports, call) => `${imports}\nexport function note() {\n  ${call};\n}\n`;
const NOT_FOUND = 'export class NoteNotFound extends Error {}\n';
const catching = (imports, call) => `import { NoteNotFound } from './errors'; ${imports}
export function title(store: Store) {
  try { return ${call}; } catch (error) {
    if (error instanceof NoteNotFound) return 'none';
    throw error;
  }
}
`;
const THROWING = `import { NoteNotFound } from './errors';\n`;

/** Each: the files at the base, the change, and the findings that it brings. */
const BRINGS_FINDINGS = {
  'a new file': [{}, { 'a.ts': swallow('run') }, ['a.ts:4 no-swallowed-error']],
  'a copy of an old fault': [
    { 'a.ts': swallow('run') },
    { 'a.ts': swallow('copy') + swallow('run') },
    ['a.ts:4 no-swallowed-error'],
  ],
  'one fault mended and another made': [
    { 'a.ts': swallow('run') },
    { 'a.ts': `export function run() {}\n${swallow('resize', 'work(window.innerWidth * 2)')}` },
    ['a.ts:5 no-swallowed-error'],
  ],
  'a comment that no longer turns a rule off': [
    { 'a.ts': `/* eslint-disable error-policy/no-swallowed-error */\n${swallow('run')}` },
    { 'a.ts': swallow('run') },
    ['a.ts:4 no-swallowed-error'],
  ],
  'a Result that an old caller drops': [
    { 'save.ts': RETURNS_NOTHING, 'note.ts': caller(`import { save } from './save';`, 'save()') + swallow('old') },
    { 'save.ts': RETURNS_RESULT },
    ['note.ts:3 must-use-result'],
  ],
  'the same through a barrel, a new name and an inferred type': [
    {
      'save.ts': RETURNS_NOTHING,
      'index.ts': `export * from './save';\n`,
      'api.ts': `export { save as put } from './index';\n`,
      'keep.ts': `import * as api from './api';\nexport default function () {\n  const saved = api.put();\n  return saved;\n}\n`,
      'note.ts': caller(`import keep from './keep';`, 'keep()'),
    },
    { 'save.ts': RETURNS_RESULT },
    ['note.ts:3 must-use-result'],
  ],
  'the same through import()': [
    {
      'save.ts': RETURNS_NOTHING,
      'note.ts': `export async function note() {\n  const { save } = await import('./save');\n  save();\n}\n`,
    },
    { 'save.ts': RETURNS_RESULT },
    ['note.ts:3 must-use-result'],
  ],
  'the same for a method of an object that is handed along': [
    {
      'store.ts': `export class Store { save() {} }\n`,
      'context.ts': `import { Store } from './store';\nexport const context = { store: new Store() };\n`,
      'note.ts': caller(`import { context } from './context';`, 'context.store.save()'),
    },
    { 'store.ts': `${OUTCOME}export class Store { save(): Outcome { return { ok: true, value: 1 }; } }\n` },
    ['note.ts:3 must-use-result'],
  ],
  'the same for a global': [
    { 'globals.d.ts': 'declare function save(): void;\n', 'note.ts': caller('', 'save()') },
    { 'globals.d.ts': `${OUTCOME}declare function save(): Outcome;\n` },
    ['note.ts:3 must-use-result'],
  ],
  'a guard that no longer narrows what is returned': [
    {
      'save.ts': RETURNS_RESULT,
      'keep.ts': `import { save } from './save';\nexport function keep() {\n  const saved = save();\n  if (!saved.ok) throw new Error();\n  return saved;\n}\n`,
      'note.ts': caller(`import { keep } from './keep';`, 'keep()'),
    },
    {
      'keep.ts': `import { save } from './save';\nexport function keep() {\n  const saved = save();\n  return saved;\n}\n`,
    },
    ['note.ts:3 must-use-result'],
  ],
  'a member that an old switch lacks': [
    {
      'sizes.ts': `export const SIZES = { small: () => 1 };\nexport type Size = keyof typeof SIZES | 'none';\n`,
      'show.ts': `import type { Size } from './sizes';\nexport function show(size: Size) {\n  switch (size) { case 'small': alert(1); break; case 'none': alert(0); }\n}\n`,
    },
    {
      'sizes.ts': `export const SIZES = { small: () => 1, large: () => 2 };\nexport type Size = keyof typeof SIZES | 'none';\n`,
    },
    ['show.ts:3 no-unhandled-case'],
  ],
  'a tag that gives a class a kind': [
    {
      'errors.ts': 'export class Nope extends Error {}\n',
      'a.ts': caller(`import { Nope } from './errors';`, 'throw new Nope()'),
    },
    { 'errors.ts': '/** @errorKind outcome */\nexport class Nope extends Error {}\n' },
    ['a.ts:3 no-throw-expected'],
  ],
  'a handler that gives a class a status': [
    {
      'errors.ts': 'export class Nope extends Error {}\n',
      'a.ts': caller(`import { Nope } from './errors';`, 'throw new Nope()'),
    },
    {
      'route.ts': `import { Nope } from './errors';
export async function GET(request: Request): Promise<Response> {
  try { return new Response(await request.text()); } catch (error) {
    if (error instanceof Nope) return new Response('No', { status: 409 });
    throw error;
  }
}\n`,
    },
    ['a.ts:3 no-throw-expected'],
  ],
  'a throw two calls below an old catch': [
    {
      'errors.ts': NOT_FOUND,
      'read.ts': `export function read(): string { return JSON.parse('1'); }\n`,
      'load.ts': `import { read } from './read';\nexport type Store = 1;\nexport function load(): string { return read(); }\n`,
      'title.ts': catching(`import { load, type Store } from './load';`, 'load()'),
    },
    { 'read.ts': `${THROWING}export function read(): string { throw new NoteNotFound(); }\n` },
    ['read.ts:2 no-throw-expected', 'title.ts:3 no-throw-for-control-flow'],
  ],
  ...Object.fromEntries(
    Object.entries({ 'that a class implements': 'implements Store', 'that a class only fits': '' }).map(
      ([name, clause]) => {
        const store = (code) =>
          `${THROWING}import type { Store } from './store';\nexport class Disk ${clause} { read(): string { ${code}; } }\n`;
        const files = {
          'errors.ts': NOT_FOUND,
          'store.ts': 'export interface Store { read(): string }\n',
          'disk.ts': store(`return JSON.parse('1')`),
          'title.ts': catching(`import type { Store } from './store';`, 'store.read()'),
        };
        const findings = ['disk.ts:3 no-throw-expected', 'title.ts:3 no-throw-for-control-flow'];
        return [
          `a throw behind an interface ${name}`,
          [files, { 'disk.ts': store('throw new NoteNotFound()') }, findings],
        ];
      },
    ),
  ),
  'a function that is no longer a boundary': [
    {
      'tick.ts': `${NOT_FOUND}export function tick() { throw new NoteNotFound(); }\n`,
      'main.ts': `import { tick } from './tick';\nsetInterval(tick, 10);\n`,
    },
    { 'main.ts': null },
    ['tick.ts:2 no-throw-expected'],
  ],
};

const BRINGS_NOTHING = {
  'lines that have moved down': { 'a.ts': `// A heading.\n\n${swallow('run')}` },
  'another layout': { 'a.ts': swallow('run').replaceAll('\n', '\r\n').replaceAll('  ', '\t').replaceAll(';', '') },
  'an edit inside the old fault': { 'a.ts': swallow('run', 'work(1);\n    work(2);\n    work(3)') },
  'a renamed function': { 'a.ts': swallow('start') },
  'a renamed file': { 'a.ts': null, 'lib/b.ts': swallow('run') },
  'a renamed file that is edited too': { 'a.ts': null, 'b.ts': swallow('run', 'work(1);\n    work(2)') },
  'a function that moves to another file': { 'a.ts': CLEAN, 'other.ts': CLEAN + swallow('run') },
  'a new policy': { 'eslint.config.js': configWith({ preset: 'strict' }) },
};

describe('reports', () => {
  test.each(Object.entries(BRINGS_FINDINGS))('%s', (_name, [files, change, findings]) =>
    inRepository(
      { 'old.ts': swallow('old'), ...files },
      async (sandbox) => {
        edit(sandbox, change);
        expect(await found(sandbox, '--since', 'HEAD')).toEqual(findings);
      },
      { compilerOptions: { lib: ['es2022', 'dom'] } },
    ),
  );
});

describe('is silent on', () => {
  test.each(Object.entries(BRINGS_NOTHING))('%s', (_name, change) =>
    inRepository({ 'a.ts': swallow('run'), 'other.ts': CLEAN }, async (sandbox) => {
      edit(sandbox, change);
      expect(await found(sandbox)).toHaveLength(1);
      expect(await check(sandbox, '--since', 'HEAD')).toEqual({ status: 0, stdout: '', stderr: '' });
    }),
  );
});

test("compares under the project's own config, where a file has become a folder", () =>
  inRepository(
    {
      'eslint.config.js': configWith({ adapters: ['infra/**'] }),
      'save/index.ts': RETURNS_NOTHING,
      'note.ts': caller(`import { save } from './save';`, 'save()') + swallow('old'),
    },
    async (sandbox) => {
      edit(sandbox, { 'save/index.ts': null, 'save.ts': RETURNS_RESULT, 'infra/a.ts': swallow('run') });
      expect(await found(sandbox, '--since', 'HEAD')).toEqual(['note.ts:3 must-use-result']);
    },
  ));

test('lints only the files that the change can affect', () =>
  inRepository(
    {
      'save.ts': `export function save(): void {}\nexport function load(): void {}\n`,
      'saves.ts': `import { save } from './save';\nexport const router = { route: Object.create(() => { save(); }) };\n`,
      'loads.ts': caller(`import { load } from './save';`, 'load()'),
      'client.ts': caller(`import { router } from './saves';`, 'router.route()'),
    },
    async (sandbox) => {
      expect(await lintedSince(sandbox)).toEqual([]);
      edit(sandbox, {
        'save.ts': `export function save(): void { JSON.parse('1'); }\nexport function load(): void {}\n`,
      });
      expect(await lintedSince(sandbox)).toEqual(['save.ts', 'saves.ts']);
    },
  ));

describe('in a workspace', () => {
  const tsconfig = JSON.stringify({
    compilerOptions: { strict: true, module: 'preserve', lib: ['es2022'], types: [] },
    include: ['src'],
  });
  const inWorkspace = (entry, use) =>
    inRepository(
      {
        'package.json': JSON.stringify({ workspaces: ['packages/*'] }),
        'tsconfig.json': '{ "files": [] }',
        'packages/store/package.json': JSON.stringify({ name: 'store', types: entry }),
        'packages/store/tsconfig.json': tsconfig,
        'packages/store/src/index.ts': RETURNS_NOTHING,
        'packages/store/src/run.ts': swallow('run'),
        'packages/app/package.json': JSON.stringify({ name: 'app' }),
        'packages/app/tsconfig.json': tsconfig,
        'packages/app/src/note.ts': caller(`import { save } from 'store';`, 'save()') + swallow('old', 'work(1)'),
      },
      (sandbox) => {
        fs.symlinkSync(sandbox.path('packages/store'), sandbox.path('node_modules/store'), 'junction');
        return use(sandbox);
      },
    );

  test.each(['src/index.ts', 'dist/index.d.ts'])('follows a change into a package that imports %s', (entry) =>
    inWorkspace(entry, async (sandbox) => {
      edit(sandbox, {
        'packages/store/src/index.ts': RETURNS_RESULT,
        'packages/store/dist/index.d.ts': `${OUTCOME}export declare function save(): Outcome;\nexport {};\n`,
      });
      expect(await found(sandbox, '--since', 'HEAD')).toEqual(['packages/app/src/note.ts:3 must-use-result']);
      const folder = sandbox.path('packages/app');
      const inPackage = await runCli(folder, ['check', '--format', 'json', '--since', 'HEAD']);
      expect(findingsOf(inPackage, folder)).toEqual(['src/note.ts:3 must-use-result']);
    }),
  );

  test('leaves another package alone where the types show that the change does not reach it', () =>
    inWorkspace('src/index.ts', async (sandbox) => {
      const store = (size, body) => `export const sizes = { small: [1].map(() => ${size}) };
export class Cache { clear() { ${body} } }
export function save(): void { new Map<string, Cache>().clear(); }\n`;
      edit(sandbox, {
        'packages/store/src/index.ts': store('1 + 1', ''),
        'packages/app/src/size.ts': `import { sizes } from 'store';\nexport const size = sizes.small;\n`,
      });
      commit(sandbox);
      edit(sandbox, { 'packages/store/src/index.ts': store('2 * 2', `JSON.parse('1');`) });
      expect(await lintedSince(sandbox)).toEqual(['packages/store/src/index.ts']);
      edit(sandbox, { 'packages/store/src/index.ts': store(`'two'`, '') });
      expect(await lintedSince(sandbox)).toEqual(['packages/app/src/size.ts', 'packages/store/src/index.ts']);
    }));

  test('is silent on a file that moves to another package, and on a renamed package', () =>
    inWorkspace('src/index.ts', async (sandbox) => {
      git(sandbox, 'mv', 'packages/store/src/run.ts', 'packages/app/src/run.ts');
      expect(await found(sandbox, '--since', 'HEAD')).toEqual([]);
      git(sandbox, 'mv', 'packages/app', 'packages/web');
      expect(await found(sandbox)).toHaveLength(2);
      expect(await found(sandbox, '--since', 'HEAD')).toEqual([]);
    }));
});

test('starts where the branch left the ref, and changes neither the working tree nor the index', () =>
  inRepository({ 'a.ts': swallow('run'), 'b.ts': CLEAN }, async (sandbox) => {
    git(sandbox, 'branch', 'feature');
    edit(sandbox, { 'a.ts': CLEAN });
    commit(sandbox);
    git(sandbox, 'switch', '--quiet', 'feature');
    edit(sandbox, { 'committed.ts': swallow('one', 'work(1)') });
    commit(sandbox);
    edit(sandbox, { 'staged.ts': swallow('two', 'work(2)') });
    git(sandbox, 'add', 'staged.ts');
    fs.utimesSync(sandbox.path('a.ts'), 0, 0);
    const state = () => [
      fs.readFileSync(sandbox.path('.git/index')),
      fs.readdirSync(sandbox.directory, { recursive: false }),
    ];
    const before = state();
    expect(await found(sandbox, '--since', 'main')).toEqual([
      'committed.ts:4 no-swallowed-error',
      'staged.ts:4 no-swallowed-error',
    ]);
    expect(state()).toEqual(before);
  }));

test('prints annotations for GitHub, in which a name stays text', () =>
  inRepository({ 'a.ts': CLEAN }, async (sandbox) => {
    edit(sandbox, { 'b,c::d%.ts': swallow('run') });
    const { status, stdout, stderr } = await check(sandbox, '--since', 'HEAD', '--format', 'github');
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^::error file=b%2Cc%3A%3Ad%25\.ts,line=4,endLine=4,col=5,endColumn=10,title=error-policy\/no-swallowed-error::\w.*\n$/,
    );
    expect(stderr).toMatch(/^New since HEAD, by rule\n {2}1 {2}error-policy\/no-swallowed-error/);
  }));

describe('says what to do', () => {
  async function expectRefusal(folder, ref, message, env) {
    const { status, stderr } = await runCli(folder, ['check', '--since', ref], env);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
  }

  test('with no Git, no repository or no commit', () =>
    inProject({ 'a.ts': CLEAN }, {}, async (sandbox) => {
      await expectRefusal(sandbox.directory, 'main', /no "git" on the PATH\. Install it/, { PATH: sandbox.directory });
      await expectRefusal(sandbox.directory, 'main', /needs a Git repository/);
      git(sandbox, 'init', '--quiet');
      await expectRefusal(sandbox.directory, 'main', /no commit yet/);
    }));

  test('with an unknown ref, a shallow clone or --fix', () =>
    inRepository({ 'a.ts': CLEAN }, async (sandbox) => {
      await expectRefusal(sandbox.directory, 'nope', /no branch, tag or commit "nope"/);
      await expectRefusal(sandbox.directory, '--output=x', /no branch, tag or commit/);
      expect((await check(sandbox, '--since', 'HEAD', '--fix')).stderr).toMatch(/cannot be used with option '--fix'/);
      git(sandbox, 'switch', '--quiet', '--create', 'feature');
      commit(sandbox);
      git(sandbox, 'clone', '--quiet', '--depth=1', '--no-single-branch', `file://${sandbox.directory}`, 'shallow');
      await expectRefusal(
        sandbox.path('shallow'),
        'HEAD~1',
        /shallow clone, and it does not have "HEAD~1".*fetch-depth: 0/,
      );
      await expectRefusal(sandbox.path('shallow'), 'origin/main', /shallow clone, and it ends before.*--unshallow/);
      await expectRefusal(sandbox.path('shallow'), 'main', /Did you mean --since origin\/main\?/);
    }));
});
