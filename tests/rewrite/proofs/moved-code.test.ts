import { describe } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { CONVERTED_PARSE, ERRORS, fixCases, PARSE } from '../../support/rewrite-cases.js';

const STEP = `function step(text: string) {
  change();
  if (text === 'bad') throw new InvalidInput('bad input');
  return 1;
}`;

const CONVERTED_STEP = `function step(text: string) {
  change();
  if (text === 'bad') return err(new InvalidInput('bad input'));
  return ok(1);
}`;

const LOCK = `const lock = () => ({
  [Symbol.dispose]() {
    console.log('released');
  },
});`;

const SLOW = `const slow = async () => {
  await new Promise((resolve) => setTimeout(resolve));
  console.log('done');
};`;

const RUN = `export async function run(text: string) {
  try {
    await step(text, slow);
    console.log('after');
  } catch (e) {
    if (e instanceof InvalidInput) return e.message;
    throw e;
  }
}`;

const CONVERTED_RUN = `export async function run(text: string) {
  const stepResult = await step(text, slow);
  if (stepResult.isErr()) return stepResult.error.message;
  console.log('after');
}`;

describe('what was read before a call is still read before it', () => {
  fixCases({
    'a property that an interface calls readonly': {
      code: dedent`
        ${ERRORS}

        const cursor = { at: 0 };
        const view: { readonly at: number } = cursor;
        const change = () => cursor.at++;

        ${STEP}

        export function run(text: string) {
          try {
            return [view.at, step(text)];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        const cursor = { at: 0 };
        const view: { readonly at: number } = cursor;
        const change = () => cursor.at++;

        ${CONVERTED_STEP}

        export function run(text: string) {
          const at = view.at;
          const stepResult = step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return [at, stepResult.value];
        }
      `,
    },
    'a readonly field that is written through another type': {
      code: dedent`
        ${ERRORS}

        class Cursor {
          readonly at: number = 0;
        }

        const cursor = new Cursor();
        const change = () => (cursor as { at: number }).at++;

        ${STEP}

        export function run(text: string) {
          try {
            return [cursor.at, step(text)];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        class Cursor {
          readonly at: number = 0;
        }

        const cursor = new Cursor();
        const change = () => (cursor as { at: number }).at++;

        ${CONVERTED_STEP}

        export function run(text: string) {
          const at = cursor.at;
          const stepResult = step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return [at, stepResult.value];
        }
      `,
    },
    "a library's readonly property": {
      code: dedent`
        ${ERRORS}

        const seen = new Set<number>();
        const change = () => seen.add(seen.size);

        ${STEP}

        export function run(text: string) {
          try {
            return [seen.size, step(text)];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        const seen = new Set<number>();
        const change = () => seen.add(seen.size);

        ${CONVERTED_STEP}

        export function run(text: string) {
          const size = seen.size;
          const stepResult = step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return [size, stepResult.value];
        }
      `,
    },
    'a getter behind an interface': {
      code: dedent`
        ${ERRORS}

        const view: { at: number } = {
          get at() {
            console.log('read');
            return 1;
          },
        };

        const change = () => console.log('changed');

        ${STEP}

        export function run(text: string) {
          try {
            return [view.at, step(text)];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        const view: { at: number } = {
          get at() {
            console.log('read');
            return 1;
          },
        };

        const change = () => console.log('changed');

        ${CONVERTED_STEP}

        export function run(text: string) {
          const at = view.at;
          const stepResult = step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return [at, stepResult.value];
        }
      `,
    },
    'a generator that is spread': {
      code: dedent`
        ${ERRORS}

        function* all() {
          console.log('spread');
          yield 1;
        }

        const items = all();
        const change = () => console.log('changed');

        ${STEP}

        export function run(text: string) {
          try {
            return [...items, step(text)];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        function* all() {
          console.log('spread');
          yield 1;
        }

        const items = all();
        const change = () => console.log('changed');

        ${CONVERTED_STEP}

        export function run(text: string) {
          const value = [...items];
          const stepResult = step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return [...value, stepResult.value];
        }
      `,
    },
    'an object that is turned into text': {
      code: dedent`
        ${ERRORS}

        const box = {
          toString() {
            console.log('text');
            return '';
          },
        };

        const change = () => console.log('changed');

        ${STEP}

        export function run(text: string) {
          try {
            return \`\${box}\${step(text)}\`;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        const box = {
          toString() {
            console.log('text');
            return '';
          },
        };

        const change = () => console.log('changed');

        ${CONVERTED_STEP}

        export function run(text: string) {
          const value = \`\${box}\`;
          const stepResult = step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return \`\${value}\${stepResult.value}\`;
        }
      `,
    },
    'a proxy': {
      code: dedent`
        ${ERRORS}

        const view = new Proxy(
          { at: 1 },
          {
            get() {
              console.log('read');
              return 1;
            },
          },
        );
        const change = () => console.log('changed');

        ${STEP}

        export function run(text: string) {
          try {
            return [view.at, step(text)];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        const view = new Proxy(
          { at: 1 },
          {
            get() {
              console.log('read');
              return 1;
            },
          },
        );
        const change = () => console.log('changed');

        ${CONVERTED_STEP}

        export function run(text: string) {
          const at = view.at;
          const stepResult = step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return [at, stepResult.value];
        }
      `,
    },
    'a readonly field that nothing writes stays in place': {
      code: dedent`
        ${ERRORS}

        class Cursor {
          constructor(readonly at: number) {}
        }

        const cursor = new Cursor(1);
        let count = 0;
        const change = () => count++;

        ${STEP}

        export function run(text: string) {
          try {
            return [cursor.at, step(text)];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        class Cursor {
          constructor(readonly at: number) {}
        }

        const cursor = new Cursor(1);
        let count = 0;
        const change = () => count++;

        ${CONVERTED_STEP}

        export function run(text: string) {
          const stepResult = step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return [cursor.at, stepResult.value];
        }
      `,
    },
    'a method that the call replaces is left': {
      refusal: 'call-replaces-method',
      code: dedent`
        ${ERRORS}

        const sink = { take: (n: number) => n };
        const change = () => {
          const old = sink.take;
          sink.take = (n) => old(n) + 1;
        };

        ${STEP}

        export function run(text: string) {
          try {
            return sink.take(step(text));
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'a generic call that takes its type from its place is left': {
      refusal: ['no-caller', 'argument-loses-type'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        const change = () => {};

        function setting<T>(): T {
          console.log(1);
          return JSON.parse('1');
        }

        const both = (a: number, b: number) => a + b;

        ${STEP}

        export function run(text: string) {
          try {
            return both(setting(), step(text));
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
  });
});

describe('what runs on the way out still runs before the branch', () => {
  fixCases({
    'a generator in a variable': {
      refusal: 'no-plain-branch',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function* lines(text: string) {
          try {
            yield text;
          } finally {
            console.log('closed');
          }
        }

        export function run(text: string) {
          try {
            const all = lines(text);
            for (const line of all) parse(line);
          } catch (e) {
            if (e instanceof InvalidInput) {
              console.log('handled');
              return 0;
            }
            throw e;
          }
        }
      `,
    },
    'a generator behind `Iterable`': {
      refusal: 'no-plain-branch',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function* lines(text: string) {
          try {
            yield text;
          } finally {
            console.log('closed');
          }
        }

        export function run(text: string) {
          try {
            const all: Iterable<string> = lines(text);
            for (const line of all) parse(line);
          } catch (e) {
            if (e instanceof InvalidInput) {
              console.log('handled');
              return 0;
            }
            throw e;
          }
        }
      `,
    },
    '`using` in a block': {
      refusal: 'no-plain-branch',
      compilerOptions: { lib: ['es2023', 'dom', 'esnext.disposable'] },
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${LOCK}

        export function run(text: string) {
          try {
            using held = lock();
            parse(text);
          } catch (e) {
            if (e instanceof InvalidInput) {
              console.log('handled');
              return 0;
            }
            throw e;
          }
        }
      `,
    },
    '`using` in the head of a loop': {
      refusal: 'no-plain-branch',
      compilerOptions: { lib: ['es2023', 'dom', 'esnext.disposable'] },
      code: dedent`
        ${ERRORS}

        ${PARSE}

        ${LOCK}

        export function run(text: string) {
          try {
            for (using held of [lock()]) parse(text);
          } catch (e) {
            if (e instanceof InvalidInput) {
              console.log('handled');
              return 0;
            }
            throw e;
          }
        }
      `,
    },
    'a list needs no jump': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        export function run(text: string) {
          try {
            for (const line of text.split(',')) parse(line);
          } catch (e) {
            if (e instanceof InvalidInput) {
              console.log('handled');
              return 0;
            }
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        export function run(text: string) {
          for (const line of text.split(',')) {
            const parseResult = parse(line);
            if (parseResult.isErr()) {
              console.log('handled');
              return 0;
            }
          }
        }
      `,
    },
  });
});

describe('a value that may be a promise is still waited for', () => {
  fixCases({
    'a callback that is typed `void`': {
      code: dedent`
        ${ERRORS}

        ${SLOW}

        async function step(text: string, act: () => void): Promise<void> {
          if (text === 'bad') throw new InvalidInput('bad input');
          return act();
        }

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${SLOW}

        async function step(text: string, act: () => void): Promise<Result<void, InvalidInput>> {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(await act());
        }

        ${CONVERTED_RUN}
      `,
    },
    'a helper that returns such a call': {
      code: dedent`
        ${ERRORS}

        ${SLOW}

        const call = (act: () => void): void => act();

        async function step(text: string, act: () => void) {
          if (text === 'bad') throw new InvalidInput('bad input');
          return call(act);
        }

        ${RUN}
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        ${SLOW}

        const call = (act: () => void): void => act();

        async function step(text: string, act: () => void) {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(await call(act));
        }

        ${CONVERTED_RUN}
      `,
    },
    'a type parameter is left': {
      refusal: 'promise-not-awaited',
      code: dedent`
        ${ERRORS}

        ${SLOW}

        async function step<T>(text: string, act: () => T): Promise<T> {
          if (text === 'bad') throw new InvalidInput('bad input');
          return act();
        }

        ${RUN}
      `,
    },
    'a converted function that returns one': {
      code: dedent`
        ${ERRORS}

        ${SLOW}

        function inner(text: string, act: () => void): void {
          if (text === 'bad') throw new InvalidInput('bad input');
          return act();
        }

        async function step(text: string, act: () => void) {
          return inner(text, act);
        }

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${SLOW}

        function inner(text: string, act: () => void): Result<void, InvalidInput> {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(act());
        }

        async function step(text: string, act: () => void) {
          const innerResult = inner(text, act);
          if (innerResult.isErr()) return err(innerResult.error);
          return ok(await innerResult.value);
        }

        ${CONVERTED_RUN}
      `,
    },
    'a function that plainly gives nothing is not': {
      code: dedent`
        ${ERRORS}

        ${SLOW}

        function note() {
          console.log('noted');
        }

        async function step(text: string, _: unknown) {
          if (text === 'bad') throw new InvalidInput('bad input');
          return note();
        }

        ${RUN}
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        ${SLOW}

        function note() {
          console.log('noted');
        }

        async function step(text: string, _: unknown) {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(note());
        }

        ${CONVERTED_RUN}
      `,
    },
  });
});
