import { describe } from 'vitest';
import { dedent } from '../support/dedent.js';
import { CONVERTED_PARSE, ERRORS, fixCases, PARSE } from '../support/rewrite-cases.js';

const FIND = `function find(text: string): number {
  if (text === 'gone') throw new ItemNotFound('gone');
  return parse(text);
}`;

const REPLY = `function reply(value: unknown): string {
  if (value === 'bad input') throw new TypeError('reply failed');
  return String(value);
}`;

const CONVERTED_FIND = `function find(text: string): Result<number, InvalidInput | ItemNotFound> {
  if (text === 'gone') return err(new ItemNotFound('gone'));
  return parse(text);
}`;

describe('what becomes of a catch', () => {
  fixCases({
    'a branch for each class': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            return find(text);
          } catch (e) {
            if (e instanceof ItemNotFound) return e.id;
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          const findResult = find(text);
          if (findResult.isErr()) {
            const e = findResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          return findResult.value;
        }
      `,
    },
    'a branch for something else stays': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            return find(text);
          } catch (e) {
            if (e instanceof InvalidInput || e instanceof ItemNotFound) return -1;
            if (e instanceof RangeError) return -2;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            const findResult = find(text);
            if (findResult.isErr()) return -1;
            return findResult.value;
          } catch (e) {
            if (e instanceof RangeError) return -2;
            throw e;
          }
        }
      `,
    },
    'a branch that something unseen may still need stays': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export const hooks = {
          before(text: string) {
            if (text === 'gone') throw new InvalidInput('hook');
          },
        };

        export function run(text: string) {
          try {
            hooks.before(text);
            return find(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            if (e instanceof ItemNotFound) return 0;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export const hooks = {
          before(text: string) {
            if (text === 'gone') throw new InvalidInput('hook');
          },
        };

        export function run(text: string) {
          try {
            hooks.before(text);
            const findResult = find(text);
            if (findResult.isErr()) {
              if (findResult.error instanceof InvalidInput) return findResult.error.message;
              return 0;
            }
            return findResult.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'a predicate is read': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          const isKnown = (e: unknown) => e instanceof InvalidInput || e instanceof ItemNotFound;
          try {
            return find(text);
          } catch (e) {
            if (isKnown(e)) return -1;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          const isKnown = (e: unknown) => e instanceof InvalidInput || e instanceof ItemNotFound;
          const findResult = find(text);
          if (findResult.isErr()) return -1;
          return findResult.value;
        }
      `,
    },
    'a branch that goes on becomes an if and an else': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            console.log(find(text));
          } catch (e) {
            if (!(e instanceof InvalidInput || e instanceof ItemNotFound)) throw e;
            console.log(e.message);
          }
          return 'done';
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          const findResult = find(text);
          if (findResult.isErr()) {
            console.log(findResult.error.message);
          } else {
            console.log(findResult.value);
          }
          return 'done';
        }
      `,
    },
    'at the end of a loop it continues': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          for (const each of [text, 'x']) {
            try {
              console.log(find(each));
            } catch (e) {
              if (!(e instanceof InvalidInput || e instanceof ItemNotFound)) throw e;
              console.log('skipped');
            }
          }
          return 0;
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          for (const each of [text, 'x']) {
            const findResult = find(each);
            if (findResult.isErr()) {
              console.log('skipped');
              continue;
            }
            console.log(findResult.value);
          }
          return 0;
        }
      `,
    },
    'a way out of a loop that would need a label is left': {
      refusal: 'no-plain-branch',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            for (const each of [text, 'x']) console.log(find(each));
          } catch (e) {
            if (!(e instanceof InvalidInput || e instanceof ItemNotFound)) throw e;
            console.log('stopped');
          }
          return 0;
        }
      `,
    },
    'a branch that can throw into a catch-all is left': {
      refusal: 'no-plain-branch',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            return reply(find(text));
          } catch (e) {
            if (e instanceof InvalidInput || e instanceof ItemNotFound) return reply(e.message);
            console.log('other');
            return '';
          }
        }
      `,
    },
    'a branch that an inner finally has to run before is left': {
      refusal: 'no-plain-branch',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            try {
              find(text);
            } finally {
              console.log('tidied');
            }
          } catch (e) {
            if (!(e instanceof InvalidInput || e instanceof ItemNotFound)) throw e;
            console.log('handled');
          }
          return 0;
        }
      `,
    },
    'its own finally stays': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            return find(text);
          } catch (e) {
            if (e instanceof InvalidInput || e instanceof ItemNotFound) return -1;
            throw e;
          } finally {
            console.log('tidied');
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            const findResult = find(text);
            if (findResult.isErr()) return -1;
            return findResult.value;
          } finally {
            console.log('tidied');
          }
        }
      `,
    },
    'a clean-up is done before the failure goes on': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          const inner = () => {
            try {
              return find(text);
            } catch (e) {
              console.log('undo');
              throw e;
            }
          };
          try {
            return inner();
          } catch (e) {
            if (e instanceof InvalidInput || e instanceof ItemNotFound) return -1;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          const inner = () => {
            try {
              const findResult = find(text);
              if (findResult.isErr()) {
                console.log('undo');
                return err(findResult.error);
              }
              return ok(findResult.value);
            } catch (e) {
              console.log('undo');
              throw e;
            }
          };
          const innerResult = inner();
          if (innerResult.isErr()) return -1;
          return innerResult.value;
        }
      `,
    },
    'a variable is still assigned on every path': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          let size: number;
          try {
            size = find(text);
          } catch (e) {
            if (!(e instanceof InvalidInput || e instanceof ItemNotFound)) throw e;
            size = -1;
          }
          return size;
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          let size: number;
          const sizeResult = find(text);
          if (sizeResult.isErr()) {
            size = -1;
          } else {
            size = sizeResult.value;
          }
          return size;
        }
      `,
    },
    'a name of the try block keeps its scope': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          const size = 1;
          try {
            const size = find(text);
            console.log(size);
          } catch (e) {
            if (e instanceof InvalidInput || e instanceof ItemNotFound) return 0;
            throw e;
          }
          return size;
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          const size = 1;
          {
            const size = find(text);
            if (size.isErr()) return 0;
            console.log(size.value);
          }
          return size;
        }
      `,
    },
    'a branch whose name the try block shadows is left': {
      refusal: 'no-plain-branch',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          const size = 1;
          try {
            const size = 2;
            return size + find(text);
          } catch (e) {
            if (e instanceof InvalidInput || e instanceof ItemNotFound) return size;
            throw e;
          }
        }
      `,
    },
    'a promise handler': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        const load = async (text: string) => parse(text);
        export const run = (text: string) =>
          load(text).catch((e: unknown) => {
            if (e instanceof InvalidInput) return null;
            throw e;
          });
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        const load = async (text: string) => parse(text);
        export const run = (text: string) =>
          load(text).then((outcome) => {
            if (outcome.isErr()) return null;
            return outcome.value;
          });
      `,
    },
    'comments go with their code': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            // Looks it up.
            return find(text); // The happy path.
          } catch (e) {
            // Known failures.
            if (e instanceof InvalidInput || e instanceof ItemNotFound) return -1;
            throw e; // The rest.
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          // The rest.
          // Looks it up.
          const findResult = find(text);
          if (findResult.isErr()) {
            // Known failures.
            return -1;
          }
          return findResult.value; // The happy path.
        }
      `,
    },
    'a template keeps its own indentation': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            return \`size:
              \${find(text)}\`;
          } catch (e) {
            if (e instanceof InvalidInput || e instanceof ItemNotFound) return -1;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${CONVERTED_FIND}

        ${REPLY}

        export function run(text: string) {
          const findResult = find(text);
          if (findResult.isErr()) return -1;
          return \`size:
              \${findResult.value}\`;
        }
      `,
    },
    'a branch that reads a variable which the try narrows is left': {
      refusal: 'catch-reads-narrowed',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          let list: number[] | undefined;
          try {
            const size = find(text);
            list = [size];
            reply(size);
            return list;
          } catch (e) {
            if (e instanceof InvalidInput || e instanceof ItemNotFound) return list?.length;
            throw e;
          }
        }
      `,
    },
    'a branch that compares a member of a generic error with what it cannot be is left': {
      refusal: 'catch-needs-wide-type',
      code: dedent`
        ${ERRORS}

        class EntryNotFound<Code> extends Error {
          constructor(readonly code: Code) {
            super();
          }
        }

        function find(text: string) {
          if (text === 'gone') throw new EntryNotFound<'row'>('row');
          return 1;
        }

        export function run(text: string) {
          try {
            return find(text);
          } catch (e) {
            if (e instanceof EntryNotFound) return e.code === 'table' ? -1 : -2;
            throw e;
          }
        }
      `,
    },
    'a line under a `@ts-expect-error` is left': {
      refusal: 'directive-line',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            // @ts-expect-error
            return reply(find(text), 'more');
          } catch (e) {
            if (e instanceof InvalidInput || e instanceof ItemNotFound) return -1;
            throw e;
          }
        }
      `,
    },
    "an error whose type names its thrower's type parameter is left": {
      refusal: 'unwritable-type',
      code: dedent`
        ${ERRORS}

        class EntryNotFound<Key> extends Error {
          constructor(readonly key: Key) {
            super();
          }
        }

        function find<Key>(key: Key) {
          if (key === 'gone') throw new EntryNotFound(key);
          return 1;
        }

        function twice(text: string): number {
          return find(text) * 2;
        }

        export function run(text: string) {
          try {
            return twice(text);
          } catch (e) {
            if (e instanceof EntryNotFound) return -1;
            throw e;
          }
        }
      `,
    },
    'a branch that reads what only `any` has is left': {
      refusal: 'catch-needs-wide-type',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          try {
            return find(text);
          } catch (e: any) {
            return e.code ?? 'none';
          }
        }
      `,
    },
    'a helper that would go unused is left, where that is an error': {
      refusal: 'unused-name',
      compilerOptions: { noUnusedLocals: true },
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${FIND}

        ${REPLY}

        export function run(text: string) {
          const isKnown = (e: unknown) => e instanceof InvalidInput || e instanceof ItemNotFound;
          reply(1);
          try {
            return find(text);
          } catch (e) {
            if (isKnown(e)) return -1;
            throw e;
          }
        }
      `,
    },
  });
});
