import { describe, expect, test } from 'vitest';
import { dedent } from '../support/dedent.js';
import { migrate } from '../support/migrate.js';
import { inSandbox } from '../support/sandbox.js';

const program = ({ top = '', above = '', beside = '' }) => dedent`
  ${top}
  class InvalidSize extends Error {}

  function measure(size: number): number {
    ${above}
    if (size < 0) throw new InvalidSize('negative'); ${beside}
    /* eslint-enable */
    if (size > 9) throw new InvalidSize('large');
    return size;
  }

  export function run(size: number) {
    try {
      return measure(size);
    } catch (e) {
      if (e instanceof InvalidSize) return 0;
      throw e;
    }
  }
`;

const RULE = 'error-policy/no-throw-expected';

describe.each([
  ['--fix', (sandbox) => sandbox.fix('main.ts')],
  ['migrate', migrate],
])('%s leaves a throw exactly where ESLint does not report it', (_use, rewrite) => {
  test.each([
    ['the next line', { above: `// eslint-disable-next-line ${RULE} -- the caller checked` }, true],
    ['its own line, among other rules', { beside: `// eslint-disable-line eqeqeq, '${RULE}'` }, true],
    ['a comment over two lines', { above: `/* eslint-disable-next-line\n  ${RULE} */` }, true],
    ['a stretch, for every rule', { top: '/* eslint-disable */' }, true],
    ['another rule', { above: '// eslint-disable-next-line eqeqeq' }, false],
    ['a line comment, which starts no stretch', { top: '// eslint-disable' }, false],
    ['a string', { top: `export const heading = '/* eslint-disable */';` }, false],
  ])('%s', (_name, comments, isDisabled) =>
    inSandbox({ 'main.ts': program(comments) }, { dependencies: ['neverthrow'] }, async (sandbox) => {
      expect(sandbox.lint('main.ts').filter(({ messageId }) => messageId === 'expected')).toHaveLength(
        isDisabled ? 1 : 2,
      );
      await rewrite(sandbox);
      expect(sandbox.read('main.ts')).toContain(`return err(new InvalidSize('large'))`);
      expect(sandbox.read('main.ts').includes(`throw new InvalidSize('negative')`)).toBe(isDisabled);
    }),
  );
});
