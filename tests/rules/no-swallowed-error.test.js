import { ruleCases } from '../support/rule-cases.js';

const inFunction = (body) => `async function run(flag: boolean) { ${body} }\nuse(run);`;
const bodies = (cases) => Object.fromEntries(Object.entries(cases).map(([name, body]) => [name, inFunction(body)]));

ruleCases('no-swallowed-error', 'paths', {
  cases: bodies({
    'an empty catch': 'try { compute(); } «catch» {}',
    'a fallback value': 'try { return compute(); } «catch (e)» { return 0; }',
    'a log without the error': 'try { compute(); } «catch (e)» { log.error("failed"); }',
    'the rest falling off the end': 'try { compute(); } «catch (e)» { if (e instanceof Oddity) use(1); }',
    'a rethrow on one path': 'try { compute(); } «catch (e)» { if (flag) throw e; }',
    'a test for any Error': 'try { compute(); } «catch (e)» { if (!(e instanceof Error)) throw e; }',
    'a rethrow of Errors alone': 'try { compute(); } «catch (e)» { if (e instanceof Error) throw e; }',
    'a test that singles out what is rethrown': 'try { compute(); } «catch (e)» { if (e instanceof Oddity) throw e; }',
    'a message that is read and not used': 'try { compute(); } «catch (e)» { const text = String(e); }',
    'either of two tests, one of which says nothing':
      'try { compute(); } «catch (e)» { if (e instanceof Oddity || flag) return; throw e; }',
    'a rethrow that an inner catch takes':
      'try { compute(); } «catch (e)» { try { use(); throw e; } «catch» { return; } }',
    'an empty promise handler': 'await computeLater().«catch»(() => {});',
    'the second argument of then': 'await computeLater().«then»(use, () => 0);',
    'a floating promise': 'void computeLater().«catch»(() => undefined);',
    'a skipped item in a loop that may throw':
      'for (const n of [1]) { try { compute(); } «catch (e)» { if (flag) throw e; } }',
    'a parser beside another call': 'try { return JSON.parse(String(compute())); } «catch» { return null; }',
    'a fallback before a throw': 'try { return compute(); } «catch» {} throw new RangeError("none");',
    'a class, with the rest rethrown': 'try { compute(); } catch (e) { if (!(e instanceof Oddity)) throw e; }',
    'a test kept in a constant':
      'try { compute(); } catch (e) { const isOdd = e instanceof Oddity; if (!isOdd) throw e; }',
    'a code read through a cast and an alias':
      'try { compute(); } catch (e) { const { code } = e as { code?: string }; if (code !== "X") throw e; }',
    'a list of codes': 'try { compute(); } catch (e: any) { if (["A", "B"].includes(e.code)) return; throw e; }',
    'a pattern on the message': 'try { compute(); } catch (e) { if (/busy/.test(String(e))) return; throw e; }',
    'a range of statuses': 'try { compute(); } catch (e: any) { if (e.status >= 500) throw e; }',
    'a switch on true':
      'try { compute(); } catch (e) { switch (true) { case e instanceof RangeError: return; default: throw e; } }',
    'a conditional rejection': 'await computeLater().catch((e) => (e instanceof Oddity ? 0 : Promise.reject(e)));',
    'an error used in a closure': 'try { compute(); } catch (e) { setTimeout(() => log.error(e)); }',
    'an error that arrives once the work is called off':
      'const { signal } = new AbortController(); try { compute(); } catch (e) { if (signal.aborted) return; throw e; }',
    'two parsers': 'try { return JSON.parse(atob("x".trim() + flag)); } catch { return null; }',
    'the body of a response': 'const response = await fetch("/"); return response.json().catch(() => null);',
    'a platform converter': 'try { return JSON.stringify(order); } catch { return "?"; }',
    'a probe of a platform constructor': 'try { new CompressionStream("gzip"); return true; } catch { return false; }',
    'a retry that throws on its last try':
      'for (let n = 0; ; n++) { try { return compute(); } catch (e) { if (n === 3) throw e; } }',
    'a retry with a throw below the loop':
      'for (let n = 0; n < 3; n++) { try { return compute(); } catch {} } throw new RangeError("gave up");',
    'a retry by recursion': 'try { compute(); } catch (e) { if (flag) { await run(false); return; } throw e; }',
    'a clean-up in a finally': 'try { compute(); } finally { await computeLater().catch(() => {}); }',
    'a clean-up before a rethrow': 'try { compute(); } catch (e) { await computeLater().catch(() => {}); throw e; }',
    'a wait for a promise that is also returned':
      'const pending = computeLater(); use((async () => { try { await pending; } catch {} })()); return pending;',
    'a tagged try': '\n// @errorAdapter best effort\ntry { compute(); } catch {}',
  }),
});

ruleCases('no-swallowed-error', 'helpers and suggestions', {
  cases: {
    'a probe of a global':
      'export function hasStorage() { try { return typeof globalThis.localStorage === "object"; } catch { return false; } }',
    'a write to a property that may be read-only':
      'export function label(error: Error) { try { error.message = "mine"; } catch {} }',
    'a chain of reads that may be missing':
      'export function name(user: any) { try { return user.profile.name; } «catch» { return ""; } }',
    'a probe of another frame':
      'export function inner(frame: HTMLIFrameElement) { try { return frame.contentWindow?.location.href; } catch { return undefined; } }',
    'waiting behind the promises of others':
      'export async function turn(running: Map<string, Promise<void>>) { try { await Promise.all(running.values()); } catch {} }',
    'waiting behind a lock, with a time limit':
      'export async function turn(locks: Record<string, Promise<void>>) { const last = locks.a ?? locks["b"]; try { await Promise.race([last, new Promise((resolve) => setTimeout(resolve, 9))]); } catch {} }',
    'taking the value of a kept promise':
      'export async function get(running: Map<string, Promise<number>>) { try { return await running.get("a"); } «catch» { return 0; } }',
    'work of its own beside the wait':
      'export async function turn(running: Map<string, Promise<void>>) { try { await running.get("a"); compute(); } «catch» {} }',
    'letting go of a stream':
      'export async function stop(reader: ReadableStreamDefaultReader) { await reader.cancel().catch(() => {}); }',
    'feeding a transform':
      'export function pack(data: string) { const pair = new TransformStream(); const writer = pair.writable.getWriter(); writer.write(data).catch(() => {}); return pair.readable; }',
    'a write to any other stream':
      'export async function save(writer: WritableStreamDefaultWriter) { await writer.write("a").«catch»(() => {}); }',
    'a loop that only breaks out of a switch':
      'export function run(all: number[]) { for (const each of all) { switch (each) { case 1: try { compute(); } «catch» {} break; default: throw new RangeError(); } } }',

    'a helper that rethrows all but one class': `
      function keepOddities(e: unknown) { if (!(e instanceof Oddity)) throw e; }
      function run() { try { compute(); } catch (e) { keepOddities(e); } }`,
    'a helper that never returns': `
      function bail(text: string) { throw new RangeError(text); }
      function run() { try { compute(); } catch { bail('failed'); } }`,
    'a predicate whose type is wider than its test': `
      const isAbort = (e: unknown): e is Error => e instanceof Error && e.name === 'AbortError';
      function run() { try { compute(); } catch (e) { if (!isAbort(e)) throw e; } }`,
    'a predicate for any Error': `
      const isProper = (e: unknown): e is Error => e instanceof Error;
      function run() { try { compute(); } «catch (e)» { if (!isProper(e)) throw e; } }`,
    'an assertion that it is an Error': `
      function ensure(e: unknown): asserts e is Error { if (!(e instanceof Error)) throw new TypeError('?'); }
      function run() { try { compute(); } «catch (e)» { ensure(e); } }`,
    'a catch with a known thrower': {
      code: 'function run() { try { connect(); } «catch» {} }\nuse(ConnectionError);',
      suggests: ['catchOnly', 'rethrow', 'markAdapter'],
      output: 'catch (error) { if (!(error instanceof ConnectionError)) throw error; }',
    },
    'a catch with one branch': {
      code: 'function run() { try { compute(); } «catch (e)» { if (e instanceof Oddity) { use(1); } } }',
      output: 'if (e instanceof Oddity) { use(1); } else { throw e; }',
    },
    'a callback with a known thrower': {
      code: 'const run = () => mustFindLater("1").«catch»(() => null);',
      output: '.catch((error: unknown) => { if (!(error instanceof OrderNotFoundError)) throw error; return null; })',
    },
    'a comment, by default': 'function run() { try { compute(); } «catch» { /* optional */ } }',
  },
});

ruleCases('no-swallowed-error', 'allowCommented', {
  options: { allowCommented: true },
  cases: {
    'a comment in a catch': 'function run() { try { compute(); } catch {\n// optional\n} }',
    'a comment in a callback': 'const run = () => computeLater().catch(() => { /* optional */ });',
    'a comment that is only in the try': 'function run() { try { /* optional */ compute(); } «catch» {} }',
  },
});
