import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { inSandbox, repository } from '../../support/sandbox.js';
import { compiled, migrateIn, SERVER } from './support.js';

const SOURCES = {
  'notes.ts': dedent`
    export class NoteNotFound extends Error {}

    const titles = new Map([['1', 'Shopping']]);

    export function titleOf(id: string): string {
      const title = titles.get(id);
      if (!title) throw new Error(\`Title \${id} not found\`);
      return title;
    }

    export class Notes {
      async get(id: string): Promise<{ id: string }> {
        if (id === 'down') throw new Error('connect ECONNREFUSED');
        if (id === 'none') throw new NoteNotFound('No such note');
        return { id };
      }

      async remove(id: string): Promise<void> {
        if (id === 'none') throw new NoteNotFound('Nothing to remove');
      }
    }
  `,
  'page.ts': dedent`
    import { NoteNotFound, Notes, titleOf } from './notes.js';

    export async function show(notes: Notes, id: string) {
      try {
        const note = await notes.get(id);
        await notes.remove(id);
        return note.id;
      } catch (error) {
        if (error instanceof NoteNotFound) return 'missing';
        throw error;
      }
    }

    export const heading = { text: '' };
    export const load = () => void (heading.text = titleOf('1'));
    export const start = () => show(new Notes(), '1');
  `,
};

const withExpect = (imports, mock) => ({
  'notes.test.ts': dedent`
    ${imports}
    import { NoteNotFound, Notes, titleOf } from './notes.js';
    import { show } from './page.js';

    test('failures', async () => {
      await expect(new Notes().get('none')).rejects.toThrow(NoteNotFound);
      await expect(async () => await new Notes().remove('none')).rejects.toThrow('Nothing to');
      await expect(new Notes().get('none')).rejects.toMatchObject({ message: 'No such note' });
      expect(() => titleOf('9')).toThrow(/not found/);
    });

    test('an outage', async () => {
      await expect(new Notes().get('down')).rejects.toThrow('ECONNREFUSED');
    });

    test('a spy', async () => {
      const notes = new Notes();
      const get = ${mock}.spyOn(notes, 'get').mockResolvedValueOnce({ id: 'mocked' });
      get.mockRejectedValueOnce(new NoteNotFound()).mockRejectedValueOnce(new Error('down'));
      expect(await show(notes, '1')).toBe('mocked');
      expect(await show(notes, '1')).toBe('missing');
      await expect(show(notes, '1')).rejects.toThrow('down');
      expect(notes.get).toHaveBeenCalledTimes(3);
    });

    test('a fake', async () => {
      const notes = { get: ${mock}.fn(async (id: string) => ({ id })), remove: ${mock}.fn() };
      expect(await show(notes as unknown as Notes, '2')).toBe('2');
    });
  `,
  'page.test.ts': dedent`
    ${imports}
    import { titleOf } from './notes.js';
    import { heading, load } from './page.js';

    ${mock}.mock('./notes.js', () => ({ titleOf: ${mock}.fn() }));

    test('a mocked module', () => {
      ${mock}.mocked(titleOf).mockReturnValue('Mocked');
      load();
      expect(heading.text).toBe('Mocked');
    });
  `,
});

const RUNNERS = {
  Vitest: {
    tests: withExpect("import { expect, test, vi } from 'vitest';", 'vi'),
    command: () => [
      path.join(repository, 'node_modules/vitest/vitest.mjs'),
      'run',
      '--maxWorkers=1',
      '--testTimeout=300000',
    ],
    written: [
      'expect(result.isErr() && result.error).toBeInstanceOf(NoteNotFound)',
      ".mockResolvedValueOnce(ok({ id: 'mocked' }))",
    ],
  },
  Jest: {
    tests: withExpect("import { expect, jest, test } from '@jest/globals';", 'jest'),
    command: () => {
      const transform = {
        '\\.ts$': [
          'ts-jest',
          { diagnostics: false, tsconfig: { isolatedModules: true, module: 'commonjs', target: 'es2022' } },
        ],
      };
      const config = { transform, moduleNameMapper: { '^(\\..*)\\.js$': '$1' }, testTimeout: 300_000 };
      return ['node_modules/jest/bin/jest.js', '--runInBand', '--config', JSON.stringify(config)];
    },
    written: [
      ".mockResolvedValueOnce(err(new NoteNotFound())).mockRejectedValueOnce(new Error('down'))",
      'jest.fn().mockImplementation(async () => ok(undefined))',
    ],
  },
  'node:test': {
    tests: {
      'notes.test.ts': dedent`
        import assert from 'node:assert/strict';
        import { test } from 'node:test';
        import { NoteNotFound, Notes, titleOf } from './notes.js';
        import { show } from './page.js';

        test('failures', async () => {
          await assert.rejects(new Notes().get('none'), NoteNotFound);
          await assert.rejects(() => new Notes().remove('none'), { message: 'Nothing to remove' });
          assert.throws(() => titleOf('9'), /not found/);
          await assert.rejects(new Notes().get('down'), /ECONNREFUSED/);
        });

        test('a mock', async (t) => {
          const notes = new Notes();
          t.mock.method(notes, 'get', async (id: string) => {
            if (id === '2') throw new NoteNotFound();
            return { id: 'mocked' };
          });
          assert.equal(await show(notes, '1'), 'mocked');
          assert.equal(await show(notes, '2'), 'missing');
        });
      `,
    },
    command: (sandbox) => ['--test', `${compiled(sandbox, 'commonjs')}/notes.test.js`],
    written: ['assert.ok(result.error instanceof NoteNotFound)', "if (id === '2') return err(new NoteNotFound());"],
  },
};

describe.each(Object.entries(RUNNERS))('%s', (_name, { tests, command, written }) => {
  const run = (sandbox) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, command(sandbox), {
      cwd: sandbox.directory,
      env: { PATH: process.env.PATH },
      encoding: 'utf8',
    });
    return status === 0 ? 'passes' : stdout + stderr;
  };

  test('asserts on the value, and its mocks give Results', () =>
    inSandbox({ ...SOURCES, ...tests }, { ...SERVER, dependencies: ['neverthrow', 'ts-jest'] }, async (sandbox) => {
      expect(run(sandbox)).toBe('passes');
      const { left } = await migrateIn(sandbox);
      expect(left).toEqual([]);
      const code = sandbox.read('notes.test.ts');
      for (const text of written) expect(code).toContain(text);
      expect(code).not.toContain('orThrow');
      expect(run(sandbox)).toBe('passes');
      // The new assertions are no weaker: they fail once the function stops failing.
      sandbox.write({ 'notes.ts': sandbox.read('notes.ts').replace("id === 'none'", "id === 'other'") });
      expect(run(sandbox)).not.toBe('passes');
    }));
});

test('a test that lies in no tsconfig is migrated too', () => {
  const { tests } = RUNNERS['node:test'];
  const tsconfig = JSON.stringify({
    compilerOptions: { strict: true, module: 'nodenext', skipLibCheck: true, types: ['node'] },
    exclude: ['*.test.ts'],
  });
  return inSandbox({ ...SOURCES, ...tests, 'tsconfig.json': tsconfig }, SERVER, async (sandbox) => {
    expect((await migrateIn(sandbox)).left).toEqual([]);
    expect(sandbox.read('notes.test.ts')).toContain('assert.ok(result.isErr())');
  });
});

test('a mock that may give nothing keeps its function as it is', () => {
  const automatic = "import { vi } from 'vitest';\nimport './page.js';\nvi.mock('./notes.js');\n";
  return inSandbox({ ...SOURCES, 'page.test.ts': automatic }, SERVER, async (sandbox) => {
    expect((await migrateIn(sandbox)).left.map(({ refusal }) => refusal)).toEqual(Array(3).fill('mock-not-rewritten'));
  });
});
