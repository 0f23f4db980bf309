import { expect, test } from 'vitest';
import { dedent, inSandbox } from './sandbox.js';

const squeeze = (text) => text.replace(/\s+/g, ' ').trim();

/**
 * Rewrites a program, and checks all that a rewrite promises: it compiles, it logs the same, no Result is left
 * unchecked, and a second run changes nothing. Gives the new source.
 *
 * `has` and `lacks` are stretches of code, `isLeft` says that nothing may change, and `logs` is the one intended change.
 */
export function checkRewrite(
  rewrite,
  { files, has = [], lacks = [], isLeft = false, logs, entry, policy, ...project },
) {
  return inSandbox(files, { dependencies: ['neverthrow'], ...project }, async (sandbox) => {
    const names = Object.keys(files).filter((name) => sandbox.files.has(name));
    const source = () => names.map((name) => sandbox.read(name)).join('');
    expect(sandbox.compilerErrors()).toEqual([]);
    const [before, trace] = [source(), await sandbox.run(entry)];
    expect(trace).not.toEqual([]);
    await rewrite(sandbox, names, policy);
    const after = source();

    if (isLeft) expect(after).toBe(before);
    else expect(after).not.toBe(before);
    expect(sandbox.compilerErrors(), after).toEqual([]);
    expect(await sandbox.run(entry), after).toEqual(logs ?? trace);
    for (const code of [has].flat()) expect(squeeze(after)).toContain(squeeze(code));
    for (const code of [lacks].flat()) expect(squeeze(after)).not.toContain(squeeze(code));
    const unchecked = names
      .flatMap((name) => sandbox.lint(name, { policy }))
      .filter(({ ruleId }) => /must-use|unsafe-result/.test(ruleId));
    if (!isLeft) expect(unchecked, after).toEqual([]);
    await rewrite(sandbox, names, policy);
    expect(source()).toBe(after);
    return after;
  });
}

export function fixAll(sandbox, names, policy) {
  for (const name of names) sandbox.fix(name, { policy });
}

export const ERRORS = 'class InvalidInput extends Error {}\nclass ItemNotFound extends Error { readonly id = 7; }\n';

export const PARSE = `function parse(text: string): number {
  console.log('parse', text);
  if (text === 'bug') throw new RangeError('bug');
  if (text === 'bad') throw new InvalidInput('bad input');
  return text.length;
}
`;

/** Calls `run` with good input, bad input and a bug. */
export const MAIN = `export async function main(): Promise<void> {
  for (const text of ['', 'fine', 'bad', 'gone', 'bug']) {
    console.log(await (async () => run(text))().catch((problem: Error) => \`threw \${problem.message}\`));
  }
}
`;

/** Tests `--fix` on programs that are given as the code between the error classes and `main`. */
export function fixCases(cases) {
  test.each(Object.entries(cases))('%s', async (_name, { code, header = '', files = {}, ...spec }) => {
    const main = `${header}${ERRORS}\n${code.includes('parse(') && !/(function|const) parse\b/.test(code) ? `${PARSE}\n` : ''}${dedent(code)}\n${MAIN}`;
    expect(await checkRewrite(fixAll, { files: { 'main.ts': main, ...files }, ...spec })).toContain('function main');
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
