import { describe } from 'vitest';
import { CHECK, migrateCases, stays } from '../../support/proof-cases.js';

const SELL = `import { err, ok, Result } from 'neverthrow';
function sell(id: number): Result<number, ItemNotFound> { ${CHECK} return ok(id); }
const later = async (id: number) => sell(id);
const ship = () => console.log('shipped');\n`;
const source = (body, more = '') =>
  `${body.includes('later') ? SELL : SELL.replace(/const later.*\n/, '')}${more}\nasync function run(id: number) { ${body} }`;
const left = (reason, body, more) => stays(reason, source(body, more));
const returned = (body, more) => ({ code: source(body, more), logs: ['-1', '1'], has: 'return err(new ItemNotFound' });

describe('a throw joins a Result that is checked', () => {
  migrateCases({
    'at once': returned('const sold = sell(id); if (sold.isErr()) return -1; return sold.value;'),
    'by a fold': returned('return sell(id).map((n) => n).match((n) => n, () => -1);'),
    'after `await`, `catch` and `finally`': returned(
      'const sold = await later(id).finally(() => {}).catch(() => undefined); return sold ? sold.unwrapOr(-1) : -2;',
    ),
    'in a `then`': returned('return later(id).then((sold) => sold.unwrapOr(-1));'),
    'two calls up': returned(
      'return twice(id).unwrapOr(-1);',
      'function twice(id: number) { const sold = sell(id); if (sold.isErr()) return err(sold.error); return ok(sold.value); }',
    ),
    'after the callback of `andThen`': returned('return ok(id).andThen((n) => sell(n)).unwrapOr(-1);'),
    'by a helper': returned(
      'return answer(sell(id));',
      'const answer = (sold: Result<number, Error>) => (sold.isOk() ? sold.value : -1);',
    ),
    'after another that changes nothing': returned(
      'const [a] = [1]; const one = sell(a); const sold = sell(id); if (one.isErr()) return -2; if (sold.isErr()) return -1; return id;',
    ),
  });
});

describe('a throw stays where it is what stops the work', () => {
  const PASS = 'const pass = (id: number) => sell(id);';
  migrateCases({
    'dropped further up': left('is dropped at main.ts:5', 'void pass(id); ship();', PASS),
    'checked, passed on, and then dropped': left(
      'is dropped',
      'void pass(id); ship();',
      'function pass(id: number) { const sold = sell(id); if (sold.isErr()) return err(sold.error); return ok(1); }',
    ),
    'dropped after `catch`': left('is dropped', 'void (await later(id).catch(() => undefined)); ship();'),
    'dropped after `map`': left('is dropped', 'void sell(id).map(String); ship();'),
    'checked too late': left(
      'before the work goes on',
      'const sold = sell(id); shipped.push(id); return [sold.isOk(), shipped];',
      'const shipped: number[] = [];',
    ),
    'asked in time, and acted on too late': left(
      'before the work goes on',
      'const isSold = sell(id).isOk(); shipped.push(id); return [isSold, shipped];',
      'const shipped: number[] = [];',
    ),
    'checked on one path': left(
      'before the work goes on',
      'const sold = sell(id); if (id > 0) return sold.isOk(); return 0;',
    ),
    'only tested for truth': left('before the work goes on', 'const sold = sell(id); if (sold) ship();'),
    'unwrapped into another error': left('is unwrapped', 'return sell(id)._unsafeUnwrap();'),
    'in `Promise.any`': left(
      'goes into `Promise.any`',
      'return (await Promise.any([later(id), later(2)])).unwrapOr(-1);',
    ),
    'in `Promise.all`': left(
      'goes into `Promise.all`',
      'return Result.combine(await Promise.all([later(id)])).isOk();',
    ),
    'in a `map` over a list': left('goes to `map`', 'return Result.combine([id, 2].map((each) => sell(each))).isOk();'),
    'through a generic wrapper': left(
      'goes to `keeping`',
      'return keeping(() => sell(id)).isOk();',
      'function keeping<T>(work: () => T) { const outcome = work(); ship(); return outcome; }',
    ),
    'checked inside a wrapper that would undo': left(
      'is hidden from `keeping`',
      'return keeping(() => sell(id).isOk());',
      'function keeping<T>(work: () => T) { const outcome = work(); ship(); return outcome; }',
    ),
    'given to a generic function': left(
      'goes to `same`',
      'return same(sell(id)).isOk();',
      'const same = <T>(value: T) => value;',
    ),
    'given to a library': left(
      'goes to `refine`',
      'return z.number().refine((n) => sell(n)).safeParse(id).success;',
      `import { z } from 'zod';`,
    ),
    'given as a value': left('is used as a value', 'return [id].every(sell);'),
    'cast away': left('loses its type', 'return sell(id) as unknown;'),
    'called by nothing': stays(
      'has no caller',
      `${SELL.replace('function sell', 'export function sell').replace(/const later.*\n/, '')}const run = (id: number) => id;`,
    ),
  });
});

describe('a new failure is thrown again before a Result that nobody checks', () => {
  migrateCases({
    'in a function that returns Results already': {
      code: `import { ok, type Result } from 'neverthrow';
function find(id: number) { ${CHECK} return id; }
function sell(id: number): Result<number, ItemNotFound> { return ok(find(id)); }
const run = (id: number) => { void sell(id); return 'shipped'; };`,
      has: 'if (result.isErr()) throw result.error;',
    },
  });
});
