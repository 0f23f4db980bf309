import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import parser from '@typescript-eslint/parser';
import { Linter } from 'eslint';
import { describe, expect, test } from 'vitest';
import errorPolicy, { definePolicy } from '../src/index.js';
import { inSandbox, repository } from './support/sandbox.js';

function runScript(type, script) {
  return JSON.parse(execFileSync(process.execPath, [`--input-type=${type}`, '-e', script], { cwd: repository }));
}

describe('a wrong policy fails at once, and says what was meant', () => {
  test.each([
    [{ boundarys: [] }, 'policy has an unknown key "boundarys". Did you mean "boundaries"?'],
    [{ preset: 'recomended' }, 'policy.preset cannot be "recomended". Did you mean "recommended"?'],
    [{ errors: { infra: [] } }, 'policy.errors has an unknown key "infra". Did you mean "infrastructure"?'],
    [{ errors: { bug: 'Oops' } }, 'policy.errors.bug must be an array, not "Oops".'],
    [{ errors: { bug: [TypeError] } }, "policy.errors.bug[0] must be a class's name in quotes"],
    [
      { errors: { bug: [{ from: 'pakage', name: 'A' }] } },
      'policy.errors.bug[0].from cannot be "pakage". Did you mean "package"?',
    ],
    [{ errors: { bug: [{ from: 'package', name: 'A' }] } }, 'policy.errors.bug[0] needs the key "package".'],
    [{ errors: { bug: [{ from: 'file', nme: 'A' }] } }, 'unknown key "nme". Did you mean "name"?'],
    [{ errors: { bug: ['A'], outcome: ['A'] } }, 'lists "A" as both "outcome" and "bug"'],
    [{ infer: 'no' }, 'policy.infer must be true or false'],
    [{ autofix: 'splt' }, 'Did you mean "split"?'],
    [{ result: 'neverthow' }, 'Did you mean "neverthrow"?'],
    [{ result: { from: './r.ts', type: 'R', ok: 'ok' } }, 'policy.result needs the key "err".'],
    [{ files: 'src/**' }, 'policy.files must be an array'],
    [{ constructor: 1 }, 'unknown key "constructor"'],
    [null, 'policy must be an object, not null.'],
  ])('%j', (policy, message) => {
    expect(() => definePolicy(policy)).toThrow(message);
  });

  test('so do settings that are written by hand', () => {
    const config = [
      {
        plugins: { 'error-policy': errorPolicy },
        rules: { 'error-policy/no-throw': 2 },
        settings: { 'error-policy': { adaptors: [] } },
      },
    ];
    expect(() => new Linter().verify('', config)).toThrow(
      `settings['error-policy'] has an unknown key "adaptors". Did you mean "adapters"?`,
    );
  });
});

test('a policy is stored as plain JSON, apart from the object that it was given as', () => {
  const policy = { errors: { outcome: ['A'] }, infer: undefined };
  const [{ settings }] = definePolicy({ preset: 'strict', ...policy });
  policy.errors.outcome.push('B');
  expect(settings).toStrictEqual({ 'error-policy': { errors: { outcome: ['A'] } } });
});

test.each([
  ["ESLint's own parser", {}],
  ["typescript-eslint's, with no project", { files: ['**/*.ts'], languageOptions: { parser } }],
])('a file with no types gets one error that says how to get them: %s', (_name, parsing) => {
  const messages = new Linter().verify('try { f(); } catch {}', [parsing, ...errorPolicy.configs.strict], 'file.ts');
  expect(messages).toMatchObject([{ severity: 2, message: expect.stringContaining('errorPolicy.configs.parser') }]);
});

test('the package loads through require', () => {
  const script = `
    const plugin = require('eslint-plugin-error-policy');
    console.log(JSON.stringify([typeof plugin.definePolicy, plugin.configs === plugin.default.configs]));`;
  expect(runScript('commonjs', script)).toEqual(['function', true]);
});

/** The files of the command line, and of its libraries, that an import makes the engine compile. */
function commandLineFilesLoadedBy(specifier) {
  const script = `
    import { Session } from 'node:inspector';
    await import('${specifier}');
    const [session, urls] = [new Session(), []];
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
    session.post('Debugger.enable');
    console.log(JSON.stringify(urls));`;
  return runScript('module', script).filter((url) =>
    /\/(dist\/(cli\/|command)|node_modules\/(commander|diff|yocto-spinner))\//.test(url),
  );
}

test('the plugin loads nothing of the command line', () => {
  const commands = fs.readdirSync(path.join(repository, 'dist')).find((name) => /^commands-.*js$/.test(name));
  expect(commandLineFilesLoadedBy(`./dist/${commands}`).join()).toMatch(/node_modules\/commander\//);
  expect(commandLineFilesLoadedBy('eslint-plugin-error-policy')).toEqual([]);
});

test('a config file that appears in an editor moves the root of the globs', () => {
  const files = {
    'app/jobs/nightly.ts': 'export function run(work: () => void) { try { work(); } catch (e) { console.error(e); } }',
  };
  return inSandbox(files, {}, (sandbox) => {
    const lint = () => sandbox.lint('app/jobs/nightly.ts', { policy: { boundaries: ['jobs/**'] } });
    expect(lint()).toMatchObject([{ messageId: 'catchAll' }]);
    sandbox.write({ 'app/eslint.config.js': 'export default [];' });
    expect(lint()).toEqual([]);
  });
});

test('code that does not compile gets no crash and no guess', () => {
  const code = `
    import { gone, Missing, type Result } from 'nowhere';
    class Loop extends Loop {}
    const self = self.next(self);
    export async function run(x, y: any): Result<1> {
      try { gone(); y.z(); await x; if (x) throw new Missing(); throw new Loop(); } catch (e) { if (e instanceof Missing) return nothing; throw e; }
      switch (x) { case gone: break; }
      const { data } = y();
      return data!.value as Missing;
    }`;
  return inSandbox({ 'broken.ts': code }, { compilerOptions: { strict: false } }, (sandbox) => {
    expect(sandbox.lint('broken.ts')).toEqual([]);
    expect(sandbox.lint('broken.ts', { policy: { preset: 'no-exceptions' } }).map(({ ruleId }) => ruleId)).toEqual(
      Array(3).fill('error-policy/no-throw'),
    );
  });
});

describe('the setting `error-policy/edits`', () => {
  const CODE = `class ItemNotFound extends Error {}
function price(sku: string) { if (!sku) throw new ItemNotFound(); return 3; }
export function quote() { try { return price('a'); } catch (e) { if (e instanceof ItemNotFound) return 0; throw e; } }
export async function send() { try { await fetch('/a', { method: 'POST' }); } catch (e) { console.error(e); } }
`;
  const editsUnder = (edits) =>
    inSandbox({ 'a.ts': CODE }, {}, (sandbox) => {
      const config = [...sandbox.configFor('a.ts', {}, {}), { settings: { 'error-policy/edits': edits } }];
      const messages = new Linter({ cwd: sandbox.directory }).verify(CODE, config, sandbox.path('a.ts'));
      return [messages.length > 0, messages.some(({ fix }) => fix), messages.some(({ suggestions }) => suggestions)];
    });

  test.each([
    [undefined, [true, true, true]],
    ['fixes', [true, true, false]],
    ['none', [true, false, false]],
  ])('%s gives findings, fixes and suggestions: %j', async (edits, expected) => {
    expect(await editsUnder(edits)).toEqual(expected);
  });

  test('names its values when it has another', async () => {
    await expect(editsUnder('some')).rejects.toThrow('is "some"; it must be one of: all, fixes, none');
  });
});
