import { ruleCases } from '../support/rule-cases.js';

ruleCases('no-caught-signal', 'signals', {
  policy: { errors: { signal: ['Halt'] } },
  files: {
    'deep.ts': `import { mayRerun as inner } from './app.js';\nexport default function () { [1].forEach(() => inner()); }\n`,
  },
  cases: {
    'a signal that is logged away': {
      code: 'export function run() { try { mayRerun(); } «catch (e)» { log.error(e); } }',
      message: '`Rerun` from app.ts:',
      output: 'catch (e) { if (e instanceof Rerun) throw e; log.error(e); }',
    },
    'a signal that is wrapped':
      'export function run() { try { mayRerun(); } «catch (e)» { throw new Error("failed", { cause: e }); } }',
    'a signal behind an alias and a default export': `import step from './deep.js';\nexport function run() { try { step(); } «catch» { use(); } }`,
    'a signal from a method':
      'class Flow { private go() { mayRerun(); } run() { try { this.go(); } «catch (e)» { log.error(e); } } }',
    'a signal that the policy names':
      'class Halt extends Error {}\nclass Pause extends Halt {}\nexport function run() { try { throw new Pause(); } «catch (e)» { log.error(e); } }',
    'a thrown Response': {
      code: 'export function run() { try { if (compute()) throw new Response(); } «catch» { use(); } }',
      output: 'if (error instanceof Response) throw error;',
    },
    'an abort':
      'export function run(signal: AbortSignal) { try { signal.throwIfAborted(); } «catch (e)» { log.error(e); } }',
    'a promise handler': 'export const run = () => computeLater().then(() => mayRerun()).«catch»(log.error);',
    'a test for another code':
      'export function run() { try { mayRerun(); } «catch (e: any)» { if (e.code === "X") return; log.error(e); } }',
    'an abort that is singled out':
      'export function run(signal: AbortSignal) { try { signal.throwIfAborted(); } catch (e: any) { if (e.name === "AbortError") return; log.error(e); } }',
    'an abort at a boundary':
      'export const run = (signal: AbortSignal) => setTimeout(() => { try { signal.throwIfAborted(); } catch (e) { log.error(e); } });',
    'a helper that rethrows it':
      'function passOn(e: unknown) { if (e instanceof Rerun) throw e; }\nexport function run() { try { mayRerun(); } catch (e) { passOn(e); log.error(e); } }',
    'a predicate that cannot be read':
      'declare function isControl(e: unknown): boolean;\nexport function run() { try { mayRerun(); } catch (e) { if (isControl(e)) throw e; log.error(e); } }',
    'a signal that is forwarded':
      'export const run = () => new Promise((_, reject) => { try { mayRerun(); } catch (e) { reject(e); } });',
    'a signal that an inner catch receives':
      'export function run() { try { try { mayRerun(); } catch (e) { if (!(e instanceof Rerun)) throw e; } } catch (e) { log.error(e); } }',
    'a callback that runs later':
      'export function run() { try { setTimeout(() => mayRerun()); } catch (e) { log.error(e); } }',
  },
});
