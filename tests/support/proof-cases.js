import { expect, test } from 'vitest';
import { migrate } from './migrate.js';
import { checkRewrite } from './rewrite-cases.js';
import { dedent } from './sandbox.js';

export const CHECK = `if (id === 0) throw new ItemNotFound('none');`;

export const SHOP = `export class Shop { sell(id: number): number { ${CHECK} return id; } }`;

const ERRORS = 'export class ItemNotFound extends Error {}\n';

/** Calls `run` for a missing item and for one that is there. */
const MAIN = `export async function main() {
  for (const id of [0, 1]) console.log(await (async () => run(id))().catch((problem: Error) => \`threw \${problem.message}\`));
}
`;

/**
 * Tests `migrate` on programs that declare `run(id)`. Each must compile and log the same afterwards.
 * A case is its code, or `{ code, files, ... }`. With a `reason`, nothing may change, and that has to be why.
 */
export function migrateCases(cases, project = {}) {
  test.each(Object.entries(cases))('%s', async (_name, given) => {
    const { code, files = {}, reason, ...spec } = typeof given === 'string' ? { code: given } : given;
    const withError = (name, text) =>
      /\.ts$/.test(name) && !name.includes('node_modules') && text.includes('ItemNotFound')
        ? `import { ItemNotFound } from './${'../'.repeat(name.split('/').length - 1)}errors.js'; ${text}`
        : text;
    const sources = Object.entries({ ...files, 'main.ts': `${dedent(code)}${MAIN}` }).map(([name, text]) => [
      name,
      withError(name, text),
    ]);
    let reasons;
    const rewrite = async (sandbox) => {
      const { left } = await migrate(sandbox);
      reasons ??= left.map((entry) => entry.reason);
      expect(reasons).toEqual(reason ? [expect.stringContaining(reason)] : []);
    };
    await checkRewrite(rewrite, {
      files: { 'errors.ts': ERRORS, ...Object.fromEntries(sources) },
      isLeft: !!reason,
      ...project,
      ...spec,
    });
  });
}

/** A case in which the throw stays. */
export function stays(reason, code, more = {}) {
  return { code, reason, ...more };
}
