import { expect, test } from 'vitest';
import { PROVED_FIX } from '../../src/rewrite/plan/strategies.js';
import { checkRewrite, fixAll } from './check-rewrite.js';
import { refusalsIn } from './refusals.js';
import { migrate } from './migrate.js';

export const ERRORS = `class InvalidInput extends Error {}
class ItemNotFound extends Error {
  readonly id = 7;
}`;

export const PARSE = `function parse(text: string): number {
  console.log('parse', text);
  if (text === 'bug') throw new RangeError('bug');
  if (text === 'bad') throw new InvalidInput('bad input');
  return text.length;
}`;

export const CONVERTED_PARSE = `function parse(text: string): Result<number, InvalidInput> {
  console.log('parse', text);
  if (text === 'bug') throw new RangeError('bug');
  if (text === 'bad') return err(new InvalidInput('bad input'));
  return ok(text.length);
}`;

/** Calls `run` with good input, bad input and a bug. */
const MAIN_FOR_TEXTS = `export async function main(): Promise<void> {
  for (const text of ['', 'fine', 'bad', 'gone', 'bug']) {
    console.log(await (async () => run(text))().catch((problem: Error) => \`threw \${problem.message}\`));
  }
}
`;

/** Calls `run` for a missing item and for one that is there. */
const MAIN_FOR_IDS = `export async function main() {
  for (const id of [0, 1]) console.log(await (async () => run(id))().catch((problem: Error) => \`threw \${problem.message}\`));
}
`;

/** A case's `code` gets a `main`, which its `output` shows only where that changes too. With no `output` or `has`, nothing may change. */
function programOf(main, { code, output, files, changedFiles, ...rest }) {
  const withMain = (text) => (text.includes('function main()') ? text : `${text}\n${main}`);
  return {
    files: { ...files, 'main.ts': withMain(code) },
    outputs: rest.has && !output ? undefined : { ...changedFiles, 'main.ts': withMain(output ?? code) },
    isLeft: !output && !changedFiles && !rest.has,
    ...rest,
  };
}

/** Tests `--fix` on programs that declare `run(text)`. A throw may be left only for the case's `refusal`. */
export function fixCases(cases) {
  test.each(Object.entries(cases))('%s', (_name, { refusal = [], ...given }) => {
    const rewrite = (sandbox, names, policy) => {
      fixAll(sandbox, names, policy);
      expect(refusalsIn(sandbox, names, PROVED_FIX, policy)).toEqual([refusal].flat());
    };
    return checkRewrite(rewrite, programOf(MAIN_FOR_TEXTS, given));
  });
}

/** Tests `migrate` on programs that declare `run(id)`. A throw may be left only for the case's `refusal`, whose wording holds `reason`. */
export function migrateCases(cases, project = {}) {
  test.each(Object.entries(cases))('%s', (_name, { refusal, reason = '', files, ...given }) => {
    let firstLeft;
    const rewrite = async (sandbox) => {
      const { left } = await migrate(sandbox);
      firstLeft ??= left;
      expect(firstLeft).toMatchObject(refusal ? [{ refusal, reason: expect.stringContaining(reason) }] : []);
    };
    const errors = { 'errors.ts': 'export class ItemNotFound extends Error {}\n' };
    return checkRewrite(rewrite, programOf(MAIN_FOR_IDS, { ...project, ...given, files: { ...errors, ...files } }));
  });
}

/** `run`, with some statements in a `try` whose catch singles out bad input. */
export function guarded(body, reaction = 'return e.message;') {
  return `export ${body.includes('await') ? 'async ' : ''}function run(text: string) {
  try {
    ${body}
  } catch (e) {
    if (e instanceof InvalidInput) ${reaction}
    throw e;
  }
}`;
}
