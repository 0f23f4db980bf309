import { expect, test } from 'vitest';
import { SPLITTING } from '../../src/rewrite/plan/strategies.js';
import { checkRewrite, fixAll } from './check-rewrite.js';
import { migrate } from './migrate.js';
import { refusalsIn } from './refusals.js';
import { addedFindings, findingsIn } from './usual-presets.js';

export const SPLIT_POLICY = { autofix: 'split' };

const ERRORS = `export class ItemNotFound extends Error {}
export class ItemConflict extends Error {
  readonly owner = 'ann';
}
`;

/** `eslint --fix` on every file, again and again until nothing changes. */
export function fixUntilDone(sandbox, names, policy = SPLIT_POLICY) {
  const source = () => names.map((name) => sandbox.read(name)).join('');
  for (let run = 0; run < 12; run++) {
    const before = source();
    fixAll(sandbox, names, policy);
    if (source() === before) return;
  }
  throw new Error(`--fix does not settle:\n${source()}`);
}

/** The imports for the names that a file uses, of the errors and of what the other files export. */
function withImports(name, text, files) {
  const isUsed = (word) => new RegExp(`(?<![.\\w])${word}\\b`).test(text);
  const isDeclared = (word) =>
    new RegExp(`((function|class|const|interface|type) |import [^;]*\\b)${word}\\b`).test(text);
  const imports = Object.entries({ 'errors.ts': ERRORS, ...files }).flatMap(([other, code]) => {
    const exported = [...code.matchAll(/^export (?:async |abstract )?(?:function|class|const|interface) (\w+)/gm)].map(
      ([, word]) => word,
    );
    const used = other === name ? [] : [...new Set(exported)].filter((word) => isUsed(word) && !isDeclared(word));
    return used.length > 0 ? `import { ${used.join(', ')} } from './${other.replace(/ts$/, 'js')}';\n` : [];
  });
  const [directive = ''] = /^'use [^']+';\n/.exec(text) ?? [];
  return directive + (imports.length > 0 ? `${imports.join('')}\n` : '') + text.slice(directive.length);
}

/** A program whose `main` evaluates `call` for the ids 0, 1 and 2, in a place where no finding climbs to. */
function programOf({ files, setUp = '', call }) {
  const main = `${setUp}
export async function main() {
  for (const id of [0, 1, 2]) console.log(await (async () => ${call})().catch((problem: Error) => \`threw \${problem.constructor.name}\`));
}
`;
  const all = Object.entries({ ...files, 'main.ts': main });
  return {
    'errors.ts': ERRORS,
    ...Object.fromEntries(all.map(([name, text]) => [name, withImports(name, text, files)])),
  };
}

/** Tests `--fix` under `autofix: 'split'`. A finding may be left only for the case's `refusal`. */
export function splitCases(cases) {
  test.each(Object.entries(cases))('%s', (_name, { files, setUp, call, refusal = [], ...given }) => {
    const rewrite = (sandbox, names, policy) => {
      const lintAll = () => names.flatMap((name) => findingsIn(sandbox, name));
      const before = lintAll();
      fixUntilDone(sandbox, names, policy);
      const source = names.map((name) => sandbox.read(name)).join('');
      expect(addedFindings(before, lintAll()), source).toEqual([]);
      const linted = names.filter((name) => !name.includes('.test.'));
      expect(refusalsIn(sandbox, linted, SPLITTING, policy), source).toEqual([refusal].flat());
    };
    const policy = { ...SPLIT_POLICY, ...given.policy };
    return checkRewrite(rewrite, { ...given, policy, files: programOf({ files, setUp, call }) });
  });
}

/** Tests `migrate`, after `--fix` has split the program where the case says `isSplitFirst`. */
export function joinCases(cases) {
  test.each(Object.entries(cases))('%s', (_name, { files, setUp, call, refusal = [], isSplitFirst, ...given }) => {
    let firstLeft;
    const rewrite = async (sandbox, names) => {
      if (isSplitFirst && !firstLeft) fixUntilDone(sandbox, names);
      const { left } = await migrate(sandbox);
      firstLeft ??= left;
      const source = names.map((name) => sandbox.read(name)).join('');
      expect([...new Set(firstLeft.map((entry) => entry.refusal))], source + JSON.stringify(firstLeft)).toEqual(
        [refusal].flat(),
      );
    };
    return checkRewrite(rewrite, { ...given, files: programOf({ files, setUp, call }) });
  });
}

export const CHECK = 'if (id === 0) throw new ItemNotFound();';

export const FIND = `export function find(id: number): string {
  ${CHECK}
  return 'item';
}
`;
