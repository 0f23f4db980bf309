import { describe, expect, test } from 'vitest';
import { checkRewrite, fixAll } from '../support/check-rewrite.js';

const BEFORE = `// A heading.

import { log } from './log.js';

class InvalidSize extends Error {}

function measure(text: string): number {
  if (text === 'bad') {
    throw new InvalidSize('bad');
  }
  return text.length;
}

export function main(): void {
  for (const text of ['fine', 'bad']) {
    try {
      const size = measure(text);
      log(size);
    } catch (e) {
      if (!(e instanceof InvalidSize)) {
        throw e;
      }
      log(e.message);
    }
  }
}
`;

const AFTER = `// A heading.

import { err, ok, type Result } from 'neverthrow';
import { log } from './log.js';

class InvalidSize extends Error {}

function measure(text: string): Result<number, InvalidSize> {
  if (text === 'bad') {
    return err(new InvalidSize('bad'));
  }
  return ok(text.length);
}

export function main(): void {
  for (const text of ['fine', 'bad']) {
    const size = measure(text);
    if (size.isErr()) {
      log(size.error.message);
      continue;
    }
    log(size.value);
  }
}
`;

const LOG = 'export const log = (value: unknown) => console.log(value);\nexport type Level = 1;\n';

async function fixed(source, { name = 'main.ts', ...project } = {}) {
  const after = await checkRewrite(fixAll, { files: { [name]: source, 'log.ts': LOG }, entry: name, ...project });
  return after.slice(0, -LOG.length);
}

describe('a file is fixed in its own style', () => {
  const STYLES = {
    'as it is': (text) => text,
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    'a byte-order mark': (text) => `\uFEFF${text}`,
    tabs: (text) => text.replaceAll('  ', '\t'),
    'four spaces': (text) => text.replaceAll('  ', '    '),
    'double quotes': (text) => text.replaceAll("'", '"'),
    'no semicolons': (text) => text.replaceAll(';', ''),
    'names that are not ASCII': (text) => text.replaceAll('size', 'größe').replaceAll('measure', '測る'),
    'no final newline': (text) => text.trimEnd(),
  };
  test.each(Object.entries(STYLES))('%s', async (_name, restyle) => {
    expect(await fixed(restyle(BEFORE))).toBe(restyle(AFTER));
  });

  test('.tsx', async () => {
    expect(await fixed(BEFORE, { name: 'main.tsx' })).toBe(AFTER);
  });

  test('import type, under verbatimModuleSyntax', async () => {
    const source = BEFORE.replace(
      '\nclass',
      `import type { Level } from './log.js';\n\nexport const level: Level = 1;\nclass`,
    );
    expect(await fixed(source, { compilerOptions: { verbatimModuleSyntax: true } })).toContain(
      `import { err, ok } from 'neverthrow';\nimport type { Result } from 'neverthrow';\n`,
    );
  });

  test('a line that starts with a bracket, with no semicolons', async () => {
    const source = BEFORE.replaceAll(';', '').replace(
      'const size = measure(text)',
      'let size = 0\n      ;[size] = [measure(text)]',
    );
    expect(await fixed(source)).toContain('    ;[size] = [measureResult.value]\n');
  });

  test('checked JavaScript gets its type in JSDoc', async () => {
    const source = BEFORE.replace(
      'function measure(text: string): number',
      '/**\n * @param {string} text\n * @returns {number} its size\n */\nfunction measure(text)',
    ).replace('(): void', '()');
    expect(await fixed(source, { name: 'main.js', compilerOptions: { allowJs: true, checkJs: true } })).toContain(
      ` * @returns {import('neverthrow').Result<number, InvalidSize>} its size\n`,
    );
  });
});

describe('a file with 50 functions converges in one --fix', () => {
  const each = (write) => Array.from({ length: 50 }, (_, n) => write(n)).join('\n');
  const thrower = (n) =>
    `function step${n}(n: number): number {\n  if (n === ${n}) throw new InvalidStep('${n}');\n  return n;\n}`;
  const caller = (n) =>
    `export function use${n}(n: number) {\n  try {\n    return step${n}(n);\n  } catch (e) {\n    if (e instanceof InvalidStep) return e.message;\n    throw e;\n  }\n}`;
  const LAYOUTS = {
    'each beside its caller': each((n) => `${thrower(n)}\n${caller(n)}`),
    'all above their callers': `${each(thrower)}\n${each(caller)}`,
  };
  test.each(Object.entries(LAYOUTS))('%s', async (_name, code) => {
    const source = `class InvalidStep extends Error {}\n${code}\nexport function main() {\n${each((n) => `  console.log(use${n}(7));`)}\n}\n`;
    const after = await checkRewrite(fixAll, { files: { 'main.ts': source } });
    expect(after.match(/return err\(new InvalidStep/g)).toHaveLength(50);
  });
});
