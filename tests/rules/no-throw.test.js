import { ruleCases } from '../support/rule-cases.js';

ruleCases('no-throw', 'throws', {
  policy: { preset: 'no-exceptions' },
  dependencies: ['neverthrow'],
  cases: {
    'an outage': {
      code: 'export function run(): number { if (compute()) «throw new ConnectionError»(); return 1; }\nuse(run());',
      suggests: ['convert'],
      output: 'Result<number, ConnectionError> { if (compute()) return err(new ConnectionError()); return ok(1); }',
    },
    'a rethrow': 'export function run() { try { compute(); } catch (e) { «throw e»; } }',
    'a throw at a boundary': 'setTimeout(() => { «throw new RangeError»(); });',
    'a mistyped kind': '/** «@errorKind bugs» */\nexport class Wobble extends Error {}',
    'a signal that is thrown on':
      'export function run() { try { mayRerun(); } catch (e) { if (e instanceof Rerun) throw e; use(e); } }',
    'the reason for an abort': 'export function run(signal: AbortSignal) { throw signal.reason; }',
    'a function that takes never': 'export function absurd(x: never): never { throw new Error(String(x)); }',
    'a query function': 'export const query = { queryFn() { throw new ConnectionError(); } };',
  },
});
