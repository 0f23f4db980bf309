import { expect } from 'vitest';
import { inSandbox } from './sandbox.js';

const squeeze = (text) => text.replace(/\s+/g, ' ').trim();

/**
 * Rewrites a program, and checks all that a rewrite promises: it compiles, it logs the same, no Result is left
 * unchecked, and a second run changes nothing. Gives the new source.
 *
 * `outputs` are whole files, and the others may not change; `has` and `lacks` are stretches of code. `isLeft` says that
 * nothing may change, and `logs` is the one intended change.
 */
export function checkRewrite(
  rewrite,
  { files, outputs, has = [], lacks = [], isLeft = false, logs, entry, policy, ...project },
) {
  return inSandbox(files, { dependencies: ['neverthrow'], ...project }, async (sandbox) => {
    const names = Object.keys(files).filter((name) => sandbox.files.has(name));
    const source = () => names.map((name) => sandbox.read(name)).join('');
    expect(sandbox.compilerErrors()).toEqual([]);
    const before = source();
    const trace = await sandbox.run(entry);
    expect(trace).not.toEqual([]);
    await rewrite(sandbox, names, policy);
    const after = source();

    for (const name of outputs
      ? Object.keys({ ...outputs, ...files }).filter((each) => sandbox.files.has(each) || outputs[each])
      : [])
      expect(sandbox.read(name), name).toBe(outputs[name] ?? files[name]);
    if (isLeft) expect(after).toBe(before);
    else expect(after).not.toBe(before);
    expect(sandbox.compilerErrors(), after).toEqual([]);
    expect(await sandbox.run(entry), after).toEqual(logs ?? trace);
    for (const code of [has].flat()) expect(squeeze(after)).toContain(squeeze(code));
    for (const code of [lacks].flat()) expect(squeeze(after)).not.toContain(squeeze(code));
    const reportsOf = (pattern) =>
      names
        .flatMap((name) => sandbox.lint(name, { policy, allowInlineConfig: false }))
        .filter(({ ruleId }) => pattern.test(ruleId));
    // A program with no throw to convert would be left whatever the proofs said.
    if (isLeft) expect(reportsOf(/no-throw-expected/), after).not.toEqual([]);
    else expect(reportsOf(/must-use|unsafe-result/), after).toEqual([]);
    await rewrite(sandbox, names, policy);
    expect(source()).toBe(after);
    return after;
  });
}

export function fixAll(sandbox, names, policy) {
  for (const name of names) sandbox.fix(name, { policy });
}
