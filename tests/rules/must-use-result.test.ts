import rule from '../../src/rules/must-use-result.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('must-use-result: uses', rule, {
  valid: [
    {
      name: 'a fallback',
      code: dedent`
        import { type Order, find, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          use(find('1').unwrapOr(order));
        }
      `,
    },
    {
      name: 'a tap in a block',
      code: dedent`
        import { type Order, ship, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          await ship(order)
            .mapErr((failure) => {
              use(failure);
              return failure;
            })
            .map(use);
        }
      `,
    },
    {
      name: 'a failure pushed onto a list',
      code: dedent`
        import { type Order, type Refusal, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const failures: Refusal[] = [];
          place(order).mapErr((failure) => failures.push(failure));
          return failures;
        }
      `,
    },
    {
      name: 'a transform of a checked variable',
      code: dedent`
        import { type Order, find, use } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const found = find('1');
          found.map(use);
          return found;
        }
      `,
    },
    {
      name: 'a check in a finally',
      code: dedent`
        import { type Order, place, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const placed = place(order);
          try {
            if (flag) return;
          } finally {
            use(placed);
          }
        }
      `,
    },
    {
      name: 'a path that throws',
      code: dedent`
        import { type Order, place, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const placed = place(order);
          if (flag) throw new RangeError();
          use(placed);
        }
      `,
    },
    {
      name: 'a path that returns a failure',
      code: dedent`
        import { err } from 'neverthrow';
        import { type Order, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const placed = place(order);
          if (flag) return err('no');
          return placed;
        }
      `,
    },
    {
      name: 'a check under the same condition',
      code: dedent`
        import { type Order, place, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          let placed;
          if (flag) placed = place(order);
          use();
          if (flag) use(placed);
        }
      `,
    },
    {
      name: 'an optional Result',
      code: dedent`
        import { type Order, place, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const placed = flag ? place(order) : undefined;
          if (placed && placed.isErr()) use();
        }
      `,
    },
    {
      name: 'a complete switch',
      code: dedent`
        import { type Order, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const placed = place(order);
          switch (flag) {
            case true:
              return placed;
            case false:
              return placed;
          }
        }
      `,
    },
    {
      name: 'a variable built on itself',
      code: dedent`
        import { type Order, find } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          let step = find('1');
          step = step.map((found) => found);
          return step;
        }
      `,
    },
    {
      name: 'promises gathered and then checked',
      code: dedent`
        import { type Order, placeLater, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const a = placeLater(order);
          await Promise.all([a]);
          use(await a);
        }
      `,
    },
    {
      name: 'a Result taken out of a list',
      code: dedent`
        import { type Order, place } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const outcomes = all.map(place);
          outcomes.pop();
          outcomes.reverse();
          return outcomes;
        }
      `,
    },
    {
      name: 'a helper that is given the Result',
      code: dedent`
        import { Result } from 'neverthrow';
        import { type Order, type Refusal, place, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const logged = (r: Result<void, Refusal>) => {
            r.mapErr(use);
            return r;
          };
          logged(place(order));
        }
      `,
    },
    {
      name: 'a handler added to a promise in a field',
      code: dedent`
        import { type Order, placeLater, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const job = { done: placeLater(order) };
          job.done.then(undefined, () => {});
          return job;
        }
      `,
    },
    {
      name: 'a clean-up while another failure is thrown',
      code: dedent`
        import { type Order, place, compute, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          try {
            compute();
          } catch (e) {
            place(order);
            throw e;
          }
        }
      `,
    },
    {
      name: 'a clean-up while another failure is returned',
      code: dedent`
        import { err } from 'neverthrow';
        import { type Order, find, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const found = find('1');
          if (found.isErr()) {
            place(order);
            return err(found.error);
          }
          return found;
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a test that is not called',
      code: dedent`
        import { find } from './app.js';

        export const run = () => (!find('a').isOk ? 0 : 1);
      `,
      errors: [
        {
          messageId: 'uncalled',
          data: { name: 'isOk' },
          suggestions: [
            {
              messageId: 'callIt',
              output: dedent`
                import { find } from './app.js';

                export const run = () => (!find('a').isOk() ? 0 : 1);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a dropped call',
      code: dedent`
        import { type Order, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          place(order);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 3,
          endColumn: 8,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { type Order, place, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  const result = place(order);
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, place, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  void place(order);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a branch of a conditional',
      code: dedent`
        import { type Order, place, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          flag ? place(order) : use();
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 10,
          endColumn: 15,
          suggestions: [
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, place, use, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  flag ? void place(order) : use();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'the left of a comma',
      code: dedent`
        import { type Order, place, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          (place(order), use());
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 4,
          endColumn: 9,
          suggestions: [
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, place, use, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  (void place(order), use());
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an awaited thenable',
      code: dedent`
        import { type Order, ship, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          await ship(order);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 9,
          endColumn: 13,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { type Order, ship, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  const result = await ship(order);
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, ship, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  (await ship(order)).unwrapOr(undefined);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a chain that ends in a transform',
      code: dedent`
        import { type Order, find, place } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          find('1').andThen(place);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 13,
          endColumn: 20,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { type Order, find, place } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  const result = find('1').andThen(place);
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, find, place } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  void find('1').andThen(place);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a failure mapped to another',
      code: dedent`
        import { type Order, Oddity, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          place(order).mapErr((failure) => new Oddity(failure.kind));
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 16,
          endColumn: 22,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { type Order, Oddity, place, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  const result = place(order).mapErr((failure) => new Oddity(failure.kind));
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, Oddity, place, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  void place(order).mapErr((failure) => new Oddity(failure.kind));
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a step that can fail after the tap',
      code: dedent`
        import { type Order, find, place, use } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          find('1').mapErr(use).andThen(place);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 25,
          endColumn: 32,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { type Order, find, place, use } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  const result = find('1').mapErr(use).andThen(place);
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, find, place, use } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  void find('1').mapErr(use).andThen(place);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a failure that is built and not returned',
      code: dedent`
        import { err } from 'neverthrow';
        import { type Order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          if (flag) err('no');
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 5,
          column: 13,
          endColumn: 16,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { err } from 'neverthrow';
                import { type Order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  if (flag) {
                    const result = err('no');
                    if (result.isErr()) {
                      // TODO: handle the failure
                    }
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { err } from 'neverthrow';
                import { type Order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  if (flag) void err('no');
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a then that takes no value',
      code: dedent`
        import { type Order, placeLater, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          await placeLater(order).then(() => use());
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 27, endColumn: 31 }],
    },
    {
      name: 'a catch, which sees no failure',
      code: dedent`
        import { type Order, placeLater, log, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          await placeLater(order).catch(log.error);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 27,
          endColumn: 32,
          suggestions: [],
        },
      ],
    },
    {
      name: 'a negation',
      code: dedent`
        import { type Order, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          if (!place(order)) return;
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 8, endColumn: 13 }],
    },
    {
      name: 'a filter',
      code: dedent`
        import { type Order, place, use } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          use(all.filter((each) => place(each)));
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 28, endColumn: 33 }],
    },
    {
      name: 'a timer',
      code: dedent`
        import { type Order, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          setTimeout(() => place(order));
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 20, endColumn: 25 }],
    },
    {
      name: 'a mapped list',
      code: dedent`
        import { type Order, place } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          all.map(place);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 7,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, place } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  void all.map(place);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a settled list',
      code: dedent`
        import { type Order, placeLater } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          await Promise.allSettled(all.map((each) => placeLater(each)));
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 17,
          endColumn: 27,
          suggestions: [],
        },
      ],
    },
    {
      name: 'a list with one Result in it',
      code: dedent`
        import { type Order, placeLater, computeLater, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          await Promise.all([computeLater(), placeLater(order)]);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 17,
          endColumn: 20,
          suggestions: [],
        },
      ],
    },
    {
      name: 'a list that is only counted',
      code: dedent`
        import { type Order, place, use } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const outcomes = all.map(place);
          use(outcomes.length);
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 9, endColumn: 17 }],
    },
    {
      name: 'an element that is never read',
      code: dedent`
        import { type Order, placeLater, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const [first, second] = await Promise.all([placeLater(order), placeLater(order)]);
          use(first);
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 17, endColumn: 23 }],
    },
    {
      name: 'an early return before the check',
      code: dedent`
        import { type Order, place, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const placed = place(order);
          if (flag) return;
          use(placed.isOk());
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 9, endColumn: 15 }],
    },
    {
      name: 'a skipped turn of a loop',
      code: dedent`
        import { type Order, place, use } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          for (const each of all) {
            const placed = place(each);
            if (flag) continue;
            use(placed);
          }
        }
      `,
      errors: [{ messageId: 'unchecked', line: 5, column: 11, endColumn: 17 }],
    },
    {
      name: 'a promise that is only awaited',
      code: dedent`
        import { type Order, placeLater, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const pending = placeLater(order);
          await pending;
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 9, endColumn: 16 }],
    },
    {
      name: 'a generic helper',
      code: dedent`
        import { type Order, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const twice = <T>(f: () => T): T => f();
          twice(() => place(order));
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 5,
          column: 3,
          endColumn: 8,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { type Order, place, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  const twice = <T>(f: () => T): T => f();
                  const result = twice(() => place(order));
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, place, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  const twice = <T>(f: () => T): T => f();
                  void twice(() => place(order));
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a method of an inferred object',
      code: dedent`
        import { type Order, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const shop = {
            buy() {
              return place(order);
            },
          };
          shop.buy();
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 9,
          column: 8,
          endColumn: 11,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { type Order, place, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  const shop = {
                    buy() {
                      return place(order);
                    },
                  };
                  const result = shop.buy();
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, place, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  const shop = {
                    buy() {
                      return place(order);
                    },
                  };
                  void shop.buy();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: "a callback's parameter",
      code: dedent`
        import { type Order, place, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          [{ place }].forEach((shop) => {
            shop.place(order);
          });
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 5,
          column: 10,
          endColumn: 15,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { type Order, place, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  [{ place }].forEach((shop) => {
                    const result = shop.place(order);
                    if (result.isErr()) {
                      // TODO: handle the failure
                    }
                  });
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { type Order, place, order } from './app.js';

                export async function run(all: Order[], flag: boolean) {
                  [{ place }].forEach((shop) => {
                    void shop.place(order);
                  });
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a function out of a map',
      code: dedent`
        import { type Order, place, use, order } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          new Map([[1, place]]).get(1)?.(order) ?? use();
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 25,
          endColumn: 28,
          suggestions: [],
        },
      ],
    },
    {
      name: 'a new Result that a helper makes of an old one',
      code: dedent`
        import { Result } from 'neverthrow';
        import { type Order, type Refusal, find } from './app.js';

        export async function run(all: Order[], flag: boolean) {
          const totalOf = (r: Result<Order, Refusal>) => r.map(({ total }) => total);
          const sum = totalOf(find('1'));
        }
      `,
      errors: [{ messageId: 'unchecked', line: 6, column: 9, endColumn: 12 }],
    },
  ],
});

const testerAProjectS = createRuleTester({
  files: {
    'db.ts': dedent`
      export type Reply = { data: string[]; error: null } | { data: null; error: Error };
      export interface Query extends PromiseLike<Reply> {
        where(column: string): this;
      }
      export declare function select(): Query;
    `,
  },
});

testerAProjectS.run("must-use-result: a project's own Results", rule, {
  valid: [
    {
      name: 'data first, then the error',
      code: dedent`
        import { select } from './db.js';

        export async function run() {
          const { data, error } = await select();
          if (data) return data;
          throw error;
        }
      `,
    },
    {
      name: 'the rest of the pattern',
      code: dedent`
        import { use } from './app.js';
        import { select } from './db.js';

        export async function run() {
          const { data, ...rest } = await select();
          use(data, rest);
        }
      `,
    },
    {
      name: 'a builder that changes itself',
      code: dedent`
        import { select } from './db.js';

        export function run() {
          const query = select();
          query.where('id');
          return query;
        }
      `,
    },
    {
      name: 'a tagged function whose answer is used',
      code: dedent`
        /** @mustUse */
        const write = () => true;
        export function run() {
          if (write()) void write();
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'data without its error',
      code: dedent`
        import { use } from './app.js';
        import { select } from './db.js';

        export async function run() {
          const { data } = await select();
          use(data);
        }
      `,
      errors: [{ messageId: 'unchecked', line: 5, column: 9, endColumn: 17 }],
    },
    {
      name: 'data read off the call',
      code: dedent`
        import { use } from './app.js';
        import { select } from './db.js';

        export async function run() {
          use((await select()).data ?? []);
        }
      `,
      errors: [{ messageId: 'unchecked', line: 5, column: 24, endColumn: 28 }],
    },
    {
      name: 'an error that is read too late',
      code: dedent`
        import { use } from './app.js';
        import { select } from './db.js';

        export async function run() {
          const { data, error } = await select();
          if (!data) return;
          use(error);
        }
      `,
      errors: [{ messageId: 'unchecked', line: 5, column: 17, endColumn: 22 }],
    },
    {
      name: 'a tagged method',
      code: dedent`
        class Disk {
          /** @mustUse */ write(): boolean {
            return true;
          }
        }
        export function run() {
          new Disk().write();
        }
      `,
      errors: [
        {
          messageId: 'mustUse',
          line: 7,
          column: 14,
          endColumn: 19,
          suggestions: [
            {
              messageId: 'discard',
              output: dedent`
                class Disk {
                  /** @mustUse */ write(): boolean {
                    return true;
                  }
                }
                export function run() {
                  void new Disk().write();
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});

ruleTester.run('must-use-result: suggestions', rule, {
  valid: [],
  invalid: [
    {
      name: 'a call in a function that returns a Result',
      code: dedent`
        import { ok, Result } from 'neverthrow';
        import { type Refusal, place, order } from './app.js';

        export function run(): Result<number, Refusal> {
          place(order);
          return ok(1);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 5,
          column: 3,
          endColumn: 8,
          suggestions: [
            {
              messageId: 'propagate',
              output: dedent`
                import { err, ok, Result } from 'neverthrow';
                import { type Refusal, place, order } from './app.js';

                export function run(): Result<number, Refusal> {
                  const result = place(order);
                  if (result.isErr()) return err(result.error);
                  return ok(1);
                }
              `,
            },
            {
              messageId: 'branch',
              output: dedent`
                import { ok, Result } from 'neverthrow';
                import { type Refusal, place, order } from './app.js';

                export function run(): Result<number, Refusal> {
                  const result = place(order);
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                  return ok(1);
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { ok, Result } from 'neverthrow';
                import { type Refusal, place, order } from './app.js';

                export function run(): Result<number, Refusal> {
                  void place(order);
                  return ok(1);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a promise under an if',
      code: dedent`
        import { placeLater, order } from './app.js';

        export async function run(result: boolean) {
          if (result) placeLater(order);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 15,
          endColumn: 25,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { placeLater, order } from './app.js';

                export async function run(result: boolean) {
                  if (result) {
                    const placeLaterResult = await placeLater(order);
                    if (placeLaterResult.isErr()) {
                      // TODO: handle the failure
                    }
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { placeLater, order } from './app.js';

                export async function run(result: boolean) {
                  if (result) void placeLater(order);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a failure that the function cannot return',
      code: dedent`
        import { ok, Result } from 'neverthrow';
        import { place, order } from './app.js';

        export function run(): Result<number, string> {
          place(order);
          return ok(1);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 5,
          column: 3,
          endColumn: 8,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { ok, Result } from 'neverthrow';
                import { place, order } from './app.js';

                export function run(): Result<number, string> {
                  const result = place(order);
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                  return ok(1);
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { ok, Result } from 'neverthrow';
                import { place, order } from './app.js';

                export function run(): Result<number, string> {
                  void place(order);
                  return ok(1);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a short circuit',
      code: dedent`
        import { place, order } from './app.js';

        export function run(flag: boolean) {
          flag && place(order);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 11,
          endColumn: 16,
          suggestions: [
            {
              messageId: 'discard',
              output: dedent`
                import { place, order } from './app.js';

                export function run(flag: boolean) {
                  flag && void place(order);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a validator',
      code: dedent`
        import { z } from 'zod';

        export function run() {
          z.string().safeParse(1);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 14,
          endColumn: 23,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { z } from 'zod';

                export function run() {
                  const result = z.string().safeParse(1);
                  if (!result.success) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { z } from 'zod';

                export function run() {
                  void z.string().safeParse(1);
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});

ruleTester.run('must-use-result: allowVoid off', rule, {
  valid: [],
  invalid: [
    {
      name: 'a discarded Result',
      options: [{ allowVoid: false }],
      code: dedent`
        import { place, order } from './app.js';

        export function run() {
          void place(order);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 8,
          endColumn: 13,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { place, order } from './app.js';

                export function run() {
                  const result = place(order);
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});

ruleTester.run('must-use-result: failures that are seen elsewhere, and settled promises', rule, {
  valid: [
    {
      name: 'a value that a test asserts on',
      code: dedent`
        import { expect, test } from 'vitest';
        import { z } from 'zod';

        test('reads an id', () => {
          expect(z.string().safeParse('a').data).toBe('a');
        });
      `,
    },
    {
      name: 'the value of a synchronous Result, tested in its place',
      code: dedent`
        import { z } from 'zod';

        export function read(input: unknown) {
          const { data } = z.object({ id: z.string() }).safeParse(input);
          return data ? data.id : 'none';
        }
      `,
    },
    {
      name: 'settled work that can fail only far down, with no service',
      code: dedent`
        import { computeLater } from './app.js';

        const third = async () => await computeLater();
        const second = async () => await third();
        const first = async () => await second();

        export async function run() {
          await Promise.allSettled([first(), first()]);
        }
      `,
    },
    {
      name: 'the callee logs each failure',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { compute, log } from './app.js';

        function save() {
          if (compute()) {
            log.error('not saved');
            return err('full');
          }
          return ok(1);
        }
        export function run() {
          save();
        }
      `,
    },
    {
      name: 'a test that goes on to check the effect',
      code: dedent`
        import { place, order } from './app.js';

        declare function it(name: string, run: () => void): void;
        declare function expect(value: unknown): void;
        it('places it', () => {
          place(order);
          expect(order);
        });
      `,
    },
    {
      name: 'the reasons are read',
      code: dedent`
        import { log, mustFindLater } from './app.js';

        export async function run(ids: string[]) {
          for (const each of await Promise.allSettled(ids.map((id) => mustFindLater(id))))
            if (each.status === 'rejected') log.error(each.reason);
        }
      `,
    },
    {
      name: 'the successes are counted',
      code: dedent`
        import { mustFindLater } from './app.js';

        export async function run(ids: string[]) {
          const all = await Promise.allSettled(ids.map((id) => mustFindLater(id)));
          return ids.length - all.filter(({ status }) => status === 'fulfilled').length;
        }
      `,
    },
    {
      name: 'promises that others made are only waited for',
      code: dedent`
        export async function drain(pending: Promise<void>[]) {
          await Promise.allSettled(pending);
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'the value of an awaited Result, tested in its place',
      code: dedent`
        declare function load(): Promise<{ data: string; error: null } | { data: null; error: Error }>;

        export async function read() {
          const { data } = await load();
          return data ? data : 'none';
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 9, endColumn: 17 }],
    },
    {
      name: 'the callee logs only one of them',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { compute, log } from './app.js';

        function save() {
          if (compute()) {
            log.error('not saved');
            return err('full');
          }
          if (compute()) return err('late');
          return ok(1);
        }
        export function run() {
          save();
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 13,
          column: 3,
          endColumn: 7,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { err, ok } from 'neverthrow';
                import { compute, log } from './app.js';

                function save() {
                  if (compute()) {
                    log.error('not saved');
                    return err('full');
                  }
                  if (compute()) return err('late');
                  return ok(1);
                }
                export function run() {
                  const result = save();
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { err, ok } from 'neverthrow';
                import { compute, log } from './app.js';

                function save() {
                  if (compute()) {
                    log.error('not saved');
                    return err('full');
                  }
                  if (compute()) return err('late');
                  return ok(1);
                }
                export function run() {
                  void save();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a logged failure, where that excuses nothing',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { compute, log } from './app.js';

        function save() {
          if (compute()) {
            log.error('not saved');
            return err('full');
          }
          return ok(1);
        }
        export function run() {
          save();
        }
      `,
      options: [{ allowReported: false, allowVoid: false }],
      errors: [
        {
          messageId: 'unchecked',
          line: 12,
          column: 3,
          endColumn: 7,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { err, ok } from 'neverthrow';
                import { compute, log } from './app.js';

                function save() {
                  if (compute()) {
                    log.error('not saved');
                    return err('full');
                  }
                  return ok(1);
                }
                export function run() {
                  const result = save();
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: '`allSettled`, dropped',
      code: dedent`
        import { mustFindLater } from './app.js';

        export async function run(ids: string[]) {
          await Promise.allSettled(ids.map((id) => mustFindLater(id)));
        }
      `,
      errors: [{ messageId: 'settled', line: 4, column: 17, endColumn: 27 }],
    },
    {
      name: 'only the values are taken',
      code: dedent`
        import { mustFindLater } from './app.js';

        export async function run(ids: string[]) {
          const all = await Promise.allSettled(ids.map((id) => mustFindLater(id)));
          return all.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
        }
      `,
      errors: [{ messageId: 'settled', line: 4, column: 29, endColumn: 39 }],
    },
    {
      name: 'a Result inside a Result',
      code: dedent`
        import { find, place } from './app.js';

        export function run() {
          const placed = find('1').map((found) => place(found));
          return placed.isOk();
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 43, endColumn: 48 }],
    },
    {
      name: 'a `ReaderEither` of fp-ts',
      code: dedent`
        import type { ReaderEither } from 'fp-ts/ReaderEither';

        export function run(read: () => ReaderEither<string, Error, number>) {
          read();
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 3, endColumn: 7 }],
    },
    {
      name: 'a `StateReaderTaskEither` of fp-ts',
      code: dedent`
        import type { StateReaderTaskEither } from 'fp-ts/StateReaderTaskEither';

        export function run(step: () => StateReaderTaskEither<number, string, Error, number>) {
          step();
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 3, endColumn: 7 }],
    },
  ],
});

ruleTester.run('must-use-result: suggestions that pass the usual presets', rule, {
  valid: [],
  invalid: [
    {
      name: 'a new variable in a `case`',
      code: dedent`
        import { order, place } from './app.js';

        export function run(step: number) {
          switch (step) {
            case 1:
              place(order);
              break;
          }
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 6,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { order, place } from './app.js';

                export function run(step: number) {
                  switch (step) {
                    case 1:
                      {
                        const result = place(order);
                        if (result.isErr()) {
                          // TODO: handle the failure
                        }
                      }
                      break;
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { order, place } from './app.js';

                export function run(step: number) {
                  switch (step) {
                    case 1:
                      void place(order);
                      break;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'no return out of a `finally`',
      code: dedent`
        import { type Refusal, order, place } from './app.js';
        import { ok, type Result } from 'neverthrow';

        export function run(): Result<void, Refusal> {
          try {
            return ok(undefined);
          } finally {
            place(order);
          }
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 8,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { type Refusal, order, place } from './app.js';
                import { ok, type Result } from 'neverthrow';

                export function run(): Result<void, Refusal> {
                  try {
                    return ok(undefined);
                  } finally {
                    const result = place(order);
                    if (result.isErr()) {
                      // TODO: handle the failure
                    }
                  }
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { type Refusal, order, place } from './app.js';
                import { ok, type Result } from 'neverthrow';

                export function run(): Result<void, Refusal> {
                  try {
                    return ok(undefined);
                  } finally {
                    void place(order);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an awaited Result, after a line with no semicolon',
      code: dedent`
        import { order, placeLater, use } from './app.js';

        export async function run() {
          use()
          await placeLater(order)
          use()
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 5,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { order, placeLater, use } from './app.js';

                export async function run() {
                  use()
                  const result = await placeLater(order)
                  if (result.isErr()) {
                    // TODO: handle the failure
                  }
                  use()
                }
              `,
            },
            {
              messageId: 'discard',
              output: dedent`
                import { order, placeLater, use } from './app.js';

                export async function run() {
                  use()
                  ;(await placeLater(order)).unwrapOr(undefined)
                  use()
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});
