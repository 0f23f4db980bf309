import { ruleCases } from '../support/rule-cases.js';

const inCatch = (body, binding = ' (e)') =>
  `export function run() { try { return ok(compute()); } catch${binding} { ${body} } }`;

ruleCases('preserve-error-cause', 'new errors', {
  cases: {
    'a message that is gathered in a variable':
      'export function run() { try { compute(); } catch (e) { let text = "?"; if (e instanceof Error) text = e.message; else if (typeof e === "string") text = e; throw «new Oddity»(text); } }',
    'an error whose stack is erased':
      'export function run() { try { compute(); } catch (e) { const shown = new Oddity(String(e)); shown.stack = undefined; throw shown; } }',
    'a mask over an error that is logged':
      'export function run() { try { compute(); } catch (e) { log.error(e); throw new Error("Internal server error"); } }',
    'a mask over an error that is lost':
      'export function run() { try { compute(); } catch { throw «new Error»("Internal server error"); } }',

    'no cause': { code: inCatch('throw «new Error»("failed");'), output: 'new Error("failed", { cause: e })' },
    'no binding': {
      code: inCatch('throw «new Oddity»("failed");', ''),
      output: 'catch (cause) { throw new Oddity("failed", { cause });',
    },
    'options with no cause': {
      code: `class Coded extends Error { constructor(text: string, options: { code: number; cause?: unknown }) { super(text, options); } }\n${inCatch('throw «new Coded»("failed", { code: 1 });')}`,
      output: '{ code: 1, cause: e }',
    },
    'a constructor with no place for one': {
      code: `class Bare extends Error { constructor(text: string) { super(text); } }\n${inCatch('throw «new Bare»("failed");')}`,
      suggests: [],
    },
    'a callback': {
      code: 'export const run = () => computeLater().catch(() => Promise.reject(«new Error»("failed")));',
      output: '(cause: unknown) => Promise.reject(new Error("failed", { cause }))',
    },
    'the message as the cause': inCatch('throw «new Error»("failed", { cause: String(e) });'),
    'an error built in a variable': inCatch('const wrapped = «new Error»(`failed: ${e}`); throw wrapped;'),
    'a factory that is not given it': `const failure = (text: string) => new Oddity(text);\n${inCatch('throw «failure»("failed");')}`,
    'a failure': inCatch('return err(«new Error»("failed"));'),
    'an identified error turned into an outage': inCatch(
      'if (e instanceof Oddity) throw «new ConnectionError»("down"); throw e;',
    ),
    'an identified error turned into a plain one': inCatch(
      'if (e instanceof Oddity) throw «new Error»("odd"); throw e;',
    ),
    'an identified error turned into a class of no known kind': inCatch(
      'if (e instanceof RangeError) throw new Oddity("odd"); throw e;',
    ),
    'a parser turned into an expected error':
      'export function run(text: string) { try { return JSON.parse(text); } catch { throw new InvalidCouponError(); } }',
    'an aggregate': inCatch('throw new AggregateError([e]);'),
    'Object.assign': inCatch('throw Object.assign(new Error("failed"), { original: e });'),
    'a variable from outside':
      'export function run() { let last; try { compute(); } catch (e) { last = e; throw new Error("failed", { cause: last }); } }',
    'something that is no Error': inCatch('if (e instanceof Error) throw e; throw new Error(String(e));'),
    'a signal': inCatch('throw new Rerun();'),
    'an error that says the work was called off': `declare const job: { isKilled: boolean };\n${inCatch('if (job.isKilled) throw new Error("stopped"); throw e;')}`,
    'the outer error, kept by an inner handler': inCatch(
      'try { compute(); } catch { throw new Error("both", { cause: e }); } throw e;',
    ),
  },
});
