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
    'a fold whose named callback ignores the error': left(
      'result-defaulted',
      'const fallback = () => 100;\n  return sell(id).match((n) => n, fallback);',
    ),
    'a branch that logs the error and gives a default': left(
      'result-defaulted',
      'const sold = sell(id);\n  if (sold.isErr()) {\n    console.log(sold.error.message);\n    return 100;\n  }\n  return sold.value;',
    ),
    'a fold that does so': left(
      'result-defaulted',
      'return sell(id).match((n) => n, (error) => {\n    console.log(error.message);\n    return 100;\n  });',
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

describe('a throw stays where it may undo the work further up', () => {
  const stepWith = (head, last) =>
    `${head} step() {\n    const sold = sell(id);\n    ${last} sold.isOk() ? sold.value : sold.error.message;\n  }\n  `;
  const STEP = stepWith('async function', 'return');
  const UNDO = "catch (e) { console.log('roll back'); throw e; }";
  migrateCases({
    'in a helper that is given the caller': left(
      'catch-acts-on-throw',
      `${STEP}const guard = async (work: () => unknown) => { try { return await work(); } ${UNDO} };\n  return guard(step);`,
    ),
    'in a helper that is given a callback around it': left(
      'catch-acts-on-throw',
      `${STEP}const guard = async (job: { work(): unknown }) => { try { return await job.work(); } ${UNDO} };\n  return guard({ work: () => step() });`,
    ),
    'in a getter that a catch reads': left(
      'catch-acts-on-throw',
      `const till = { get answer() { const sold = sell(id); return sold.isOk() ? sold.value : sold.error.message; } };
  try { return till.answer; } ${UNDO}`,
    ),
    'in a method that is called through `any`': left(
      'catch-acts-on-throw',
      `class Till { ${stepWith('', 'return')} }\n  try { return (new Till() as any).step(); } ${UNDO}`,
    ),
    'in a method that only a library calls': left(
      'throw-not-followed',
      `return JSON.stringify(Reflect.get({ ${stepWith('', 'return')} }, 'other'));`,
    ),
    'where its promise is awaited later': left(
      'catch-acts-on-throw',
      `${STEP}return (async () => { const pending = step(); try { return await pending; } ${UNDO} })();`,
    ),
    "in a promise's `finally`": left(
      'catch-acts-on-throw',
      `${STEP}let isDone = false;\n  return step().then(() => (isDone = true)).finally(() => void (isDone = !isDone));`,
    ),
    'where its promise is handed on': left(
      'throw-not-followed',
      `${STEP}const finish = async (pending: Promise<unknown>) => { try { return await pending; } ${UNDO} };\n  return finish(step());`,
    ),
    'in `Promise.allSettled`': left(
      'throw-not-followed',
      `${STEP}return Promise.allSettled([step()]).then(([{ status }]) => status);`,
    ),
    'where a generator is iterated': left(
      'throw-not-followed',
      `${stepWith('function*', 'yield')}const steps = step();\n  try { return [...steps]; } ${UNDO}`,
    ),
    'and goes where its promise is only waited for': {
      code: programWith(`${STEP}const pending = step();\n  return Promise.all([pending]).then(([answer]) => answer);`),
      has: "return err(new ItemNotFound('none'));",
      logs: ['none', '1'],
    },
  });
});
