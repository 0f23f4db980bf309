import { ruleCases } from '../support/rule-cases.js';

ruleCases('no-unexpected-in-result', 'failures', {
  policy: { preset: 'strict' },
  cases: {
    'a bug': {
      code: 'export function run(): Result<number, Error> { if (compute()) return err(«new TypeError»("no")); return ok(1); }',
      message: '`TypeError` is a bug',
      suggests: ['throwIt', 'markAdapter'],
      output: `import { ok, Result } from 'neverthrow';`,
    },
    'an outage in a tuple': 'export const run = (): [Error, null] | [null, number] => [«new ConnectionError»(), null];',
    'an outage made of an unidentified error':
      'export function run() { try { return ok(mustFind("1")); } catch (cause) { return err(«new ConnectionError»("", { cause })); } }',
    'an outage that was identified':
      'export function run() { try { connect(); return ok(1); } catch (e) { if (e instanceof ConnectionError) return err(e); throw e; } }',
    'an inferred adapter':
      'export async function run() { try { return ok(await fetch("/")); } catch (cause) { return err(new ConnectionError("", { cause })); } }',
    'a failure that is passed on':
      'export const run = (r: Result<1, ConnectionError>) => (r.isErr() ? err(r.error) : ok(2));',
    'a class of no known kind': 'export const run = () => err(new Oddity());',
    'an object that is no Result': 'export const run = () => ({ error: new ConnectionError(), at: 1 });',
  },
});
