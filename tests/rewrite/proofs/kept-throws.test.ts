import { describe } from 'vitest';
import { migrateCases } from '../../support/rewrite-cases.js';

/** `sell` fails with `SoldOut` already, and throws another class. */
const programWith = (run) => `import { ItemNotFound } from './errors.js';
import { err, ok, type Result } from 'neverthrow';

class SoldOut extends Error {
  readonly left = 0;
}

function sell(id: number): Result<number, ItemNotFound | SoldOut> {
  if (id === 0) throw new ItemNotFound('none');
  return id > 5 ? err(new SoldOut()) : ok(id);
}

function run(id: number) {
  ${run}
}
`;

const left = (refusal, run) => ({ refusal, code: programWith(run) });

describe('a throw stays where it gets past code that treats every failure alike', () => {
  migrateCases({
    '`unwrapOr`': left('result-defaulted', 'return sell(id).unwrapOr(100);'),
    '`orElse`': left('result-defaulted', 'return sell(id).orElse(() => ok(100)).unwrapOr(0);'),
    'a fold that ignores the error': left('result-defaulted', 'return sell(id).match((n) => n, () => 100);'),
    'a test that ignores the error': left(
      'result-defaulted',
      'const sold = sell(id);\n  return sold.isOk() ? sold.value : 100;',
    ),
    'and goes where the error is read': {
      code: programWith('const sold = sell(id);\n  return sold.isOk() ? sold.value : `failed: ${sold.error.message}`;'),
      has: "return err(new ItemNotFound('none'));",
      logs: ['failed: none', '1'],
    },
  });
});

describe('a throw stays where it is what undoes the work', () => {
  const CHECKED = 'const sold = sell(id);\n    return sold.isOk() ? sold.value : sold.error.message;';
  migrateCases({
    'in a catch that rolls back': left(
      'catch-acts-on-throw',
      `try {\n    ${CHECKED}\n  } catch (e) {\n    console.log('roll back');\n    throw e;\n  }`,
    ),
    'in a `finally` that looks at a flag': left(
      'catch-acts-on-throw',
      `let isDone = false;
  try {
    const sold = sell(id);
    const answer = sold.isOk() ? sold.value : sold.error.message;
    isDone = true;
    return answer;
  } finally {
    console.log(isDone ? 'commit' : 'roll back');
  }`,
    ),
    'and goes past a `finally` that does the same either way': {
      code: programWith(`try {\n    ${CHECKED}\n  } finally {\n    console.log('close');\n  }`),
      has: "return err(new ItemNotFound('none'));",
      logs: ['close', 'none', 'close', '1'],
    },
  });
});
