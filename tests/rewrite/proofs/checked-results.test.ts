import { describe } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { migrateCases } from '../../support/rewrite-cases.js';

const CONVERTED_SELL = `function sell(id: number): Result<number, ItemNotFound> {
  if (id === 0) throw new ItemNotFound('none');
  return ok(id);
}`;

describe('a throw joins a Result that is checked', () => {
  migrateCases({
    'at once': {
      logs: ['-1', '1'],
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          const sold = sell(id);
          if (sold.isErr()) return -1;
          return sold.value;
        }
      `,
      output: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        function sell(id: number): Result<number, ItemNotFound> {
          if (id === 0) return err(new ItemNotFound('none'));
          return ok(id);
        }

        const ship = () => console.log('shipped');

        async function run(id: number) {
          const sold = sell(id);
          if (sold.isErr()) return -1;
          return sold.value;
        }
      `,
    },
    'by a fold': {
      logs: ['-1', '1'],
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          return sell(id)
            .map((n) => n)
            .match(
              (n) => n,
              () => -1,
            );
        }
      `,
      output: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        function sell(id: number): Result<number, ItemNotFound> {
          if (id === 0) return err(new ItemNotFound('none'));
          return ok(id);
        }

        const ship = () => console.log('shipped');

        async function run(id: number) {
          return sell(id)
            .map((n) => n)
            .match(
              (n) => n,
              () => -1,
            );
        }
      `,
    },
    'after `await`, `catch` and `finally`': {
      logs: ['-1', '1'],
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const later = async (id: number) => sell(id);
        const ship = () => console.log('shipped');

        async function run(id: number) {
          const sold = await later(id)
            .finally(() => {})
            .catch(() => undefined);
          return sold ? sold.match(Number, (error) => (error.message ? -1 : -3)) : -2;
        }
      `,
      output: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        function sell(id: number): Result<number, ItemNotFound> {
          if (id === 0) return err(new ItemNotFound('none'));
          return ok(id);
        }

        const later = async (id: number) => sell(id);
        const ship = () => console.log('shipped');

        async function run(id: number) {
          const sold = await later(id)
            .finally(() => {})
            .catch(() => undefined);
          return sold ? sold.match(Number, (error) => (error.message ? -1 : -3)) : -2;
        }
      `,
    },
    'in a `then`': {
      logs: ['-1', '1'],
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const later = async (id: number) => sell(id);
        const ship = () => console.log('shipped');

        async function run(id: number) {
          return later(id).then((sold) => sold.match(Number, (error) => (error.message ? -1 : -3)));
        }
      `,
      output: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        function sell(id: number): Result<number, ItemNotFound> {
          if (id === 0) return err(new ItemNotFound('none'));
          return ok(id);
        }

        const later = async (id: number) => sell(id);
        const ship = () => console.log('shipped');

        async function run(id: number) {
          return later(id).then((sold) => sold.match(Number, (error) => (error.message ? -1 : -3)));
        }
      `,
    },
    'two calls up': {
      logs: ['-1', '1'],
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        function twice(id: number) {
          const sold = sell(id);
          if (sold.isErr()) return err(sold.error);
          return ok(sold.value);
        }

        async function run(id: number) {
          return twice(id).match(Number, (error) => (error.message ? -1 : -3));
        }
      `,
      output: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        function sell(id: number): Result<number, ItemNotFound> {
          if (id === 0) return err(new ItemNotFound('none'));
          return ok(id);
        }

        const ship = () => console.log('shipped');

        function twice(id: number) {
          const sold = sell(id);
          if (sold.isErr()) return err(sold.error);
          return ok(sold.value);
        }

        async function run(id: number) {
          return twice(id).match(Number, (error) => (error.message ? -1 : -3));
        }
      `,
    },
    'after the callback of `andThen`': {
      logs: ['-1', '1'],
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          return ok(id)
            .andThen((n) => sell(n))
            .match(Number, (error) => (error.message ? -1 : -3));
        }
      `,
      output: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        function sell(id: number): Result<number, ItemNotFound> {
          if (id === 0) return err(new ItemNotFound('none'));
          return ok(id);
        }

        const ship = () => console.log('shipped');

        async function run(id: number) {
          return ok(id)
            .andThen((n) => sell(n))
            .match(Number, (error) => (error.message ? -1 : -3));
        }
      `,
    },
    'by a helper': {
      logs: ['-1', '1'],
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');
        const answer = (sold: Result<number, Error>) => (sold.isOk() ? sold.value : -1);

        async function run(id: number) {
          return answer(sell(id));
        }
      `,
      output: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        function sell(id: number): Result<number, ItemNotFound> {
          if (id === 0) return err(new ItemNotFound('none'));
          return ok(id);
        }

        const ship = () => console.log('shipped');
        const answer = (sold: Result<number, Error>) => (sold.isOk() ? sold.value : -1);

        async function run(id: number) {
          return answer(sell(id));
        }
      `,
    },
    'after another that changes nothing': {
      logs: ['-1', '1'],
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          const [a] = [1];
          const one = sell(a);
          const sold = sell(id);
          if (one.isErr()) return -2;
          if (sold.isErr()) return -1;
          return id;
        }
      `,
      output: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        function sell(id: number): Result<number, ItemNotFound> {
          if (id === 0) return err(new ItemNotFound('none'));
          return ok(id);
        }

        const ship = () => console.log('shipped');

        async function run(id: number) {
          const [a] = [1];
          const one = sell(a);
          const sold = sell(id);
          if (one.isErr()) return -2;
          if (sold.isErr()) return -1;
          return id;
        }
      `,
    },
  });
});

describe('a throw stays where it is what stops the work', () => {
  migrateCases({
    'dropped further up': {
      refusal: 'result-dropped',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');
        const pass = (id: number) => sell(id);

        async function run(id: number) {
          void pass(id);
          ship();
        }
      `,
      reason: 'is dropped at main.ts:13',
    },
    'checked, passed on, and then dropped': {
      refusal: 'result-dropped',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        function pass(id: number) {
          const sold = sell(id);
          if (sold.isErr()) return err(sold.error);
          return ok(1);
        }

        async function run(id: number) {
          void pass(id);
          ship();
        }
      `,
      reason: 'is dropped',
    },
    'dropped after `catch`': {
      refusal: 'result-dropped',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const later = async (id: number) => sell(id);
        const ship = () => console.log('shipped');

        async function run(id: number) {
          void (await later(id).catch(() => undefined));
          ship();
        }
      `,
      reason: 'is dropped',
    },
    'dropped after `map`': {
      refusal: 'result-dropped',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          void sell(id).map(String);
          ship();
        }
      `,
      reason: 'is dropped',
    },
    'checked too late': {
      refusal: 'result-checked-late',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');
        const shipped: number[] = [];

        async function run(id: number) {
          const sold = sell(id);
          shipped.push(id);
          return [sold.isOk(), shipped];
        }
      `,
      reason: 'before the work continues',
    },
    'asked in time, and acted on too late': {
      refusal: 'result-checked-late',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');
        const shipped: number[] = [];

        async function run(id: number) {
          const isSold = sell(id).isOk();
          shipped.push(id);
          return [isSold, shipped];
        }
      `,
      reason: 'before the work continues',
    },
    'checked on one path': {
      refusal: 'result-checked-late',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          const sold = sell(id);
          if (id > 0) return sold.isOk();
          return 0;
        }
      `,
      reason: 'before the work continues',
    },
    'only tested for truth': {
      refusal: 'result-checked-late',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          const sold = sell(id);
          if (sold) ship();
        }
      `,
      reason: 'before the work continues',
    },
    'unwrapped into another error': {
      refusal: 'result-unwrapped',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          return sell(id)._unsafeUnwrap();
        }
      `,
      reason: 'is unwrapped',
    },
    'in `Promise.any`': {
      refusal: 'result-in-list',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const later = async (id: number) => sell(id);
        const ship = () => console.log('shipped');

        async function run(id: number) {
          return (await Promise.any([later(id), later(2)])).unwrapOr(-1);
        }
      `,
      reason: 'goes into `Promise.any`',
    },
    'in `Promise.all`': {
      refusal: 'result-in-list',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const later = async (id: number) => sell(id);
        const ship = () => console.log('shipped');

        async function run(id: number) {
          return Result.combine(await Promise.all([later(id)])).isOk();
        }
      `,
      reason: 'goes into `Promise.all`',
    },
    'in a `map` over a list': {
      refusal: 'result-handed-on',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          return Result.combine([id, 2].map((each) => sell(each))).isOk();
        }
      `,
      reason: 'goes to `map`',
    },
    'through a generic wrapper': {
      refusal: 'result-handed-on',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        function keeping<T>(work: () => T) {
          const outcome = work();
          ship();
          return outcome;
        }

        async function run(id: number) {
          return keeping(() => sell(id)).isOk();
        }
      `,
      reason: 'goes to `keeping`',
    },
    'checked inside a wrapper that would undo': {
      refusal: 'result-hidden-from-runner',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        function keeping<T>(work: () => T) {
          const outcome = work();
          ship();
          return outcome;
        }

        async function run(id: number) {
          return keeping(() => sell(id).isOk());
        }
      `,
      reason: 'is hidden from `keeping`',
    },
    'given to a generic function': {
      refusal: 'result-handed-on',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');
        const same = <T>(value: T) => value;

        async function run(id: number) {
          return same(sell(id)).isOk();
        }
      `,
      reason: 'goes to `same`',
    },
    'given to a library': {
      refusal: 'result-handed-on',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');
        import { z } from 'zod';

        async function run(id: number) {
          return z
            .number()
            .refine((n) => sell(n))
            .safeParse(id).success;
        }
      `,
      reason: 'goes to `refine`',
    },
    'given as a value': {
      refusal: 'used-as-value',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          return [id].every(sell);
        }
      `,
      reason: 'is used as a value',
    },
    'cast away': {
      refusal: 'result-loses-type',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        ${CONVERTED_SELL}

        const ship = () => console.log('shipped');

        async function run(id: number) {
          return sell(id) as unknown;
        }
      `,
      reason: 'loses its type',
    },
    'called by nothing': {
      refusal: 'no-caller',
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, Result } from 'neverthrow';

        export function sell(id: number): Result<number, ItemNotFound> {
          if (id === 0) throw new ItemNotFound('none');
          return ok(id);
        }

        const ship = () => console.log('shipped');
        const run = (id: number) => id;
      `,
      reason: 'has no caller',
    },
  });
});

describe('a new failure is thrown again before a Result that nobody checks', () => {
  migrateCases({
    'in a function that returns Results already': {
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { ok, type Result } from 'neverthrow';

        function find(id: number) {
          if (id === 0) throw new ItemNotFound('none');
          return id;
        }

        function sell(id: number): Result<number, ItemNotFound> {
          return ok(find(id));
        }

        const run = (id: number) => {
          void sell(id);
          return 'shipped';
        };
      `,
      output: dedent`
        import { ItemNotFound } from './errors.js';
        import { err, ok, type Result } from 'neverthrow';
        import { orThrow } from './result.js';

        function find(id: number) {
          if (id === 0) return err(new ItemNotFound('none'));
          return ok(id);
        }

        function sell(id: number): Result<number, ItemNotFound> {
          return ok(orThrow(find(id)));
        }

        const run = (id: number) => {
          void sell(id);
          return 'shipped';
        };
      `,
    },
  });
});
