import { testMatrix } from './matrix.js';

/** For each library: how to declare `make`, one check, and what else is worth a case of its own. */
const LIBRARIES = {
  neverthrow: {
    header: `import { Result, ResultAsync, ok } from 'neverthrow';\ntype R<E = Error> = Result<number, E>;`,
    check: 'make().isErr()',
    unwrap: 'make().«_unsafeUnwrap»()',
    later: 'ResultAsync<number, Error>',
    handled: ['make().orTee(use)', 'make().orElse(() => ok(0))'],
  },
  'true-myth': {
    header: `import type { Result } from 'true-myth/result';\nimport type { Task } from 'true-myth/task';\nimport type { Maybe } from 'true-myth/maybe';\nimport { unwrap } from 'true-myth/test-support';\ntype R<E = Error> = Result<number, E>;`,
    check: 'make().isErr',
    unwrap: '«unwrap»(make())',
    later: 'Task<number, Error>',
    handled: ['make().inspectErr(use)', 'make().match({ Ok: use, Err: use })'],
    lookalikes: ['Maybe<number>', `ReturnType<R['toJSON']>`],
  },
  'ts-results-es': {
    header: `import { Ok, type AsyncResult, type Option, type Result } from 'ts-results-es';\ntype R<E = Error> = Result<number, E>;`,
    check: 'make().isErr()',
    unwrap: 'make().«expect»("a number")',
    later: 'AsyncResult<number, Error>',
    handled: ['make().orElse(() => Ok(0))'],
    lookalikes: ['Option<number>'],
  },
  'oxide.ts': {
    header: `import type { Option, Result } from 'oxide.ts';\ntype R<E = Error> = Result<number, E>;`,
    check: 'make().isErr()',
    unwrap: 'make().«unwrap»()',
    lookalikes: ['Option<number>'],
  },
  'typescript-result': {
    header: `import type { AsyncResult, Result } from 'typescript-result';\ntype R<E = Error> = Result<number, E>;`,
    check: 'make().ok',
    unwrap: 'make().getOrThrow()',
    later: 'AsyncResult<number, Error>',
    handled: ['make().onFailure(() => use())', 'make().recover(() => 0)', 'use(make().value ?? 0)'],
  },
  'better-result': {
    header: `import type { Result, SerializedResult } from 'better-result';\ntype R<E = Error> = Result<number, E>;`,
    check: `make().status === 'error'`,
    unwrap: 'make().«unwrap»()',
    handled: ['make().tapError(use)'],
    lookalikes: ['SerializedResult<number, string>'],
  },
  '@praha/byethrow': {
    header: `import { Result } from '@praha/byethrow';\ntype R<E = Error> = Result.Result<number, E>;`,
    check: 'Result.isFailure(make())',
    unwrap: 'Result.unwrap(make())',
    handled: ['Result.pipe(make(), Result.inspectError(use))', 'use(Result.unwrap(make(), 0))'],
  },
  '@badrap/result': {
    header: `import type { Result } from '@badrap/result';\ntype R<E extends Error = Error> = Result<number, E>;`,
    check: 'make().isErr',
    unwrap: 'make().unwrap(String)',
    handled: ['make().unwrap(use, use)'],
  },
  'fp-ts': {
    header: `import * as E from 'fp-ts/Either';\nimport { pipe } from 'fp-ts/function';\nimport type { Option } from 'fp-ts/Option';\nimport type { These } from 'fp-ts/These';\nimport type { TaskEither } from 'fp-ts/TaskEither';\ntype R<L = Error> = E.Either<L, number>;`,
    check: 'E.isLeft(make())',
    lazy: 'TaskEither<never, number>',
    handled: ['pipe(make(), E.mapLeft(use))'],
    lookalikes: ['Option<number>', 'These<Error, number>'],
  },
  'purify-ts': {
    header: `import type { Either, EitherAsync, Maybe } from 'purify-ts';\ntype R<E = Error> = Either<E, number>;`,
    check: 'make().isLeft()',
    unwrap: 'make().«unsafeCoerce»()',
    lazy: 'EitherAsync<never, number>',
    handled: ['make().ifLeft(use)'],
    lookalikes: ['Maybe<number>'],
  },
  'effect 4': {
    header: `import { Result, type Effect, type Option } from 'effect';\ntype R<E = Error> = Result.Result<number, E>;`,
    check: 'Result.isFailure(make())',
    unwrap: 'Result.getOrThrow(make())',
    lazy: 'Effect.Effect<number>',
    lookalikes: ['Option.Option<number>'],
  },
  'effect 3': {
    header: `import { Either, type Effect, type Option } from 'effect3';\ntype R<E = Error> = Either.Either<number, E>;`,
    check: 'Either.isLeft(make())',
    unwrap: 'make().«pipe»(Either.getOrThrow)',
    lazy: 'Effect.Effect<number>',
    lookalikes: ['Option.Option<number>'],
  },
  try: {
    header: `import type { Result } from 'try';\ntype R = Result<number>;`,
    check: 'make().ok',
    handled: ['const [isOk, , value] = make(); use(isOk, value)'],
    alwaysFallible: true,
  },
  zod: {
    header: `import type { z } from 'zod';\ntype R = z.ZodSafeParseResult<number>;`,
    check: 'make().success',
    unwrap: 'make().«data»!',
    alwaysFallible: true,
  },
  'zod 3': {
    header: `import type { z } from 'zod/v3';\ntype R = z.SafeParseReturnType<number, number>;`,
    check: 'make().success',
    alwaysFallible: true,
  },
  valibot: {
    header: `import type * as v from 'valibot';\ntype R = v.SafeParseResult<v.NumberSchema<undefined>>;`,
    check: 'make().success',
    unwrap: 'make().«output»',
    alwaysFallible: true,
  },
};

const losses = {};
const accesses = {};
for (const [name, library] of Object.entries(LIBRARIES)) {
  const { header, check, unwrap, later, lazy, handled = [], lookalikes = [], alwaysFallible } = library;
  const given = (type, body) =>
    `${header}\ndeclare function make(): ${type};\nexport async function run() { ${body}; }`;
  losses[`${name}: a dropped Result`] = given('R', '«make»()');
  losses[`${name}: a promise of one that may be absent`] = given('Promise<R | undefined>', 'await «make»()');
  losses[`${name}: a type parameter`] = `${header}\nexport function run<G extends R>(make: () => G) { «make»(); }`;
  losses[`${name}: a check`] = given('R', `if (${check}) use()`);
  if (!alwaysFallible) losses[`${name}: one that cannot fail`] = given('R<never>', 'make()');
  if (later) losses[`${name}: ${later}`] = given(later, 'await «make»()');
  if (lazy) losses[`${name}: ${lazy}, which never runs`] = given(lazy, '«make»()');
  for (const code of handled) losses[`${name}: ${code}`] = given('R', code);
  for (const type of lookalikes) losses[`${name}: ${type}`] = given(type, 'make()');
  if (!unwrap) continue;
  const afterCheck = `const made = make(); const isFine = ${/ok$|success$/.test(check) ? '' : '!'}(${check.replace('make()', 'made')}); if (!isFine) return;`;
  // One that throws the very error is unmarked: it is how a failure is handed to a framework.
  accesses[`${name}: an unwrap`] = given('R', `use(${unwrap})`);
  accesses[`${name}: the same after a check`] = given(
    'R',
    `${afterCheck} use(${unwrap.replace('make()', 'made').replace(/[«»]/g, '')})`,
  );
}

testMatrix('must-use-result', losses);
testMatrix('no-unsafe-result-access', accesses);
