import { describe } from 'vitest';
import { dedent } from '../support/dedent.js';
import { CONVERTED_PARSE, ERRORS, fixCases, PARSE } from '../support/rewrite-cases.js';

const STATE = `const state = {
  count: 0,
  items: [0],
  add(n: number) {
    this.items.push(n);
    return this.items.length;
  },
};`;

const NOTE = `function note<T>(value: T): T {
  console.log('note', value);
  state.count++;
  state.items.push(1);
  return value;
}`;

describe('where a call can stand', () => {
  fixCases({
    'between other arguments': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            return Math.max(note(1), parse(text), note(2));
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const noteValue = note(1);
          const parseResult = parse(text);
          if (parseResult.isErr()) return parseResult.error.message;
          return Math.max(noteValue, parseResult.value, note(2));
        }
      `,
    },
    'in its own argument': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            return parse(String(parse(text)));
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const parseResult = parse(text);
          if (parseResult.isErr()) return parseResult.error.message;
          const secondParseResult = parse(String(parseResult.value));
          if (secondParseResult.isErr()) return secondParseResult.error.message;
          return secondParseResult.value;
        }
      `,
    },
    'after a read that it cannot change': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            return { count: state.count, size: parse(text) };
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const sizeResult = parse(text);
          if (sizeResult.isErr()) return sizeResult.error.message;
          return { count: state.count, size: sizeResult.value };
        }
      `,
    },
    'after a read that is changed meanwhile': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            return [state.count, ...state.items, parse(note(text))];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const count = state.count;
          const items = [...state.items];
          const parseResult = parse(note(text));
          if (parseResult.isErr()) return parseResult.error.message;
          return [count, ...items, parseResult.value];
        }
      `,
    },
    'as the argument of a method': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            return state.add(parse(text));
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const parseResult = parse(text);
          if (parseResult.isErr()) return parseResult.error.message;
          return state.add(parseResult.value);
        }
      `,
    },
    'in a template': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            return \`\${state.items} \${parse(note(text))}\`;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const items = \`\${state.items}\`;
          const parseResult = parse(note(text));
          if (parseResult.isErr()) return parseResult.error.message;
          return \`\${items} \${parseResult.value}\`;
        }
      `,
    },
    'in a compound assignment': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            state.count += parse(note(text));
            return state.count;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const count = state.count;
          const parseResult = parse(note(text));
          if (parseResult.isErr()) return parseResult.error.message;
          state.count = count + parseResult.value;
          return state.count;
        }
      `,
    },
    'in a logical assignment': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            let size = note(text ? undefined : 9);
            size ??= parse(text);
            return size;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          let size = note(text ? undefined : 9);
          if (size == null) {
            const parseResult = parse(text);
            if (parseResult.isErr()) return parseResult.error.message;
            size = parseResult.value;
          }
          return size;
        }
      `,
    },
    'behind &&, as a statement': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            text && parse(text);
            return 1;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          if (text) {
            const parseResult = parse(text);
            if (parseResult.isErr()) return parseResult.error.message;
          }
          return 1;
        }
      `,
    },
    'behind ||': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            const size = note(Number(text === 'fine')) || parse(text);
            return size;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const noteValue = note(Number(text === 'fine'));
          let size: number;
          if (!noteValue) {
            const parseResult = parse(text);
            if (parseResult.isErr()) return parseResult.error.message;
            size = parseResult.value;
          } else {
            size = noteValue;
          }
          return size;
        }
      `,
    },
    'in a branch of a returned conditional': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            return text ? parse(text) : 0;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          if (text) {
            const parseResult = parse(text);
            if (parseResult.isErr()) return parseResult.error.message;
            return parseResult.value;
          }
          return 0;
        }
      `,
    },
    'in a condition that narrows its own branch': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            const maybe = note(text || undefined);
            if (maybe && parse(maybe) > 2) return maybe.length;
            return 0;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const maybe = note(text || undefined);
          if (maybe) {
            const parseResult = parse(maybe);
            if (parseResult.isErr()) return parseResult.error.message;
            if (parseResult.value > 2) return maybe.length;
          }
          return 0;
        }
      `,
    },
    'in an else if': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            if (text === '') return 0;
            else if (parse(text) > 3) return 1;
            else return 2;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          if (text === '') return 0;
          else {
            const parseResult = parse(text);
            if (parseResult.isErr()) return parseResult.error.message;
            if (parseResult.value > 3) return 1;
            else return 2;
          }
        }
      `,
    },
    'in a later declarator': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            const a = note(text),
              b = parse(a),
              c = b + 1;
            return c;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const a = note(text);
          const bResult = parse(a);
          if (bResult.isErr()) return bResult.error.message;
          const b = bResult.value;
          const c = b + 1;
          return c;
        }
      `,
    },
    'in a destructuring': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            const [a, b = 2] = [parse(text)];
            return a + b;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const parseResult = parse(text);
          if (parseResult.isErr()) return parseResult.error.message;
          const [a, b = 2] = [parseResult.value];
          return a + b;
        }
      `,
    },
    'in a switch': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            switch (parse(text)) {
              case 4:
                return parse('x');
              default:
                return 0;
            }
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const parseResult = parse(text);
          if (parseResult.isErr()) return parseResult.error.message;
          switch (parseResult.value) {
            case 4:
              const secondParseResult = parse('x');
              if (secondParseResult.isErr()) return secondParseResult.error.message;
              return secondParseResult.value;
            default:
              return 0;
          }
        }
      `,
    },
    'in the test of a while': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            let n = 0;
            while (parse(text) > n) {
              n += 2;
              if (n === 2) continue;
              note(n);
            }
            return n;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          let n = 0;
          while (true) {
            const parseResult = parse(text);
            if (parseResult.isErr()) return parseResult.error.message;
            if (!(parseResult.value > n)) break;
            n += 2;
            if (n === 2) continue;
            note(n);
          }
          return n;
        }
      `,
    },
    'in the test of a do': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            let n = 0;
            do n += 3;
            while (parse(text) > n);
            return n;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          let n = 0;
          while (true) {
            n += 3;
            const parseResult = parse(text);
            if (parseResult.isErr()) return parseResult.error.message;
            if (!(parseResult.value > n)) break;
          }
          return n;
        }
      `,
    },
    'in each part of a for': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            let sum = 0;
            for (let n = parse(text); n < parse('12345'); n += parse('x')) sum += n;
            return sum;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          let sum = 0;
          const nResult = parse(text);
          if (nResult.isErr()) return nResult.error.message;
          for (let n = nResult.value;;) {
            const parseResult = parse('12345');
            if (parseResult.isErr()) return parseResult.error.message;
            if (!(n < parseResult.value)) break;
            sum += n;
            const secondParseResult = parse('x');
            if (secondParseResult.isErr()) return secondParseResult.error.message;
            n += secondParseResult.value;
          }
          return sum;
        }
      `,
    },
    'in the head of a labelled loop': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            outer: for (const n of [parse(text), 1]) {
              for (;;) {
                note(n);
                continue outer;
              }
            }
            return 0;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const parseResult = parse(text);
          if (parseResult.isErr()) return parseResult.error.message;
          outer: for (const n of [parseResult.value, 1]) {
            for (;;) {
              note(n);
              continue outer;
            }
          }
          return 0;
        }
      `,
    },
    'after a comma': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            return (note(1), parse(text));
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          note(1);
          const parseResult = parse(text);
          if (parseResult.isErr()) return parseResult.error.message;
          return parseResult.value;
        }
      `,
    },
    'in JSX': {
      entry: 'view.tsx',
      files: {
        'view.tsx': dedent`
          declare global {
            namespace JSX {
              interface IntrinsicElements {
                b: object;
              }
            }
          }

          const h = (...parts: unknown[]) => parts;
          class InvalidSize extends Error {}

          function size(n: number) {
            if (n < 0) throw new InvalidSize();
            return n;
          }

          export function main() {
            for (const n of [1, -1]) {
              try {
                console.log(<b title={String(n)}>{size(n)} px</b>);
              } catch (e) {
                if (!(e instanceof InvalidSize)) throw e;
                console.log('none', h);
              }
            }
          }
        `,
      },
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            return 1 + parse(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          const parseResult = parse(text);
          if (parseResult.isErr()) return parseResult.error.message;
          return 1 + parseResult.value;
        }
      `,
      changedFiles: {
        'view.tsx': dedent`
          import { err, ok } from 'neverthrow';

          declare global {
            namespace JSX {
              interface IntrinsicElements {
                b: object;
              }
            }
          }

          const h = (...parts: unknown[]) => parts;
          class InvalidSize extends Error {}

          function size(n: number) {
            if (n < 0) return err(new InvalidSize());
            return ok(n);
          }

          export function main() {
            for (const n of [1, -1]) {
              const stringValue = String(n);
              const sizeResult = size(n);
              if (sizeResult.isErr()) {
                console.log('none', h);
                continue;
              }
              console.log(<b title={stringValue}>{sizeResult.value} px</b>);
            }
          }
        `,
      },
    },
    'in an optional chain, where it is left': {
      refusal: 'call-in-indivisible-expression',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            const list = note(text ? [1] : undefined);
            return list?.at(parse(text));
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'in a step that a continue would skip, where it is left': {
      refusal: 'call-in-loop-head',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            for (let n = 0; n < 2; n += 1 + parse(text)) {
              if (n === 0) continue;
              note(n);
            }
            return 0;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'in a condition that narrows later code, where it is left': {
      refusal: 'call-in-narrowing',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${STATE}

        ${NOTE}

        export function run(text: string) {
          try {
            const maybe = note(text || undefined);
            if (!maybe || parse(maybe) > 9) return 0;
            return maybe.length;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
  });
});
