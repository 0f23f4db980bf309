import { describe } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { CONVERTED_PARSE, ERRORS, fixCases, migrateCases, PARSE } from '../../support/rewrite-cases.js';

const SIZED = `const sized: Sized = {
  get size(): number {
    throw new InvalidInput('elsewhere');
  },
};`;

describe('a catch branch stays while its class can still arrive', () => {
  fixCases({
    'from a getter behind an interface': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        interface Sized {
          readonly size: number;
        }

        ${SIZED}

        export async function run(text: string) {
          try {
            const size = parse(text);
            console.log(sized.size);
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

        interface Sized {
          readonly size: number;
        }

        ${SIZED}

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            console.log(sized.size);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a getter that is destructured': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        interface Sized {
          readonly size: number;
        }

        ${SIZED}

        export async function run(text: string) {
          try {
            const size = parse(text);
            const { size: other } = sized;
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

        interface Sized {
          readonly size: number;
        }

        ${SIZED}

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            const { size: other } = sized;
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a getter that is spread': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        interface Sized {
          readonly size: number;
        }

        ${SIZED}

        export async function run(text: string) {
          try {
            const size = parse(text);
            console.log({ ...sized });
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

        interface Sized {
          readonly size: number;
        }

        ${SIZED}

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            console.log({ ...sized });
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a getter by a computed key': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        interface Sized {
          readonly size: number;
        }

        ${SIZED}

        const key = 'size';

        export async function run(text: string) {
          try {
            const size = parse(text);
            console.log(sized[key]);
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

        interface Sized {
          readonly size: number;
        }

        ${SIZED}

        const key = 'size';

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            console.log(sized[key]);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a getter that `Object.values` reads': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        interface Sized {
          readonly size: number;
        }

        ${SIZED}

        export async function run(text: string) {
          try {
            const size = parse(text);
            Object.values(sized);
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

        interface Sized {
          readonly size: number;
        }

        ${SIZED}

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            Object.values(sized);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a setter': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        const box: { size: number } = {
          set size(_: number) {
            throw new InvalidInput('elsewhere');
          },
        };

        export async function run(text: string) {
          try {
            const size = parse(text);
            box.size = 1;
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

        const box: { size: number } = {
          set size(_: number) {
            throw new InvalidInput('elsewhere');
          },
        };

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            box.size = 1;
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a proxy': {
      refusal: ['no-plain-branch', 'visible-outside-file'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        const box = new Proxy(
          { size: 1 },
          {
            get() {
              throw new InvalidInput('elsewhere');
            },
          },
        );

        export async function run(text: string) {
          try {
            const size = parse(text);
            console.log(box.size);
            return size;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from `toString`': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        const box: object = {
          toString() {
            throw new InvalidInput('elsewhere');
          },
        };

        export async function run(text: string) {
          try {
            const size = parse(text);
            console.log(\`\${box}\`);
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

        const box: object = {
          toString() {
            throw new InvalidInput('elsewhere');
          },
        };

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            console.log(\`\${box}\`);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from `valueOf`': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        const box: any = {
          valueOf() {
            throw new InvalidInput('elsewhere');
          },
        };

        export async function run(text: string) {
          try {
            const size = parse(text);
            console.log(box + 1);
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

        const box: any = {
          valueOf() {
            throw new InvalidInput('elsewhere');
          },
        };

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            console.log(box + 1);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a generator that is spread': {
      refusal: 'generator',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function* all() {
          yield 1;
          throw new InvalidInput('elsewhere');
        }

        export async function run(text: string) {
          const items = all();
          try {
            const size = parse(text);
            console.log([...items]);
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

        function* all() {
          yield 1;
          throw new InvalidInput('elsewhere');
        }

        export async function run(text: string) {
          const items = all();
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            console.log([...items]);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a generator that is destructured': {
      refusal: 'generator',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function* all() {
          yield 1;
          throw new InvalidInput('elsewhere');
        }

        export async function run(text: string) {
          const items = all();
          try {
            const size = parse(text);
            const [a, b] = items;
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

        function* all() {
          yield 1;
          throw new InvalidInput('elsewhere');
        }

        export async function run(text: string) {
          const items = all();
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            const [a, b] = items;
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a generator behind an iterator type': {
      refusal: 'generator',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function* all() {
          yield 1;
          throw new InvalidInput('elsewhere');
        }

        export async function run(text: string) {
          const items: IterableIterator<number> = all();
          try {
            const size = parse(text);
            for (const _ of items);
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

        function* all() {
          yield 1;
          throw new InvalidInput('elsewhere');
        }

        export async function run(text: string) {
          const items: IterableIterator<number> = all();
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            for (const _ of items);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a generator that a collection takes': {
      refusal: 'generator',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function* all() {
          yield 1;
          throw new InvalidInput('elsewhere');
        }

        export async function run(text: string) {
          const items = all();
          try {
            const size = parse(text);
            new Set(items);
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

        function* all() {
          yield 1;
          throw new InvalidInput('elsewhere');
        }

        export async function run(text: string) {
          const items = all();
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            new Set(items);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a promise that was started earlier': {
      refusal: 'promise-not-returned',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        export async function run(text: string) {
          const pending = Promise.reject(new InvalidInput('early'));
          pending.catch(() => {});
          try {
            const size = parse(text);
            await Promise.all([pending]);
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

        export async function run(text: string) {
          const pending = Promise.reject(new InvalidInput('early'));
          pending.catch(() => {});
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            await Promise.all([pending]);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a list of them': {
      refusal: 'promise-not-returned',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        export async function run(text: string) {
          const pending = Promise.reject(new InvalidInput('early'));
          pending.catch(() => {});
          const all = [pending];
          try {
            const size = parse(text);
            await Promise.all(all);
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

        export async function run(text: string) {
          const pending = Promise.reject(new InvalidInput('early'));
          pending.catch(() => {});
          const all = [pending];
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            await Promise.all(all);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from one that is chained': {
      refusal: 'promise-not-returned',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        export async function run(text: string) {
          const pending = Promise.reject(new InvalidInput('early'));
          pending.catch(() => {});
          try {
            const size = parse(text);
            await pending.then(() => 1);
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

        export async function run(text: string) {
          const pending = Promise.reject(new InvalidInput('early'));
          pending.catch(() => {});
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            await pending.then(() => 1);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from one that a helper returns': {
      refusal: 'promise-not-returned',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        const same = async (value: Promise<never>) => value;

        export async function run(text: string) {
          const pending = Promise.reject(new InvalidInput('early'));
          pending.catch(() => {});
          try {
            const size = parse(text);
            await same(pending);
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

        const same = async (value: Promise<never>) => value;

        export async function run(text: string) {
          const pending = Promise.reject(new InvalidInput('early'));
          pending.catch(() => {});
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            await same(pending);
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a thenable': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        class Later {
          then(_: (value: 1) => void) {
            throw new InvalidInput('elsewhere');
          }
        }

        export async function run(text: string) {
          try {
            const size = parse(text);
            await new Later();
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

        class Later {
          then(_: (value: 1) => void) {
            throw new InvalidInput('elsewhere');
          }
        }

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            await new Later();
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from one in a map': {
      refusal: 'promise-not-returned',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        export async function run(text: string) {
          const pending = Promise.reject(new InvalidInput('early'));
          pending.catch(() => {});
          const all = new Map([['a', pending]]);
          try {
            const size = parse(text);
            await all.get('a');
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

        export async function run(text: string) {
          const pending = Promise.reject(new InvalidInput('early'));
          pending.catch(() => {});
          const all = new Map([['a', pending]]);
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            await all.get('a');
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a `reject` that was handed out': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        let fail: (error: Error) => void;
        const soon = () => setTimeout(() => fail(new InvalidInput('late')));

        export async function run(text: string) {
          soon();
          try {
            const size = parse(text);
            await new Promise((_, reject) => {
              fail = reject;
            });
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

        let fail: (error: Error) => void;
        const soon = () => setTimeout(() => fail(new InvalidInput('late')));

        export async function run(text: string) {
          soon();
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            await new Promise((_, reject) => {
              fail = reject;
            });
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a function that is only named `resolve`': {
      refusal: 'in-callback',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        export async function run(text: string) {
          let resolve = () => {};
          resolve = () => {
            throw new InvalidInput('elsewhere');
          };
          try {
            const size = parse(text);
            resolve();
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

        export async function run(text: string) {
          let resolve = () => {};
          resolve = () => {
            throw new InvalidInput('elsewhere');
          };
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            resolve();
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a method that was replaced': {
      refusal: 'in-callback',
      code: dedent`
        ${ERRORS}

        ${PARSE}

        const hooks = { before() {} };
        hooks.before = () => {
          throw new InvalidInput('elsewhere');
        };

        export async function run(text: string) {
          try {
            const size = parse(text);
            hooks.before();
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

        const hooks = { before() {} };
        hooks.before = () => {
          throw new InvalidInput('elsewhere');
        };

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            hooks.before();
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from a disposal': {
      refusal: 'in-callback',
      compilerOptions: { lib: ['es2023', 'dom', 'esnext.disposable'] },
      code: dedent`
        ${ERRORS}

        ${PARSE}

        const lock = () => ({
          [Symbol.dispose]() {
            throw new InvalidInput('elsewhere');
          },
        });

        export async function run(text: string) {
          try {
            const size = parse(text);
            {
              using held = lock();
            }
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

        const lock = () => ({
          [Symbol.dispose]() {
            throw new InvalidInput('elsewhere');
          },
        });

        export async function run(text: string) {
          try {
            const size = parse(text);
            if (size.isErr()) return size.error.message;
            {
              using held = lock();
            }
            return size.value;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'from something that is only named like a logger': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        export const hooks: { logger: { warn(problem: Error): number } } = { logger: { warn: () => 0 } };
        Object.assign(hooks.logger, {
          warn(problem: Error) {
            throw problem;
          },
        });

        function inner(text: string) {
          try {
            return parse(text);
          } catch (e) {
            if (e instanceof InvalidInput) return hooks.logger.warn(e);
            throw e;
          }
        }

        export function run(text: string) {
          try {
            return parse('') + inner(text);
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

        export const hooks: { logger: { warn(problem: Error): number } } = { logger: { warn: () => 0 } };
        Object.assign(hooks.logger, {
          warn(problem: Error) {
            throw problem;
          },
        });

        function inner(text: string) {
          const parseResult = parse(text);
          if (parseResult.isErr()) return hooks.logger.warn(parseResult.error);
          return parseResult.value;
        }

        export function run(text: string) {
          try {
            const parseResult = parse('');
            if (parseResult.isErr()) return parseResult.error.message;
            return parseResult.value + inner(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
  });
});

describe('and goes when nothing is left that throws it', () => {
  fixCases({
    'whatever else the `try` runs': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        export async function run(text: string, more: () => Promise<number> = async () => 1) {
          try {
            return parse(text) + (await more());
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

        export async function run(text: string, more: () => Promise<number> = async () => 1) {
          const parseResult = parse(text);
          if (parseResult.isErr()) return parseResult.error.message;
          return parseResult.value + (await more());
        }
      `,
    },
  });
});

describe('a failure that is thrown again keeps its branch alive', () => {
  migrateCases({
    'in a promise of the top level': {
      code: dedent`
        import { ItemNotFound } from './errors.js';

        async function find(id: number) {
          if (id === 0) throw new ItemNotFound('none');
          return id;
        }

        const early = find(0);
        early.catch(() => 0);

        async function run(id: number) {
          try {
            return (await find(id)) + (await early);
          } catch (e) {
            if (e instanceof ItemNotFound) return -1;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';
        import { ItemNotFound } from './errors.js';
        import { orThrow } from './result.js';

        async function find(id: number) {
          if (id === 0) return err(new ItemNotFound('none'));
          return ok(id);
        }

        const early = find(0).then(orThrow);
        early.catch(() => 0);

        async function run(id: number) {
          try {
            return orThrow(await find(id)) + (await early);
          } catch (e) {
            if (e instanceof ItemNotFound) return -1;
            throw e;
          }
        }
      `,
    },
  });
});
