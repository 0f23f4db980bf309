import { ruleCases } from '../support/rule-cases.js';

ruleCases('no-throw-for-control-flow', 'throws and catches', {
  files: {
    'client.ts': `
      export class ClientError extends Error { constructor(readonly code: string) { super(code); } }
      export class NetworkError extends ClientError {}
      export const isClientError = (e: unknown): e is ClientError => e instanceof ClientError;
      export function request(n: number) { if (n > 1) throw new NetworkError('down'); if (n > 0) throw new ClientError('GONE'); }
      export function lookUp(n: number) { if (n > 0) throw new ClientError('GONE'); }`,
  },
  cases: {
    'a throw that is the only way in': {
      code: 'function run(name: string) { try { if (!name.trim()) «throw new Error»("empty"); } catch (e) { log.error(e); } }',
      message: 'has no other way in',
    },
    'a throw that the catch ignores': {
      code: 'function run() { try { if (compute()) «throw new Error»(); } catch { use(); } }',
      message: 'never looks at it',
    },
    'a sentinel out of a callback':
      'const STOP = {};\nfunction run() { try { [1].some(() => { compute(); «throw STOP»; }); } catch (e) { if (e !== STOP) throw e; } }',
    'a throw in a then, singled out by the catch':
      'const run = () => computeLater().then(() => { «throw new Oddity»(); }).catch((e) => { if (e instanceof Oddity) return 0; throw e; });',
    'a throw through an inner catch that rethrows':
      'function run() { try { try { compute(); «throw new Oddity»(); } catch (e) { use(); throw e; } } catch (e) { if (!(e instanceof Oddity)) throw e; } }',
    'a branch on a throw in another file': {
      code: 'function run() { try { return mustFind("1"); } «catch (e)» { if (e instanceof OrderNotFoundError) return null; throw e; } }',
      message: '`OrderNotFoundError`, which the project throws itself in app.ts:',
    },
    'a branch by a code that the constructor is given': `import { lookUp } from './client.js';\nfunction run() { try { lookUp(1); } «catch (e: any)» { if (e.code !== 'GONE') throw e; } }`,
    'a branch by a predicate': `import { isClientError, lookUp } from './client.js';\nfunction run() { try { lookUp(1); } «catch (e)» { if (!isClientError(e)) throw e; } }`,
    'a branch on one of several awaited calls':
      'async function run() { try { await Promise.all(["1"].map((id) => mustFindLater(id))); } «catch (e)» { if (!(e instanceof OrderNotFoundError)) throw e; } }',
    'a branch for another code': `import { lookUp } from './client.js';\nfunction run() { try { lookUp(1); } catch (e: any) { if (e.code !== 'BUSY') throw e; } }`,
    'a branch that outages take too': `import { isClientError, request } from './client.js';\nfunction run() { try { request(1); } catch (e) { if (!isClientError(e)) throw e; } }`,
    'a promise that is not awaited in the try':
      'function run() { try { return mustFindLater("1"); } catch (e) { if (e instanceof OrderNotFoundError) return null; throw e; } }',
    'a throw that a callee catches itself': `
      function quiet() { try { mustFind('1'); } catch { return; } }
      function run() { try { quiet(); } catch (e) { if (!(e instanceof OrderNotFoundError)) throw e; } }`,
    'a catch that translates':
      'function run() { try { mustFind("1"); } catch (e) { if (e instanceof OrderNotFoundError) throw new Oddity("", { cause: e }); throw e; } }',
    'a time-out that rejects later':
      'async function run() { try { await Promise.race([computeLater(), new Promise((_, reject) => setTimeout(() => reject(new Error("late"))))]); } catch { use(); } }',
    'a throw that a helper converts like any other': `
      function normalise(e: unknown) { if (e instanceof Oddity) return e; return new Oddity('', { cause: e }); }
      function run() { try { if (compute()) throw new Oddity(); } catch (e) { return normalise(e); } }`,
    'an outage caught by type':
      'function run() { try { connect(); } catch (e) { if (!(e instanceof ConnectionError)) throw e; } }',
    'mutual recursion': `
      function even(n: number): boolean { return n === 0 || odd(n - 1); }
      function odd(n: number): boolean { return n !== 0 && even(n - 1); }
      function run() { try { even(4); } catch (e) { if (!(e instanceof Oddity)) throw e; } }`,
  },
});
