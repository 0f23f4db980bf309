import { afterAll, describe, expect, test } from 'vitest';
import { APP, asModule } from './support/app.js';
import { applyFix, Sandbox } from './support/sandbox.js';

const PRESETS = ['essential', 'recommended', 'strict', 'no-exceptions'];
const sandbox = new Sandbox({ 'app.ts': APP }, { dependencies: ['neverthrow'] });
afterAll(() => sandbox.remove());

function lint(text, preset, file = 'fault.ts') {
  sandbox.write({ [file]: text });
  return sandbox.lint(file, { policy: { preset } });
}

const rulesOf = (messages) => messages.map(({ ruleId }) => ruleId.replace('error-policy/', ''));

/** One fault each, and the rule that reports it in each preset. Several rules could claim most of them. */
const FAULTS = {
  'an expected throw': [
    'export function run(): number { if (compute()) throw new InvalidCouponError(); return 1; }',
    [null, 'no-throw-expected', 'no-throw-expected', 'no-throw'],
  ],
  'an expected throw that is only a jump': [
    'export function run(n: number) { try { if (n) throw new InvalidCouponError(); } catch { return; } }',
    [null, 'no-throw-for-control-flow', 'no-throw-for-control-flow', 'no-throw'],
  ],
  'a plain throw that is only a jump': [
    'export function run(n: number) { try { if (n) throw new Error(); } catch (e) { log.error(e); } }',
    [null, 'no-throw-for-control-flow', 'no-throw-for-control-flow', 'no-throw'],
  ],
  'an unclassified throw': [
    'class Wobble extends Error {}\nexport function run(): void { if (compute()) throw new Wobble(); }',
    [null, null, 'no-unclassified-throw', 'no-throw'],
  ],
  'a swallowed error': ['export function run() { try { compute(); } catch {} }', Array(4).fill('no-swallowed-error')],
  'an error that is logged on one path and lost on another': [
    'export function run(n: number) { try { compute(); } catch (e) { if (n) log.error(e); } }',
    Array(4).fill('no-swallowed-error'),
  ],
  'a catch-all': [
    'export function run() { try { compute(); } catch (e) { log.error(e); } }',
    [null, 'no-catch-all', 'no-catch-all', 'no-catch-all'],
  ],
  'a swallowed signal': ['export function run() { try { mayRerun(); } catch {} }', Array(4).fill('no-caught-signal')],
  'a logged signal': [
    'export function run() { try { mayRerun(); } catch (e) { log.error(e); } }',
    Array(4).fill('no-caught-signal'),
  ],
  'a failure that drops its cause': [
    'export function run() { try { return ok(compute()); } catch { return err(new Oddity("no")); } }',
    Array(4).fill('preserve-error-cause'),
  ],
  'anything dressed up as an outage': [
    'export function run() { try { return ok(compute()); } catch (cause) { return err(new ConnectionError("no", { cause })); } }',
    [null, 'no-catch-all', 'no-unexpected-in-result', 'no-catch-all'],
  ],
  'a returned outage': [
    'export function run(): Result<1, Error> { return err(new ConnectionError()); }',
    [null, null, 'no-unexpected-in-result', null],
  ],
  'a dropped Result': [
    'export function run(): Result<1, Refusal> { place(order); return ok(1); }',
    Array(4).fill('must-use-result'),
  ],
  'a value taken with no check': [
    'declare function query(): { data: string; error: null } | { data: null; error: Error };\nexport function run(): void { const reply = query(); use(reply.data!); }',
    ['must-use-result', 'no-unsafe-result-access', 'no-unsafe-result-access', 'no-unsafe-result-access'],
  ],
  'a dead catch': [
    'export async function run() { try { return computeLater(); } catch (e) { log.error(e); return 0; } }',
    Array(4).fill('no-dead-catch'),
  ],
  'an outage as a 400': [
    'export async function POST() { try { return await fetch("https://bank.example"); } catch (e) { log.error(e); return new Response(null, { status: 400 }); } }',
    [null, ...Array(3).fill('no-wrong-status')],
  ],
  'a missing case': [
    'export function run(f: Refusal) {\n  switch (f.kind) {\n    case "blocked":\n      use();\n  }\n}',
    [null, ...Array(3).fill('no-unhandled-case')],
  ],
  'a kind of failure with no case': [
    'export function run() {\n  const found = find("1");\n  if (found.isOk()) return;\n  switch (found.error.kind) {\n    case "blocked":\n      use();\n  }\n}',
    Array(4).fill('no-unhandled-case'),
  ],
  'an outage that reads as "there are none"': [
    'export async function run() { try { return await fetch("/plots"); } catch { return []; } }',
    Array(4).fill('no-hidden-failure'),
  ],
  'a response that is taken on trust': [
    '/** @errorAdapter */\nexport async function run() { const response = await fetch("/plots"); return response.text(); }',
    [null, ...Array(3).fill('must-check-response')],
  ],
  'a rejection that nothing catches': [
    'export function run() { void mustFindLater("1"); }',
    [null, ...Array(3).fill('no-uncaught-error')],
  ],
  'a parser that is not wrapped': [
    'export function run(text: string): Result<unknown, Error> { return ok(JSON.parse(text)); }',
    [null, null, 'wrap-throwing-calls', 'wrap-throwing-calls'],
  ],
  'a stranded flag': [
    'let busy = false;\nexport async function run() { busy = true; await computeLater(); busy = false; }',
    [null, ...Array(3).fill('no-stranded-state')],
  ],
  'a return in a finally': [
    'export function run() { try { compute(); } finally { return 1; } }',
    Array(4).fill('no-unsafe-finally'),
  ],
};

const ROWS = Object.entries(FAULTS).flatMap(([name, [code, rules]]) =>
  PRESETS.map((preset, index) => [preset, name, asModule(`${code}\n`), rules[index]]),
);

describe('one fault gets one report', () => {
  test.each(ROWS)('%s: %s', (preset, _name, text, rule) => {
    expect(rulesOf(lint(text, preset))).toEqual(rule ? [rule] : []);
  });
});

const editsOf = ({ fix, suggestions = [] }) => [
  ...(fix ? [fix] : []),
  ...suggestions.map((suggestion) => suggestion.fix),
];

/** Whether some series of the plugin's own fixes and suggestions leads to code with no report. */
function hasWayOut(text, preset, steps) {
  const [first] = lint(text, preset);
  if (sandbox.compilerErrors(['fault.ts']).length > 0) return false;
  return !first || (steps > 0 && editsOf(first).some((edit) => hasWayOut(applyFix(text, edit), preset, steps - 1)));
}

describe('no fix or suggestion leads to a dead end', () => {
  // These rows get no edit: they have no caller to convert, no error to single out, or no throw to offer.
  const hasNoEdit = ([preset, name, , rule]) =>
    /^no-throw|finally|hidden/.test(rule) ||
    (preset === 'essential' && /no check/.test(name)) ||
    (PRESETS.indexOf(preset) > 1 && /on trust/.test(name));
  const rows = ROWS.filter((row) => row[3] && !hasNoEdit(row));
  test.each(rows)('%s: %s', (preset, _name, text) => {
    const outputs = lint(text, preset)
      .flatMap(editsOf)
      .map((edit) => applyFix(text, edit));
    expect(outputs).not.toEqual([]);
    expect(outputs.filter((after) => !hasWayOut(after, preset, 3))).toEqual([]);
  });
});

test('a test file gets only the essential rules', () => {
  const text = asModule('export function run() { place(order); throw new InvalidCouponError(); }\n').replace(
    './app',
    '../app',
  );
  expect(rulesOf(lint(text, 'strict', 'src/run.ts'))).toEqual(['must-use-result', 'no-throw-expected']);
  for (const file of ['src/run.test.ts', '__tests__/run.ts'])
    expect(rulesOf(lint(text, 'strict', file))).toEqual(['must-use-result']);
});

/** Each row of the table of excuses, with the presets that take it. */
const EXCUSES = {
  'a tag': ['/** @errorAdapter */\nexport function run() { try { compute(); } catch {} }', 4],
  'a comment': ['export function run() { try { compute(); } catch { /* optional */ } }', 2],
  'a release': ['export function run(feed: { close(): void }) { try { feed.close(); } catch {} }', 2],
  'one item of a batch': [
    'export function run(ids: string[]) { for (const id of ids) try { use(id); } catch (e) { log.error(e); } }',
    2,
  ],
  'a record of the whole error': [
    'export function run() { try { compute(); } catch (e) { log.error(e); throw new ConnectionError(); } }',
    2,
  ],
  'the message alone': [
    'export function run() { try { compute(); } catch (e) { throw new ConnectionError(String(e)); } }',
    1,
  ],
};

test.each(Object.entries(EXCUSES))('%s excuses a handler up to its preset', (_name, [code, taken]) => {
  const isExcused = (preset) => lint(asModule(`${code}\n`), preset).length === 0;
  expect(PRESETS.map(isExcused)).toEqual(PRESETS.map((_preset, index) => index < taken));
});

test.each([
  ['a swallowed error', [1, 2, 2]],
  ['a catch-all', [undefined, 1, 2]],
  ['a response that is taken on trust', [undefined, 1, 2]],
  ['a rejection that nothing catches', [undefined, 1, 2]],
])('%s is a warning before it is an error', (name, severities) => {
  const text = asModule(`${FAULTS[name][0]}\n`);
  expect(PRESETS.slice(0, 3).map((preset) => lint(text, preset)[0]?.severity)).toEqual(severities);
});
