import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { CONVERTED_PARSE, ERRORS, fixCases, guarded, PARSE } from '../../support/rewrite-cases.js';
import { applyFix, inSandbox } from '../../support/sandbox.js';

const CHECK = `if (text === 'bad') throw new InvalidInput('bad input');`;

const LIST_OF = `function listOf<T>(item: T): T[] {
  made++;
  return [item];
}`;

const BREAKS = `function breaks(text: string) {
  try {
    return both(listOf('on'), size(text));
  } catch (e) {
    if (e instanceof InvalidInput) return 0;
    throw e;
  }
}`;

describe('--fix is type-checked', () => {
  fixCases({
    'an edit that would not compile is not made': {
      refusal: 'compiler-error',
      code: dedent`
        ${ERRORS}

        let made = 0;

        ${LIST_OF}

        function size(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
          return 1;
        }

        const both = (a: 'on'[], b: number) => [a, b];

        ${BREAKS}

        const run = breaks;
      `,
    },
    'nor is it where the import is there already': {
      refusal: 'compiler-error',
      code: dedent`
        import { ok } from 'neverthrow';
        ${ERRORS}

        let made = 0;

        ${LIST_OF}

        function size(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
          return 1;
        }

        const both = (a: 'on'[], b: number) => [a, b];

        ${BREAKS}

        const run = (text: string) => ok(breaks(text)).value;
      `,
    },
    'nor inside an arrow function': {
      refusal: 'compiler-error',
      dependencies: [],
      code: dedent`
        ${ERRORS}

        let made = 0;

        ${LIST_OF}

        function size(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
          return 1;
        }

        const both = (a: 'on'[], b: number) => [a, b];
        const breaks = (text: string) => {
          try {
            return both(listOf('on'), size(text));
          } catch (e) {
            if (e instanceof InvalidInput) return 0;
            throw e;
          }
        };

        const run = breaks;
      `,
    },
    'and the others in its file are': {
      refusal: 'compiler-error',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        let made = 0;

        ${LIST_OF}

        function size(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
          return 1;
        }

        const both = (a: 'on'[], b: number) => [a, b];

        ${BREAKS}

        export function run(text: string) {
          try {
            return [parse(text), breaks(text)];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        let made = 0;

        ${LIST_OF}

        function size(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
          return 1;
        }

        const both = (a: 'on'[], b: number) => [a, b];

        ${BREAKS}

        export function run(text: string) {
          try {
            const parseResult = parse(text);
            if (parseResult.isErr()) return parseResult.error.message;
            return [parseResult.value, breaks(text)];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
  });

  test('an error that was there before stops nothing', () => {
    const code = `class InvalidInput extends Error {}\nfunction size(text: string): number { const n: string = 1; ${CHECK} return n.length; }\n${guarded('return size(text);')}`;
    return inSandbox({ 'main.ts': code }, {}, (sandbox) => {
      expect(sandbox.fix('main.ts')).toContain('return { ok: false');
      expect(sandbox.compilerErrors()).toHaveLength(1);
    });
  });

  test('a type in a comment does not end it', () => {
    const code = `class InvalidInput extends Error {}
/** @param {string} text */
function accept(text) { ${CHECK} return text ? 'text/html' : '*/*'; }
/** @param {string} text */
${guarded('return accept(text);').replace(': string', '')}`;
    const options = { dependencies: ['neverthrow'], compilerOptions: { allowJs: true, checkJs: true } };
    return inSandbox({ 'main.js': code }, options, (sandbox) => {
      expect(sandbox.fix('main.js')).toContain(String.raw`'*\/*'`);
      expect(sandbox.compilerErrors()).toEqual([]);
    });
  });
});

/** The ids of the suggestions in `main.ts`. Each has to leave the whole program compiling. */
function suggestionsIn(files, { policy, prepare, ...options } = {}) {
  return inSandbox(files, { dependencies: ['neverthrow'], ...options }, (sandbox) => {
    prepare?.(sandbox);
    expect(sandbox.compilerErrors()).toEqual([]);
    const messages = sandbox.lint('main.ts', { policy });
    expect(messages).not.toEqual([]);
    const offers = messages.flatMap(({ suggestions = [] }) => suggestions);
    for (const { fix } of offers) {
      sandbox.write({ 'main.ts': applyFix(files['main.ts'], fix) });
      expect(sandbox.compilerErrors(), sandbox.read('main.ts')).toEqual([]);
    }
    return offers.map(({ messageId }) => messageId);
  });
}

/** Puts one package, made of its declarations, in place of the sandbox's. */
const installing = (name, files) => (sandbox) => {
  fs.unlinkSync(sandbox.path('node_modules'));
  for (const [file, text] of Object.entries({ 'package.json': JSON.stringify({ name, version: '1.0.0' }), ...files })) {
    fs.mkdirSync(sandbox.path(`node_modules/${name}`), { recursive: true });
    fs.writeFileSync(sandbox.path(`node_modules/${name}/${file}`), text);
  }
};

describe('a suggestion', () => {
  const ERROR = 'export class InvalidInput extends Error {}\n';
  const SIZE = `${ERROR}export function size(text: string): number { ${CHECK} return 1; }\nexport const one = () => [size('a')];\n`;
  const WIDE = `import { ok, type Result } from 'neverthrow';\n${ERROR}export function size(text: string): Result<number, 'empty'> { ${CHECK} return ok(1); }\n`;
  const user = (body) => ({ 'user.ts': `import { size } from './main.js';\nexport const twice = () => ${body};\n` });

  test('converts an exported function whose callers are all in its file', async () => {
    expect(await suggestionsIn({ 'main.ts': SIZE })).toContain('convert');
  });

  test('does not, where another file calls it', async () => {
    expect(await suggestionsIn({ 'main.ts': SIZE, ...user(`void size('b')`) })).not.toContain('convert');
  });

  test('does not, where a published package exports it', async () => {
    const manifest = { name: 'sizes', private: false, exports: './main.ts' };
    expect(await suggestionsIn({ 'main.ts': SIZE }, { manifest })).not.toContain('convert');
  });

  test('widens a Result only if its users still compile', async () => {
    expect(await suggestionsIn({ 'main.ts': WIDE, ...user(`size('b').match(String, String)`) })).toContain('convert');
    expect(await suggestionsIn({ 'main.ts': WIDE, ...user(`size('b').match(String, (e) => e.length)`) })).not.toContain(
      'convert',
    );
  });

  test('is not offered if it would not compile', async () => {
    const code = (name) =>
      `const ${name} = 1;\nexport function run(text: string) { switch (text) { case 'a': return ${name}; } }\n`;
    const options = { policy: { preset: 'strict' } };
    expect(await suggestionsIn({ 'main.ts': code('size') }, options)).toContain('addThrow');
    expect(await suggestionsIn({ 'main.ts': code('RangeError') }, options)).not.toContain('addThrow');
  });

  test.each([
    ['1', ['check']],
    ['count', []],
  ])('moves a call before `%s` only if it cannot change that', async (read, expected) => {
    const code = `import { ok, type Result } from 'neverthrow';\nlet count = 0;\nconst next = (): Result<number, Error> => ok(++count);\nexport function run(): void { console.log(${read}, next()._unsafeUnwrap()); }\n`;
    expect(await suggestionsIn({ 'main.ts': code })).toEqual(expected);
  });

  test('leaves a rest parameter, which holds the error in a list', async () => {
    const code = `class ConnectionError extends Error {}\nasync function load() { throw new ConnectionError(); }\nexport async function run() { return load().catch((...all) => { console.warn(...all); return 0; }); }\n`;
    expect(await suggestionsIn({ 'main.ts': code })).not.toContain('catchOnly');
  });

  test.each([
    ['const', ['wrap']],
    ['using', []],
  ])('wraps a `%s` in a `try` only if nothing is then left undisposed', async (keyword, expected) => {
    const files = {
      'key.ts': `${ERROR}export class Key { constructor(text: string) { ${CHECK} } [Symbol.dispose]() {} }\n`,
      'main.ts': `import { ok, type Result } from 'neverthrow';\nimport { InvalidInput, Key } from './key.js';\nexport function run(text: string): Result<Key, InvalidInput> { ${keyword} key = new Key(text); return ok(key); }\n`,
    };
    const options = { policy: { preset: 'strict' }, compilerOptions: { lib: ['es2023', 'esnext.disposable'] } };
    expect(await suggestionsIn(files, options)).toEqual(expected);
  });
});

describe('what is written exists in the installed version', () => {
  test.each([
    ['', []],
    ['export declare function unstable_rethrow(error: unknown): void;', ['rethrow']],
  ])("Next's way to throw a signal on: %s", async (more, expected) => {
    const code = `// @ts-nocheck\nimport { redirect } from 'next/navigation';\nexport function run() { try { redirect('/'); } catch (e) { console.error(e); } }\n`;
    const prepare = installing('next', {
      'navigation.d.ts': `export declare function redirect(to: string): never;\n${more}`,
    });
    expect(await suggestionsIn({ 'main.ts': code }, { prepare, dependencies: ['next'] })).toEqual(expected);
  });

  test("a Result's members, even in JavaScript that is not checked", () => {
    const code = `class InvalidInput extends Error {}\nfunction size(text) { ${CHECK} return 1; }\n${guarded('return size(text);').replace(': string', '')}\n`;
    const declarations = (flag) =>
      `export declare class Result<T, E> { ${flag}: boolean; value: T; error: E; getOrThrow(): T; static ok<T>(value: T): Result<T, never>; static error<E>(error: E): Result<never, E>; }`;
    const fixedWith = (flag) =>
      inSandbox(
        { 'main.js': code },
        { dependencies: ['typescript-result'], compilerOptions: { allowJs: true } },
        (sandbox) => {
          installing('typescript-result', { 'index.d.ts': declarations(flag) })(sandbox);
          return sandbox.fix('main.js');
        },
      );
    return Promise.all([
      expect(fixedWith('isFine')).resolves.toBe(code),
      expect(fixedWith('ok')).resolves.toContain('if (!sizeResult.ok)'),
    ]);
  });
});
