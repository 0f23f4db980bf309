import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { APP, asModule } from './app.js';
import { applyFix, dedent, Sandbox } from './sandbox.js';

export function underlined(text, { line, column, endLine, endColumn }) {
  const offsetOf = (row, col) => text.split('\n', row - 1).reduce((sum, { length }) => sum + length + 1, 0) + col - 1;
  return text.slice(offsetOf(line, column), offsetOf(endLine, endColumn));
}

/**
 * Tests one rule on many small modules, which share a program. A report's underline is marked «like this», and a
 * case with no mark must get no report. Every case must compile, and so must the outcome of every suggestion.
 *
 * A case is its code, or `{ code, message, suggests, output, file }`: `suggests` lists the suggestions' ids, and
 * `output` is a stretch of the code after the first.
 */
export function ruleCases(rule, title, { cases, files = {}, policy = {}, options, ...project }) {
  const ruleId = `error-policy/${rule}`;
  const all = Object.entries(cases).map(([name, given], index) => {
    const spec = typeof given === 'string' ? { code: given } : given;
    const marked = spec.file ? dedent(spec.code) : asModule(dedent(spec.code));
    const marks = [...marked.matchAll(/«([^»]*)»/g)].map(([, text]) => text);
    return { file: `case${index}.ts`, ...spec, name, marks, text: marked.replace(/[«»]/g, '') };
  });

  describe(`${rule}: ${title}`, () => {
    let sandbox;
    const found = new Map();
    const errors = new Map();
    beforeAll(() => {
      sandbox = new Sandbox(
        { 'app.ts': APP, ...files, ...Object.fromEntries(all.map(({ file, text }) => [file, text])) },
        project,
      );
      const rules = { [ruleId]: options ? ['error', options] : 'error' };
      const outcomes = {};
      for (const { file, text } of all) {
        const messages = sandbox.lint(file, { policy, rules }).filter((message) => message.ruleId === ruleId);
        const edits = messages.flatMap(({ fix, suggestions = [] }) =>
          [fix ?? [], suggestions.map((each) => each.fix)].flat(),
        );
        const names = edits.map((_edit, index) => file.replace(/\.\w+$/, `.after${index}$&`));
        for (const [index, name] of names.entries()) outcomes[name] = applyFix(text, edits[index]);
        found.set(file, { messages, names });
      }
      sandbox.write(outcomes);
      for (const [file, { names }] of found) {
        errors.set(
          file,
          [file, ...names].flatMap((name) =>
            sandbox.compilerErrors([name]).map((error) => `${error}\n${sandbox.read(name)}`),
          ),
        );
      }
    });
    afterAll(() => sandbox.remove());

    test.each(all.map((each) => [`${each.marks.length > 0 ? 'reports' : 'allows'} ${each.name}`, each]))(
      '%s',
      (_name, each) => {
        const { messages } = found.get(each.file);
        const [first] = messages;
        expect(errors.get(each.file)).toEqual([]);
        expect(messages.map((message) => underlined(each.text, message))).toEqual(each.marks);
        if (each.message) expect(first.message).toContain(each.message);
        if (each.suggests) expect((first.suggestions ?? []).map(({ messageId }) => messageId)).toEqual(each.suggests);
        if (each.output) {
          const squeeze = (text) => text.replace(/\s+/g, ' ').trim();
          expect(squeeze(applyFix(each.text, first.suggestions[0].fix))).toContain(squeeze(each.output));
        }
      },
    );
  });
}
