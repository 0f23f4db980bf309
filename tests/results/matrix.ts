import { afterAll, describe, expect, test } from 'vitest';
import { APP, asModule } from '../support/app.js';
import { applyFix, Sandbox } from '../support/sandbox.js';

/**
 * Asks one rule the same questions of many Result types. These cases are built from a table, so each marks its
 * underlines «like this». Every case must compile, and so must the outcome of every suggestion.
 */
export function testMatrix(rule, cases) {
  describe(rule, () => {
    const sandbox = new Sandbox({ 'app.ts': APP });
    afterAll(() => sandbox.remove());
    test.each(Object.entries(cases))('%s', (_name, marked) => {
      const code = asModule(`${marked.replace(/[«»]/g, '')}\n`);
      sandbox.write({ 'file.ts': code });
      const messages = sandbox.lint('file.ts').filter(({ ruleId }) => ruleId === `error-policy/${rule}`);
      const underlined = ({ line, column, endColumn }) => code.split('\n')[line - 1].slice(column - 1, endColumn - 1);
      expect(messages.map(underlined)).toEqual([...marked.matchAll(/«(.*?)»/g)].map(([, text]) => text));
      const outputs = messages.flatMap(({ suggestions = [] }) => suggestions.map(({ fix }) => applyFix(code, fix)));
      for (const text of [code, ...outputs]) {
        sandbox.write({ 'file.ts': text });
        expect(sandbox.compilerErrors(['file.ts']), text).toEqual([]);
      }
    });
  });
}
