import { afterAll, describe, expect, test } from 'vitest';
import { APP } from './app.js';
import { dedent } from './dedent.js';
import { Sandbox } from './sandbox.js';

const MARK = / \/\/ <- (.+)$/;

/**
 * Lints each case with the whole `recommended` preset. A line that ends in `// <- messageId` must get that report, and
 * no other line may get any. The marks are taken out first, since a comment can excuse a handler.
 */
export function checkReports(title, { header = '', files = {}, ...project }, cases) {
  describe(title, () => {
    const sandbox = new Sandbox({ 'app.ts': APP, ...files }, project);
    afterAll(() => sandbox.remove());

    test.each(Object.entries(cases))('%s', (_name, code) => {
      const lines = `${dedent([header])}\n${dedent([code])}`.split('\n');
      const bare = lines.map((line) => line.replace(MARK, ''));
      sandbox.write({ 'case.ts': bare.join('\n') });
      expect(sandbox.compilerErrors(['case.ts'])).toEqual([]);

      const expected = lines.flatMap((line, index) =>
        MARK.test(line) ? `${MARK.exec(line)[1]}: ${bare[index].trim()}` : [],
      );
      const reported = sandbox.lint('case.ts').map(({ line, messageId }) => `${messageId}: ${bare[line - 1].trim()}`);
      expect(reported).toEqual(expected);
    });
  });
}
