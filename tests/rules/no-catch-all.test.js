import { ruleCases } from '../support/rule-cases.js';

const logged = 'try { compute(); } «catch (e)» { log.error(e); }';
const allowed = logged.replace(/[«»]/g, '');

ruleCases('no-catch-all', 'ordinary code', {
  compilerOptions: { types: ['node'] },
  cases: {
    'an adapter that builds errors of its own':
      'export async function get(url: string) { try { const reply = await fetch(url); return reply.ok ? ok(reply) : err(new Oddity()); } catch (e) { return err(e); } }',
    'a listener that is kept in a field':
      'export class Page { private seen = () => {}; start() { this.seen = () => { try { compute(); } catch (e) { log.error(e); } }; addEventListener("focus", this.seen); } }',

    'logging and carrying on': {
      code: `function run() { ${logged} }`,
      suggests: ['rethrow', 'markBoundary'],
      output: 'log.error(e); throw e;',
    },
    'a fallback after one class': {
      code: 'function run(): number { try { return compute(); } «catch (e)» { if (e instanceof Oddity) return 0; log.error(e); return -1; } }',
      output: 'return 0; log.error(e); throw e;',
    },
    'logging only Errors':
      'function run() { try { compute(); } «catch (e)» { if (e instanceof Error) log.error(e.message); } }',
    'storing it': 'class Job { last: unknown; run() { try { compute(); } «catch (e)» { this.last = e; } } }',
    "a Result around the project's own code":
      'function run() { try { return ok(mustFind("1")); } «catch (e)» { return err(e); } }',
    'a Result of the message alone':
      'async function run() { try { return ok(await fetch("/")); } «catch (e)» { return err(String(e)); } }',
    'a Result around two outside calls':
      'async function run() { try { await fetch("/a"); return ok(await fetch("/b")); } «catch (e)» { return err(e); } }',
    'a logger by name': 'async function run() { await computeLater().«catch»(log.error); }',
    'a function that is only declared at the top level': `const run = [() => { ${logged} }];`,
    'an awaited private task': `async function task() { ${logged} }\nexport async function run() { await task(); }`,
    'a Result around one call and its body':
      'async function run() { try { const response = await fetch("/"); return ok(await response.json()); } catch (cause) { return err(new Oddity("no", { cause })); } }',
    'a plain Result around a callback':
      'function attempt<T>(run: () => T) { try { return { ok: true as const, value: run() }; } catch (error) { return { ok: false as const, error }; } }',
    'a tuple around a callback':
      'function attempt<T>(run: () => T): [error: unknown, value: null] | [error: null, value: T] { try { return [null, run()]; } catch (e) { return [e, null]; } }',
    'an error event':
      'function run(emitter: NodeJS.EventEmitter) { try { compute(); } catch (e) { emitter.emit("error", e); } }',
    'a stream controller':
      'function run(controller: ReadableStreamDefaultController) { try { compute(); } catch (e) { controller.error(e); } }',
    'an onError option':
      'function run(options: { onError?(e: unknown): void }) { try { compute(); } catch (e) { options.onError?.(e); } }',
    'a failing exit code': 'function run() { try { compute(); } catch (e) { log.error(e); process.exitCode = 1; } }',
    'a throw right after':
      'function run() { try { return compute(); } catch (e) { log.error(e); } throw new RangeError("none"); }',
    'errors that are collected and thrown':
      'function run() { const all = []; try { compute(); } catch (e) { all.push(e); } if (all.length) throw new RangeError("some"); }',
    'an error sent as the response':
      'function run(peer: { sendErrorResponse(e: unknown): void }) { try { compute(); } catch (e) { peer.sendErrorResponse(e); } }',
    'listeners kept apart':
      'function notify(listeners: (() => void)[]) { for (const listener of listeners) { try { listener(); } catch (e) { log.error(e); } } }',
  },
});

ruleCases('no-catch-all', 'boundaries', {
  policy: { boundaries: ['jobs/**', '!jobs/lib/**'], adapters: ['./infra'] },
  files: {
    'log.ts': 'export declare const log: { error(e: unknown): void };\nexport declare function compute(): number;\n',
  },
  cases: {
    'a timer': `function run() { setTimeout(() => { ${allowed} }); }`,
    'a listener passed by name': `function onClick() { ${allowed} }\nexport const start = () => addEventListener('click', onClick);`,
    'a bound method': `class View { start() { window.onload = this.draw.bind(this); } draw() { ${allowed} } }`,
    'an async task that nobody waits for': `async function task() { ${allowed} }\nexport function run() { void task(); }`,
    'a task that is all a timer does': `class Meter { start() { setInterval(() => this.poll()); } async poll() { ${allowed} } }`,
    'a main function': `async function main() { ${allowed} }\nawait main();`,
    'a callback that the top level runs': `[1].forEach(() => { ${allowed} });`,
    'a Request to a Response': `async function serve(request: Request): Promise<Response> { ${allowed} return new Response(); }`,
    'a function named for a request': `function handleRpcRequest() { ${allowed} }`,
    'a server action': `async function save() { 'use server'; ${allowed} }`,
    'a tagged class': `/** @errorBoundary */\nclass Worker2 { run() { ${allowed} } }`,
    'a tagged arrow function': `/** Runs one job.\n * @errorBoundary */\nconst run = () => { ${allowed} };`,
    'a tag that is only mentioned': `/** Not an \`@errorBoundary\`. */\nfunction run() { ${logged} }`,
    'a file that the policy names': {
      file: 'jobs/nightly.ts',
      code: `import { compute, log } from '../log.js';\nexport function run() { ${allowed} }`,
    },
    'a file that the policy takes out again': {
      file: 'jobs/lib/sum.ts',
      code: `import { compute, log } from '../../log.js';\nexport function run() { ${logged} }`,
    },
    'a folder of adapters': {
      file: 'infra/disk.ts',
      code: `import { compute, log } from '../log.js';\nexport function run() { ${allowed} }`,
    },
  },
});
