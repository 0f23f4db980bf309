import rule from '../../src/rules/no-swallowed-error.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester({ compilerOptions: { types: ['node'] } });

ruleTester.run('no-swallowed-error: paths', rule, {
  valid: [
    {
      name: 'a class, with the rest rethrown',
      code: dedent`
        import { Oddity, compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            if (!(e instanceof Oddity)) throw e;
          }
        }
        use(run);
      `,
    },
    {
      name: 'a test kept in a constant',
      code: dedent`
        import { Oddity, compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            const isOdd = e instanceof Oddity;
            if (!isOdd) throw e;
          }
        }
        use(run);
      `,
    },
    {
      name: 'a code read through a cast and an alias',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            const { code } = e as { code?: string };
            if (code !== 'X') throw e;
          }
        }
        use(run);
      `,
    },
    {
      name: 'a list of codes',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e: any) {
            if (['A', 'B'].includes(e.code)) return;
            throw e;
          }
        }
        use(run);
      `,
    },
    {
      name: 'a pattern on the message',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            if (/busy/.test(String(e))) return;
            throw e;
          }
        }
        use(run);
      `,
    },
    {
      name: 'a range of statuses',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e: any) {
            if (e.status >= 500) throw e;
          }
        }
        use(run);
      `,
    },
    {
      name: 'a switch on true',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            switch (true) {
              case e instanceof RangeError:
                return;
              default:
                throw e;
            }
          }
        }
        use(run);
      `,
    },
    {
      name: 'a conditional rejection',
      code: dedent`
        import { Oddity, computeLater, use } from './app.js';

        async function run(flag: boolean) {
          await computeLater().catch((e) => (e instanceof Oddity ? 0 : Promise.reject(e)));
        }
        use(run);
      `,
    },
    {
      name: 'an error used in a closure',
      code: dedent`
        import { compute, use, log } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            setTimeout(() => log.error(e));
          }
        }
        use(run);
      `,
    },
    {
      name: 'an error that arrives once the work is called off',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          const { signal } = new AbortController();
          try {
            compute();
          } catch (e) {
            if (signal.aborted) return;
            throw e;
          }
        }
        use(run);
      `,
    },
    {
      name: 'two parsers',
      code: dedent`
        import { use } from './app.js';

        async function run(flag: boolean) {
          try {
            return JSON.parse(atob('x'.trim() + flag));
          } catch {
            return null;
          }
        }
        use(run);
      `,
    },
    {
      name: 'the body of a response',
      code: dedent`
        import { use } from './app.js';

        async function run(flag: boolean) {
          const response = await fetch('/');
          return response.json().catch(() => null);
        }
        use(run);
      `,
    },
    {
      name: 'a platform converter',
      code: dedent`
        import { use, order } from './app.js';

        async function run(flag: boolean) {
          try {
            return JSON.stringify(order);
          } catch {
            return '?';
          }
        }
        use(run);
      `,
    },
    {
      name: 'a probe of a platform constructor',
      code: dedent`
        import { use } from './app.js';

        async function run(flag: boolean) {
          try {
            new CompressionStream('gzip');
            return true;
          } catch {
            return false;
          }
        }
        use(run);
      `,
    },
    {
      name: 'a retry that throws on its last try',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          for (let n = 0; ; n++) {
            try {
              return compute();
            } catch (e) {
              if (n === 3) throw e;
            }
          }
        }
        use(run);
      `,
    },
    {
      name: 'a retry with a throw below the loop',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          for (let n = 0; n < 3; n++) {
            try {
              return compute();
            } catch {}
          }
          throw new RangeError('gave up');
        }
        use(run);
      `,
    },
    {
      name: 'a retry by recursion',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            if (flag) {
              await run(false);
              return;
            }
            throw e;
          }
        }
        use(run);
      `,
    },
    {
      name: 'a clean-up in a finally',
      code: dedent`
        import { compute, computeLater, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } finally {
            await computeLater().catch(() => {});
          }
        }
        use(run);
      `,
    },
    {
      name: 'a clean-up before a rethrow',
      code: dedent`
        import { compute, computeLater, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            await computeLater().catch(() => {});
            throw e;
          }
        }
        use(run);
      `,
    },
    {
      name: 'a wait for a promise that is also returned',
      code: dedent`
        import { computeLater, use } from './app.js';

        async function run(flag: boolean) {
          const pending = computeLater();
          use(
            (async () => {
              try {
                await pending;
              } catch {}
            })(),
          );
          return pending;
        }
        use(run);
      `,
    },
    {
      name: 'a tagged try',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          // @errorAdapter best effort
          try {
            compute();
          } catch {}
        }
        use(run);
      `,
    },
  ],
  invalid: [
    {
      name: 'an empty catch',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch {}
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  compute();
                }
                use(run);
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    compute();
                  } catch {}
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a fallback value',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            return compute();
          } catch (e) {
            return 0;
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    return compute();
                  } catch (e) {
                    return 0;
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a log without the error',
      code: dedent`
        import { compute, use, log } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            log.error('failed');
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, use, log } from './app.js';

                async function run(flag: boolean) {
                  try {
                    compute();
                  } catch (e) {
                    log.error('failed');
                    throw e;
                  }
                }
                use(run);
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use, log } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    log.error('failed');
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'the rest falling off the end',
      code: dedent`
        import { Oddity, compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            if (e instanceof Oddity) use(1);
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { Oddity, compute, use } from './app.js';

                async function run(flag: boolean) {
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Oddity) use(1);
                    else throw e;
                  }
                }
                use(run);
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { Oddity, compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Oddity) use(1);
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a rethrow on one path',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            if (flag) throw e;
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  try {
                    compute();
                  } catch (e) {
                    if (flag) throw e;
                    throw e;
                  }
                }
                use(run);
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    if (flag) throw e;
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a test for any Error',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            if (!(e instanceof Error)) throw e;
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  try {
                    compute();
                  } catch (e) {
                    if (!(e instanceof Error)) throw e;
                    throw e;
                  }
                }
                use(run);
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    if (!(e instanceof Error)) throw e;
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a rethrow of Errors alone',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            if (e instanceof Error) throw e;
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Error) throw e;
                    throw e;
                  }
                }
                use(run);
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Error) throw e;
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a test that singles out what is rethrown',
      code: dedent`
        import { Oddity, compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            if (e instanceof Oddity) throw e;
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { Oddity, compute, use } from './app.js';

                async function run(flag: boolean) {
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Oddity) throw e;
                    throw e;
                  }
                }
                use(run);
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { Oddity, compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Oddity) throw e;
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a message that is read and not used',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            const text = String(e);
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  try {
                    compute();
                  } catch (e) {
                    const text = String(e);
                    throw e;
                  }
                }
                use(run);
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    const text = String(e);
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'either of two tests, one of which says nothing',
      code: dedent`
        import { Oddity, compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            if (e instanceof Oddity || flag) return;
            throw e;
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { Oddity, compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Oddity || flag) return;
                    throw e;
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a rethrow that an inner catch takes',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            compute();
          } catch (e) {
            try {
              use();
              throw e;
            } catch {
              return;
            }
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    try {
                      use();
                      throw e;
                    } catch {
                      return;
                    }
                  }
                }
                use(run);
              `,
            },
          ],
        },
        {
          messageId: 'swallowed',
          line: 10,
          column: 7,
          endColumn: 12,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  try {
                    compute();
                  } catch (e) {
                    // @errorAdapter
                    try {
                      use();
                      throw e;
                    } catch {
                      return;
                    }
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an empty promise handler',
      code: dedent`
        import { computeLater, use } from './app.js';

        async function run(flag: boolean) {
          await computeLater().catch(() => {});
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 4,
          column: 24,
          endColumn: 29,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { computeLater, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  await computeLater().catch(() => {});
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'the second argument of then',
      code: dedent`
        import { computeLater, use } from './app.js';

        async function run(flag: boolean) {
          await computeLater().then(use, () => 0);
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 4,
          column: 24,
          endColumn: 28,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { computeLater, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  await computeLater().then(use, () => 0);
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a floating promise',
      code: dedent`
        import { computeLater, use } from './app.js';

        async function run(flag: boolean) {
          void computeLater().catch(() => undefined);
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 4,
          column: 23,
          endColumn: 28,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { computeLater, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  void computeLater().catch(() => undefined);
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a skipped item in a loop that may throw',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          for (const n of [1]) {
            try {
              compute();
            } catch (e) {
              if (flag) throw e;
            }
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 7,
          column: 7,
          endColumn: 16,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  for (const n of [1]) {
                    try {
                      compute();
                    } catch (e) {
                      if (flag) throw e;
                      throw e;
                    }
                  }
                }
                use(run);
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  for (const n of [1]) {
                    // @errorAdapter
                    try {
                      compute();
                    } catch (e) {
                      if (flag) throw e;
                    }
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a parser beside another call',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            return JSON.parse(String(compute()));
          } catch {
            return null;
          }
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    return JSON.parse(String(compute()));
                  } catch {
                    return null;
                  }
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a fallback before a throw',
      code: dedent`
        import { compute, use } from './app.js';

        async function run(flag: boolean) {
          try {
            return compute();
          } catch {}
          throw new RangeError('none');
        }
        use(run);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                async function run(flag: boolean) {
                  // @errorAdapter
                  try {
                    return compute();
                  } catch {}
                  throw new RangeError('none');
                }
                use(run);
              `,
            },
          ],
        },
      ],
    },
  ],
});

ruleTester.run('no-swallowed-error: helpers and suggestions', rule, {
  valid: [
    {
      name: 'a probe of a global',
      code: dedent`
        export function hasStorage() {
          try {
            return typeof globalThis.localStorage === 'object';
          } catch {
            return false;
          }
        }
      `,
    },
    {
      name: 'a write to a property that may be read-only',
      code: dedent`
        export function label(error: Error) {
          try {
            error.message = 'mine';
          } catch {}
        }
      `,
    },
    {
      name: 'a probe of another frame',
      code: dedent`
        export function inner(frame: HTMLIFrameElement) {
          try {
            return frame.contentWindow?.location.href;
          } catch {
            return undefined;
          }
        }
      `,
    },
    {
      name: 'waiting behind the promises of others',
      code: dedent`
        export async function turn(running: Map<string, Promise<void>>) {
          try {
            await Promise.all(running.values());
          } catch {}
        }
      `,
    },
    {
      name: 'waiting behind a lock, with a time limit',
      code: dedent`
        export async function turn(locks: Record<string, Promise<void>>) {
          const last = locks.a ?? locks['b'];
          try {
            await Promise.race([last, new Promise((resolve) => setTimeout(resolve, 9))]);
          } catch {}
        }
      `,
    },
    {
      name: 'letting go of a stream',
      code: dedent`
        export async function stop(reader: ReadableStreamDefaultReader) {
          await reader.cancel().catch(() => {});
        }
      `,
    },
    {
      name: 'feeding a transform',
      code: dedent`
        export function pack(data: string) {
          const pair = new TransformStream();
          const writer = pair.writable.getWriter();
          writer.write(data).catch(() => {});
          return pair.readable;
        }
      `,
    },
    {
      name: 'a helper that rethrows all but one class',
      code: dedent`
        import { Oddity, compute } from './app.js';

        function keepOddities(e: unknown) {
          if (!(e instanceof Oddity)) throw e;
        }
        function run() {
          try {
            compute();
          } catch (e) {
            keepOddities(e);
          }
        }
      `,
    },
    {
      name: 'a helper that never returns',
      code: dedent`
        import { compute } from './app.js';

        function bail(text: string) {
          throw new RangeError(text);
        }
        function run() {
          try {
            compute();
          } catch {
            bail('failed');
          }
        }
      `,
    },
    {
      name: 'a predicate whose type is wider than its test',
      code: dedent`
        import { compute } from './app.js';

        const isAbort = (e: unknown): e is Error => e instanceof Error && e.name === 'AbortError';
        function run() {
          try {
            compute();
          } catch (e) {
            if (!isAbort(e)) throw e;
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a chain of reads that may be missing',
      code: dedent`
        export function name(user: any) {
          try {
            return user.profile.name;
          } catch {
            return '';
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 4,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                export function name(user: any) {
                  // @errorAdapter
                  try {
                    return user.profile.name;
                  } catch {
                    return '';
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'taking the value of a kept promise',
      code: dedent`
        export async function get(running: Map<string, Promise<number>>) {
          try {
            return await running.get('a');
          } catch {
            return 0;
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 4,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                export async function get(running: Map<string, Promise<number>>) {
                  // @errorAdapter
                  try {
                    return await running.get('a');
                  } catch {
                    return 0;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'work of its own beside the wait',
      code: dedent`
        import { compute } from './app.js';

        export async function turn(running: Map<string, Promise<void>>) {
          try {
            await running.get('a');
            compute();
          } catch {}
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 7,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute } from './app.js';

                export async function turn(running: Map<string, Promise<void>>) {
                  await running.get('a');
                  compute();
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                export async function turn(running: Map<string, Promise<void>>) {
                  // @errorAdapter
                  try {
                    await running.get('a');
                    compute();
                  } catch {}
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a write to any other stream',
      code: dedent`
        export async function save(writer: WritableStreamDefaultWriter) {
          await writer.write('a').catch(() => {});
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 2,
          column: 27,
          endColumn: 32,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                export async function save(writer: WritableStreamDefaultWriter) {
                  // @errorAdapter
                  await writer.write('a').catch(() => {});
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a loop that only breaks out of a switch',
      code: dedent`
        import { compute } from './app.js';

        export function run(all: number[]) {
          for (const each of all) {
            switch (each) {
              case 1:
                try {
                  compute();
                } catch {}
                break;
              default:
                throw new RangeError();
            }
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 9,
          column: 11,
          endColumn: 16,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute } from './app.js';

                export function run(all: number[]) {
                  for (const each of all) {
                    switch (each) {
                      case 1:
                        compute();
                        break;
                      default:
                        throw new RangeError();
                    }
                  }
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                export function run(all: number[]) {
                  for (const each of all) {
                    switch (each) {
                      case 1:
                        // @errorAdapter
                        try {
                          compute();
                        } catch {}
                        break;
                      default:
                        throw new RangeError();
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
      name: 'a predicate for any Error',
      code: dedent`
        import { compute } from './app.js';

        const isProper = (e: unknown): e is Error => e instanceof Error;
        function run() {
          try {
            compute();
          } catch (e) {
            if (!isProper(e)) throw e;
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 7,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute } from './app.js';

                const isProper = (e: unknown): e is Error => e instanceof Error;
                function run() {
                  try {
                    compute();
                  } catch (e) {
                    if (!isProper(e)) throw e;
                    throw e;
                  }
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                const isProper = (e: unknown): e is Error => e instanceof Error;
                function run() {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    if (!isProper(e)) throw e;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an assertion that it is an Error',
      code: dedent`
        import { compute } from './app.js';

        function ensure(e: unknown): asserts e is Error {
          if (!(e instanceof Error)) throw new TypeError('?');
        }
        function run() {
          try {
            compute();
          } catch (e) {
            ensure(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 9,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute } from './app.js';

                function ensure(e: unknown): asserts e is Error {
                  if (!(e instanceof Error)) throw new TypeError('?');
                }
                function run() {
                  try {
                    compute();
                  } catch (e) {
                    ensure(e);
                    throw e;
                  }
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                function ensure(e: unknown): asserts e is Error {
                  if (!(e instanceof Error)) throw new TypeError('?');
                }
                function run() {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    ensure(e);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a catch with a known thrower',
      code: dedent`
        import { ConnectionError, use, connect } from './app.js';

        function run() {
          try {
            connect();
          } catch {}
        }
        use(ConnectionError);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'catchOnly',
              output: dedent`
                import { ConnectionError, use, connect } from './app.js';

                function run() {
                  try {
                    connect();
                  } catch (error) {
                    if (!(error instanceof ConnectionError)) throw error;
                  }
                }
                use(ConnectionError);
              `,
            },
            {
              messageId: 'removeCatch',
              output: dedent`
                import { ConnectionError, use, connect } from './app.js';

                function run() {
                  connect();
                }
                use(ConnectionError);
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { ConnectionError, use, connect } from './app.js';

                function run() {
                  // @errorAdapter
                  try {
                    connect();
                  } catch {}
                }
                use(ConnectionError);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a catch with one branch',
      code: dedent`
        import { Oddity, compute, use } from './app.js';

        function run() {
          try {
            compute();
          } catch (e) {
            if (e instanceof Oddity) {
              use(1);
            }
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { Oddity, compute, use } from './app.js';

                function run() {
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Oddity) {
                      use(1);
                    } else {
                      throw e;
                    }
                  }
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { Oddity, compute, use } from './app.js';

                function run() {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Oddity) {
                      use(1);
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
      name: 'a callback with a known thrower',
      code: dedent`
        import { mustFindLater } from './app.js';

        const run = () => mustFindLater('1').catch(() => null);
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 3,
          column: 38,
          endColumn: 43,
          suggestions: [
            {
              messageId: 'catchOnly',
              output: dedent`
                import { mustFindLater, OrderNotFoundError } from './app.js';

                const run = () => mustFindLater('1').catch((error: unknown) => {
                  if (!(error instanceof OrderNotFoundError)) throw error;
                  return null;
                });
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { mustFindLater } from './app.js';

                // @errorAdapter
                const run = () => mustFindLater('1').catch(() => null);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a comment, by default',
      code: dedent`
        import { compute } from './app.js';

        function run() {
          try {
            compute();
          } catch {
            /* optional */
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute } from './app.js';

                function run() {
                  compute();
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                function run() {
                  // @errorAdapter
                  try {
                    compute();
                  } catch {
                    /* optional */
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

ruleTester.run('no-swallowed-error: allowCommented', rule, {
  valid: [
    {
      name: 'a comment in a catch',
      options: [{ allowCommented: true }],
      code: dedent`
        import { compute } from './app.js';

        function run() {
          try {
            compute();
          } catch {
            // optional
          }
        }
      `,
    },
    {
      name: 'a comment in a callback',
      options: [{ allowCommented: true }],
      code: dedent`
        import { computeLater } from './app.js';

        const run = () =>
          computeLater().catch(() => {
            /* optional */
          });
      `,
    },
  ],
  invalid: [
    {
      name: 'a comment that is only in the try',
      options: [{ allowCommented: true }],
      code: dedent`
        import { compute } from './app.js';

        function run() {
          try {
            /* optional */ compute();
          } catch {}
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute } from './app.js';

                function run() {
                  /* optional */ compute();
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                function run() {
                  // @errorAdapter
                  try {
                    /* optional */ compute();
                  } catch {}
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});

ruleTester.run('no-swallowed-error: excuses', rule, {
  valid: [
    {
      name: 'the real path of a file',
      code: dedent`
        import { realpathSync } from 'node:fs';

        export function resolve(file: string, other: string) {
          try {
            return realpathSync.native(file) === realpathSync.native(other);
          } catch {
            return false;
          }
        }
      `,
    },
    {
      name: 'a reason above the statement',
      code: dedent`
        import { computeLater } from './app.js';

        export async function ping() {
          // Counting must never hold up a sale.
          await computeLater().catch(() => {});
        }
      `,
      options: [{ allowCommented: true }],
    },
    {
      name: 'a log line that says what is done instead',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          try {
            return compute();
          } catch {
            console.warn('No count, falling back to 0');
            return 0;
          }
        }
      `,
      options: [{ allowCommented: true }],
    },
    {
      name: 'a probe, and what is read of its answer',
      code: dedent`
        import { stat } from 'node:fs/promises';

        export async function kindOf(path: string) {
          try {
            return (await stat(path)).isFile() ? 'file' : 'folder';
          } catch {
            return 'none';
          }
        }
      `,
    },
    {
      name: 'a folder that may not be there',
      code: dedent`
        import { readdir } from 'node:fs/promises';

        export const namesIn = (folder: string) => readdir(folder).catch(() => []);
      `,
    },
    {
      name: 'a probe behind a wrapper that throws its error on',
      code: dedent`
        import { realpathSync } from 'node:fs';

        function resolve(path: string) {
          try {
            return realpathSync(path);
          } catch (e) {
            console.error(e);
            throw e;
          }
        }
        export function run(path: string) {
          try {
            return resolve(path);
          } catch {
            return path;
          }
        }
      `,
    },
    {
      name: 'an optional import',
      code: dedent`
        export const load = (name: string) => import(name).catch(() => undefined);
      `,
    },
    {
      name: 'releases',
      code: dedent`
        import { rm } from 'node:fs/promises';

        export async function finish(watcher: { close(): void }) {
          try {
            watcher.close();
            await rm('scratch');
          } catch {}
        }
      `,
    },
    {
      name: 'several calls of one dependency',
      code: dedent`
        import picomatch from 'picomatch';

        export function matches(name: string, glob: string) {
          try {
            return picomatch.isMatch(name, glob) || picomatch.makeRe(glob).test(\`\${name}/\`);
          } catch {
            return false;
          }
        }
      `,
    },
    {
      name: 'telemetry',
      code: dedent`
        declare const analytics: { track(name: string): Promise<void> };
        export async function seen() {
          await analytics.track('seen').catch(() => {});
        }
      `,
    },
    {
      name: 'parsers, with harmless code around them',
      code: dedent`
        export function width() {
          try {
            return Number(JSON.parse(localStorage.getItem('width') ?? '0')) * 2;
          } catch {
            return 80;
          }
        }
      `,
    },
    {
      name: 'a callback is told',
      code: dedent`
        import { compute } from './app.js';

        export function run(onError: (text: string) => void) {
          try {
            compute();
          } catch {
            onError('No count');
          }
        }
      `,
    },
    {
      name: 'a notice whose level is an error',
      code: dedent`
        import { compute } from './app.js';

        declare function addMessage(message: { level: string; text: string }): void;
        export function run() {
          try {
            compute();
          } catch {
            addMessage({ level: 'error', text: 'No count' });
          }
        }
      `,
    },
    {
      name: 'a test that goes on to check the effect',
      code: dedent`
        import { compute, order } from './app.js';

        declare function it(name: string, run: () => void): void;
        declare function expect(value: unknown): void;
        it('keeps the order', () => {
          try {
            compute();
          } catch {}
          expect(order);
        });
      `,
    },
  ],
  invalid: [
    {
      name: 'a TODO is no reason',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          try {
            compute();
          } catch {
            // TODO: think about this,
            // and about the others
          }
        }
      `,
      options: [{ allowCommented: true }],
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute } from './app.js';

                export function run() {
                  compute();
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                export function run() {
                  // @errorAdapter
                  try {
                    compute();
                  } catch {
                    // TODO: think about this,
                    // and about the others
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'nor is a lint directive',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          // prettier-ignore
          try { compute(); } catch {}
        }
      `,
      options: [{ allowCommented: true }],
      errors: [
        {
          messageId: 'swallowed',
          line: 5,
          column: 22,
          endColumn: 27,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute } from './app.js';

                export function run() {
                  // prettier-ignore
                  compute();
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                export function run() {
                  // prettier-ignore
                  // @errorAdapter
                  try { compute(); } catch {}
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'nor is a doc comment',
      code: dedent`
        import { computeLater } from './app.js';

        /** The count, or nothing if that fails. */
        export const count = await computeLater().catch(() => undefined);
      `,
      options: [{ allowCommented: true }],
      errors: [
        {
          messageId: 'swallowed',
          line: 4,
          column: 43,
          endColumn: 48,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { computeLater } from './app.js';

                /** The count, or nothing if that fails. */
                // @errorAdapter
                export const count = await computeLater().catch(() => undefined);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a comment in the branch for another error',
      code: dedent`
        import { ConnectionError, compute, use } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            if (e instanceof ConnectionError) {
              // It will be back.
              use();
            }
          }
        }
      `,
      options: [{ allowCommented: true }],
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { ConnectionError, compute, use } from './app.js';

                export function run() {
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof ConnectionError) {
                      // It will be back.
                      use();
                    } else {
                      throw e;
                    }
                  }
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { ConnectionError, compute, use } from './app.js';

                export function run() {
                  // @errorAdapter
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof ConnectionError) {
                      // It will be back.
                      use();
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
      name: 'a release, where releases excuse nothing',
      code: dedent`
        import { rm } from 'node:fs/promises';

        export async function finish() {
          await rm('scratch').catch(() => {});
        }
      `,
      options: [{ allowProbesAndReleases: false }],
      errors: [
        {
          messageId: 'swallowed',
          line: 4,
          column: 23,
          endColumn: 28,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { rm } from 'node:fs/promises';

                export async function finish() {
                  // @errorAdapter
                  await rm('scratch').catch(() => {});
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'work beside a release',
      code: dedent`
        import { rm, writeFile } from 'node:fs/promises';

        export async function finish() {
          try {
            await writeFile('kept', '');
            await rm('scratch');
          } catch {}
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 7,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { rm, writeFile } from 'node:fs/promises';

                export async function finish() {
                  await writeFile('kept', '');
                  await rm('scratch');
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { rm, writeFile } from 'node:fs/promises';

                export async function finish() {
                  // @errorAdapter
                  try {
                    await writeFile('kept', '');
                    await rm('scratch');
                  } catch {}
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a notice, where notices excuse nothing',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          try {
            compute();
          } catch {
            alert('No count');
          }
        }
      `,
      options: [{ allowReported: false }],
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute } from './app.js';

                export function run() {
                  try {
                    compute();
                  } catch (error) {
                    alert('No count');
                    throw error;
                  }
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                export function run() {
                  // @errorAdapter
                  try {
                    compute();
                  } catch {
                    alert('No count');
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a test that checks nothing afterwards',
      code: dedent`
        import { compute } from './app.js';

        declare function it(name: string, run: () => void): void;
        it('counts', () => {
          try {
            compute();
          } catch {}
        });
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 7,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute } from './app.js';

                declare function it(name: string, run: () => void): void;
                it('counts', () => {
                  compute();
                });
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                declare function it(name: string, run: () => void): void;
                it('counts', () => {
                  // @errorAdapter
                  try {
                    compute();
                  } catch {}
                });
              `,
            },
          ],
        },
      ],
    },
  ],
});

ruleTester.run('no-swallowed-error: what cannot fail, and what is settled already', rule, {
  valid: [
    {
      name: 'a wait behind a promise that is kept in a map',
      code: dedent`
        const queues = new Map<string, Promise<void>>();

        export async function takeTurn(key: string) {
          const previous = queues.get(key) ?? Promise.resolve();
          await previous.catch(() => {});
        }
      `,
    },
    {
      name: 'a question before a release',
      code: dedent`
        import { Socket } from 'node:net';

        export function finish(socket: Socket) {
          try {
            if (socket.isPaused()) socket.destroy();
          } catch {}
        }
      `,
    },
    {
      name: 'a promise that is settled already',
      code: dedent`
        import { computeLater } from './app.js';

        export const run = () =>
          new Promise((resolve, reject) => {
            let settled = false;
            const fail = (error: unknown) => {
              if (settled) return;
              settled = true;
              reject(error);
            };
            computeLater().then(resolve).catch(fail);
          });
      `,
    },
    {
      name: 'a reason above the statement that holds the callback',
      code: dedent`
        import { mustFindLater } from './app.js';

        export async function run(ids: string[]) {
          // Some of them may be gone.
          await Promise.all(ids.map((id) => mustFindLater(id).catch(() => undefined)));
        }
      `,
      options: [{ allowCommented: true }],
    },
  ],
  invalid: [],
});

ruleTester.run('no-swallowed-error: suggestions that pass the usual presets', rule, {
  valid: [],
  invalid: [
    {
      name: 'a `finally` stays',
      code: dedent`
        import { compute, use } from './app.js';

        export function run() {
          try {
            compute();
          } catch {} finally {
            use();
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute, use } from './app.js';

                export function run() {
                  try {
                    compute();
                  } finally {
                    use();
                  }
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                export function run() {
                  // @errorAdapter
                  try {
                    compute();
                  } catch {} finally {
                    use();
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a catch that only returns',
      code: dedent`
        import { compute } from './app.js';

        export function run(): number {
          try {
            return compute();
          } catch {
            return 0;
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute } from './app.js';

                export function run(): number {
                  return compute();
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                export function run(): number {
                  // @errorAdapter
                  try {
                    return compute();
                  } catch {
                    return 0;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a parameter that only the catch reads',
      code: dedent`
        import { compute } from './app.js';

        export function run(fallback: number): number {
          try {
            return compute();
          } catch {
            return fallback;
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute } from './app.js';

                export function run(fallback: number): number {
                  // @errorAdapter
                  try {
                    return compute();
                  } catch {
                    return fallback;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a `let` above the `try` becomes a `const`',
      code: dedent`
        import { compute, use } from './app.js';

        export function run(): void {
          let total: number;
          try {
            use();
            total = compute();
          } catch {
            return;
          }
          use(total);
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 8,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute, use } from './app.js';

                export function run(): void {
                  use();
                  const total: number = compute();
                  use(total);
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                export function run(): void {
                  let total: number;
                  // @errorAdapter
                  try {
                    use();
                    total = compute();
                  } catch {
                    return;
                  }
                  use(total);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a name that would clash keeps its braces',
      code: dedent`
        import { compute, use } from './app.js';

        export function run(total: number) {
          try {
            const total = compute();
            use(total);
          } catch {}
          use(total);
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 7,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute, use } from './app.js';

                export function run(total: number) {
                  {
                    const total = compute();
                    use(total);
                  }
                  use(total);
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                export function run(total: number) {
                  // @errorAdapter
                  try {
                    const total = compute();
                    use(total);
                  } catch {}
                  use(total);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a `try` that is the body of an `if`',
      code: dedent`
        import { compute, use } from './app.js';

        export function run(flag: boolean) {
          if (flag) try { compute(); use(); } catch {}
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 4,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                import { compute, use } from './app.js';

                export function run(flag: boolean) {
                  if (flag) { compute(); use(); }
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                export function run(flag: boolean) {
                  if (flag) 
                    // @errorAdapter
                    try { compute(); use(); } catch {}
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a first value that is the fallback',
      code: dedent`
        import { compute, use } from './app.js';

        export function run() {
          let total = 0;
          try {
            total = compute();
          } catch {}
          use(total);
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 7,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                export function run() {
                  let total = 0;
                  // @errorAdapter
                  try {
                    total = compute();
                  } catch {}
                  use(total);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a fallback that the catch assigns',
      code: dedent`
        import { compute, use } from './app.js';

        export function run() {
          let total: number;
          try {
            total = compute();
          } catch {
            total = 0;
          }
          use(total);
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 7,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';

                export function run() {
                  let total: number;
                  // @errorAdapter
                  try {
                    total = compute();
                  } catch {
                    total = 0;
                  }
                  use(total);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a later test for the missing value',
      code: dedent`
        import { type Order, compute, use } from './app.js';

        export function run() {
          let found: Order | undefined;
          try {
            found = { id: '', total: compute() };
          } catch {
            use();
          }
          if (found) use(found);
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 7,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { type Order, compute, use } from './app.js';

                export function run() {
                  let found: Order | undefined;
                  // @errorAdapter
                  try {
                    found = { id: '', total: compute() };
                  } catch {
                    use();
                  }
                  if (found) use(found);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a `?.` that a known class would make idle',
      code: dedent`
        import { connect } from './app.js';

        export function run() {
          try {
            connect();
          } catch (error: any) {
            if (error?.message) return;
          }
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 6,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { connect } from './app.js';

                export function run() {
                  try {
                    connect();
                  } catch (error: any) {
                    if (error?.message) return;
                    throw error;
                  }
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { connect } from './app.js';

                export function run() {
                  // @errorAdapter
                  try {
                    connect();
                  } catch (error: any) {
                    if (error?.message) return;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a callback whose parameter is no `Error`',
      code: dedent`
        import { mustFindLater } from './app.js';

        export function run() {
          return mustFindLater('1').catch(function (failure: { name: string }) {
            if (failure.name === '') return;
          });
        }
      `,
      errors: [
        {
          messageId: 'swallowed',
          line: 4,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { mustFindLater } from './app.js';

                export function run() {
                  // @errorAdapter
                  return mustFindLater('1').catch(function (failure: { name: string }) {
                    if (failure.name === '') return;
                  });
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});
