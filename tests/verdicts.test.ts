import { afterAll, expect, test } from 'vitest';
import { APP, asModule } from './support/app.js';
import { dedent } from './support/dedent.js';
import { Sandbox } from './support/sandbox.js';
import { rules } from '../src/index.js';

const sandbox = new Sandbox({ 'app.ts': APP }, { dependencies: ['neverthrow'] });
afterAll(() => sandbox.remove());

function reportersOf(code, on) {
  sandbox.write({ 'file.ts': asModule(code) });
  const settings = Object.keys(rules).map((name) => [`error-policy/${name}`, on.includes(name) ? 'error' : 'off']);
  return sandbox
    .lint('file.ts', { rules: Object.fromEntries(settings) })
    .map(({ ruleId }) => ruleId.replace('error-policy/', ''));
}

/** One fault each, and the rules that can report it, closest first. */
const FAULTS = {
  'a signal that is logged on one path and lost on another': {
    ranking: ['no-caught-signal', 'no-swallowed-error', 'no-catch-all'],
    code: dedent`
      export function run(isLoud: boolean) {
        try {
          mayRerun();
        } catch (e) {
          if (isLoud) log.error(e);
        }
      }
    `,
  },
  'an outage that reads as "there are none"': {
    ranking: ['no-hidden-failure', 'no-swallowed-error', 'no-catch-all'],
    code: dedent`
      export async function run() {
        try {
          return await fetch('/plots');
        } catch {
          return [];
        }
      }
    `,
  },
  'a catch that the rejection passes by': {
    ranking: ['no-dead-catch', 'no-swallowed-error', 'no-catch-all'],
    code: dedent`
      export async function run() {
        try {
          return computeLater();
        } catch {
          return [];
        }
      }
    `,
  },
  'a promise that is let go inside a `try`': {
    ranking: ['no-dead-catch', 'no-uncaught-error'],
    code: dedent`
      export function run() {
        try {
          void mustFindLater('a');
        } catch (error) {
          throw new RangeError('no order', { cause: error });
        }
      }
    `,
  },
  'an outage whose message is sent in a 400': {
    ranking: ['no-wrong-status', 'no-error-leak'],
    code: dedent`
      export async function POST() {
        try {
          return await fetch('https://bank.example/charges');
        } catch (error) {
          return new Response(String(error), { status: 400 });
        }
      }
    `,
  },
  'a failure that drops its cause': {
    ranking: ['preserve-error-cause', 'no-swallowed-error'],
    code: dedent`
      export function run() {
        try {
          return ok(compute());
        } catch {
          return err(new Oddity('no'));
        }
      }
    `,
  },
  'anything dressed up as an outage': {
    ranking: ['no-unexpected-in-result', 'no-catch-all'],
    code: dedent`
      export function run() {
        try {
          return ok(compute());
        } catch (cause) {
          return err(new ConnectionError('no', { cause }));
        }
      }
    `,
  },
  'an expected throw that is only a jump': {
    ranking: ['no-throw-for-control-flow', 'no-throw-expected'],
    code: dedent`
      export function run() {
        try {
          throw new InvalidCouponError();
        } catch {
          use();
        }
      }
    `,
  },
  'a plain throw that is only a jump': {
    ranking: ['no-throw-for-control-flow', 'no-unclassified-throw'],
    code: dedent`
      export function run() {
        try {
          throw new Error();
        } catch {
          use();
        }
      }
    `,
  },
  'a mistyped kind': {
    ranking: ['no-throw-expected', 'no-throw'],
    code: dedent`
      /** @errorKind outcom */
      export class Gone extends Error {}
    `,
  },
};

test.each(Object.entries(FAULTS))('%s goes to the closest rule that is on', (_name, { code, ranking }) => {
  const reporters = ranking.map((_rule, index) => reportersOf(code, ranking.slice(index)));
  expect(reporters).toEqual(ranking.map((rule) => [rule]));
});
