import rule from '../../src/rules/no-stranded-state.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('no-stranded-state: state', rule, {
  valid: [
    {
      name: 'a reset on both paths',
      code: dedent`
        import { computeLater } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.busy = true;
            try {
              await computeLater();
              this.busy = false;
            } catch (e) {
              this.busy = false;
              throw e;
            }
          }
        }
      `,
    },
    {
      name: 'a reset by a method in the catch',
      code: dedent`
        import { computeLater } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.busy = true;
            try {
              await computeLater();
              this.busy = false;
            } catch (e) {
              this.finish();
              throw e;
            }
          }
        }
      `,
    },
    {
      name: 'a reset before the throw',
      code: dedent`
        import { compute } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.busy = true;
            if (compute()) {
              this.busy = false;
              throw new RangeError();
            }
            this.busy = false;
          }
        }
      `,
    },
    {
      name: 'a promise that cannot reject',
      code: dedent`
        import { computeLater, log } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.busy = true;
            await computeLater().catch(log.error);
            await new Promise((done) => setTimeout(done));
            this.busy = false;
          }
        }
      `,
    },
    {
      name: "a library's async Result",
      code: dedent`
        import { ship, use, order } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.busy = true;
            use(await ship(order));
            this.busy = false;
          }
        }
      `,
    },
    {
      name: 'a flag that should stay raised',
      code: dedent`
        import { computeLater } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.dirty = true;
            await computeLater();
            this.dirty = false;
          }
        }
      `,
    },
    {
      name: 'a flag that is raised at the end',
      code: dedent`
        import { computeLater } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.ready = false;
            await computeLater();
            this.ready = true;
          }
        }
      `,
    },
    {
      name: 'a field of a local object',
      code: dedent`
        import { computeLater } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            const state = { busy: false };
            state.busy = true;
            await computeLater();
            state.busy = false;
          }
        }
      `,
    },
    {
      name: 'a lock that was never taken',
      code: dedent`
        import { use } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            await this.mutex.lock();
            use();
            this.mutex.unlock();
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a flag across an await',
      code: dedent`
        import { computeLater } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.busy = true;
            const n = await computeLater();
            this.busy = false;
            return n;
          }
        }
      `,
      errors: [
        {
          messageId: 'stranded',
          data: { what: '`await`', place: 'file.ts:16', name: 'this.busy', undone: 'reset' },
          line: 15,
          column: 5,
          endColumn: 21,
          suggestions: [
            {
              messageId: 'useFinally',
              output: dedent`
                import { computeLater } from './app.js';

                export class Job {
                  busy = false;
                  dirty = false;
                  ready = false;
                  active = 0;
                  constructor(
                    readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
                  ) {}
                  finish() {
                    this.busy = false;
                  }
                  async run() {
                    this.busy = true;
                    try {
                      const n = await computeLater();
                      return n;
                    } finally {
                      this.busy = false;
                    }
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a reset that the catch forgets',
      code: dedent`
        import { computeLater, log } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.busy = true;
            try {
              await computeLater();
              this.busy = false;
            } catch (e) {
              log.error(e);
            }
          }
        }
      `,
      errors: [
        {
          messageId: 'stranded',
          line: 15,
          column: 5,
          endColumn: 21,
          suggestions: [
            {
              messageId: 'useFinally',
              output: dedent`
                import { computeLater, log } from './app.js';

                export class Job {
                  busy = false;
                  dirty = false;
                  ready = false;
                  active = 0;
                  constructor(
                    readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
                  ) {}
                  finish() {
                    this.busy = false;
                  }
                  async run() {
                    this.busy = true;
                    try {
                      await computeLater();
                    } catch (e) {
                      log.error(e);
                    } finally {
                      this.busy = false;
                    }
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'variables that later code needs',
      code: dedent`
        import { computeLater, use } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.busy = true;
            const n = await computeLater();
            this.busy = false;
            use(n);
          }
        }
      `,
      errors: [{ messageId: 'stranded', line: 15, column: 5, endColumn: 21 }],
    },
    {
      name: 'a counter across a known throw',
      code: dedent`
        import { mustFind } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.active++;
            mustFind('1');
            this.active--;
          }
        }
      `,
      errors: [
        {
          messageId: 'stranded',
          line: 15,
          column: 5,
          endColumn: 18,
          suggestions: [
            {
              messageId: 'useFinally',
              output: dedent`
                import { mustFind } from './app.js';

                export class Job {
                  busy = false;
                  dirty = false;
                  ready = false;
                  active = 0;
                  constructor(
                    readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
                  ) {}
                  finish() {
                    this.busy = false;
                  }
                  async run() {
                    this.active++;
                    try {
                      mustFind('1');
                    } finally {
                      this.active--;
                    }
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a lock',
      code: dedent`
        import { computeLater } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            await this.mutex.lock();
            await computeLater();
            this.mutex.unlock();
          }
        }
      `,
      errors: [
        {
          messageId: 'stranded',
          data: { what: '`await`', place: 'file.ts:16', name: 'this.mutex', undone: 'released' },
          line: 15,
          column: 5,
          endColumn: 28,
          suggestions: [
            {
              messageId: 'useFinally',
              output: dedent`
                import { computeLater } from './app.js';

                export class Job {
                  busy = false;
                  dirty = false;
                  ready = false;
                  active = 0;
                  constructor(
                    readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
                  ) {}
                  finish() {
                    this.busy = false;
                  }
                  async run() {
                    await this.mutex.lock();
                    try {
                      await computeLater();
                    } finally {
                      this.mutex.unlock();
                    }
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a release function',
      code: dedent`
        import { computeLater } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            const release = await this.mutex.acquire();
            await computeLater();
            release();
          }
        }
      `,
      errors: [
        {
          messageId: 'stranded',
          line: 15,
          column: 11,
          endColumn: 18,
          suggestions: [
            {
              messageId: 'useFinally',
              output: dedent`
                import { computeLater } from './app.js';

                export class Job {
                  busy = false;
                  dirty = false;
                  ready = false;
                  active = 0;
                  constructor(
                    readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
                  ) {}
                  finish() {
                    this.busy = false;
                  }
                  async run() {
                    const release = await this.mutex.acquire();
                    try {
                      await computeLater();
                    } finally {
                      release();
                    }
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an await before the reset in a finally',
      code: dedent`
        import { computeLater, use } from './app.js';

        export class Job {
          busy = false;
          dirty = false;
          ready = false;
          active = 0;
          constructor(
            readonly mutex: { lock(): Promise<void>; unlock(): void; acquire(): Promise<() => void> },
          ) {}
          finish() {
            this.busy = false;
          }
          async run() {
            this.busy = true;
            try {
              use();
            } finally {
              await computeLater();
              this.busy = false;
            }
          }
        }
      `,
      errors: [{ messageId: 'stranded', line: 15, column: 5, endColumn: 21 }],
    },
  ],
});

ruleTester.run('no-stranded-state: waits that do not reject', rule, {
  valid: [
    {
      name: 'a handle that is released if it is still there',
      code: dedent`
        import { compute, computeLater, log } from './app.js';

        export async function run() {
          let timer: ReturnType<typeof setInterval> | null = setInterval(compute, 9);
          try {
            await computeLater();
            clearInterval(timer);
            timer = null;
            await computeLater();
          } catch (e) {
            if (timer) clearInterval(timer);
            log.error(e);
            await computeLater();
          }
          if (timer) clearInterval(timer);
        }
      `,
    },
    {
      name: 'a throw because there is no handle',
      code: dedent`
        export async function run(response: Response) {
          const reader = response.body?.getReader();
          if (!reader) throw new Error('no body');
          try {
            await reader.read();
          } finally {
            reader.releaseLock();
          }
        }
      `,
    },
    {
      name: 'a reset unless the work has been handed over',
      code: dedent`
        import { computeLater } from './app.js';

        export async function run(setBusy: (on: boolean) => void) {
          let isHandedOver = false;
          setBusy(true);
          try {
            await computeLater();
            isHandedOver = true;
          } finally {
            if (!isHandedOver) setBusy(false);
          }
        }
      `,
    },
    {
      name: 'a call that answers with a Result',
      code: dedent`
        import { placeLater, use, order } from './app.js';

        export async function run(setBusy: (on: boolean) => void) {
          setBusy(true);
          use(await placeLater(order));
          setBusy(false);
        }
      `,
    },
    {
      name: 'a callee that catches for itself',
      code: dedent`
        import { computeLater, log } from './app.js';

        async function refresh() {
          try {
            await computeLater();
          } catch (e) {
            log.error(e);
          }
        }
        export async function run(setBusy: (on: boolean) => void) {
          setBusy(true);
          await refresh();
          setBusy(false);
        }
      `,
    },
    {
      name: 'a reset in `finally`, under a guard',
      code: dedent`
        import { computeLater } from './app.js';

        export async function run(isShown: boolean, setBusy: (on: boolean) => void) {
          setBusy(true);
          try {
            await computeLater();
          } finally {
            if (isShown) setBusy(false);
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a Result, with a service behind it',
      code: dedent`
        import { ok } from 'neverthrow';
        import { use } from './app.js';

        async function load() {
          return ok(await fetch('/orders'));
        }
        export async function run(setBusy: (on: boolean) => void) {
          setBusy(true);
          use(await load());
          setBusy(false);
        }
      `,
      errors: [
        {
          messageId: 'stranded',
          line: 8,
          column: 3,
          endColumn: 16,
          suggestions: [
            {
              messageId: 'useFinally',
              output: dedent`
                import { ok } from 'neverthrow';
                import { use } from './app.js';

                async function load() {
                  return ok(await fetch('/orders'));
                }
                export async function run(setBusy: (on: boolean) => void) {
                  setBusy(true);
                  try {
                    use(await load());
                  } finally {
                    setBusy(false);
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

ruleTester.run('no-stranded-state: suggestions that pass the usual presets', rule, {
  valid: [],
  invalid: [
    {
      name: 'a promise that would be returned from the `try`',
      code: dedent`
        let isBusy = false;
        export const busy = () => isBusy;
        export async function run() {
          isBusy = true;
          const later = Promise.resolve(await fetch('/orders'));
          isBusy = false;
          return later;
        }
      `,
      errors: [{ messageId: 'stranded', line: 4, suggestions: [] }],
    },
  ],
});
