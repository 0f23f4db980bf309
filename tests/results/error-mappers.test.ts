import { checkReports } from '../support/marked-reports.js';

checkReports(
  'an error mapper is a handler',
  {
    header: `
      import { compute, computeLater, find, log, InvalidCouponError, Oddity } from './app.js';
    `,
  },
  {
    neverthrow: `
      import { fromThrowable, ResultAsync } from 'neverthrow';
      export const lost0 = () => ResultAsync.fromPromise(computeLater(), () => new Oddity('no count')); // <- lost
      export const kept0 = () => ResultAsync.fromPromise(computeLater(), (cause: unknown) => new Oddity('no count', { cause }));
      export const lost1 = () => fromThrowable(compute, () => new Oddity('no count')); // <- lost
      export const kept1 = () => fromThrowable(compute, (cause: unknown) => new Oddity('no count', { cause }));
      export const lost2 = () => ResultAsync.fromPromise(computeLater(), (error) => error).map(String).mapErr(() => new Oddity('no count')); // <- lost
      export const kept2 = () => ResultAsync.fromPromise(computeLater(), (error) => error).map(String).mapErr((cause: unknown) => new Oddity('no count', { cause }));
      export const lost3 = () => fromThrowable(compute)().mapErr(() => new Oddity('no count')); // <- lost
      export const kept3 = () => fromThrowable(compute)().mapErr((cause: unknown) => new Oddity('no count', { cause }));
    `,
    'true-myth': `
      import * as result from 'true-myth/result';
      import * as task from 'true-myth/task';
      export const lost0 = () => result.tryOrElse(() => new Oddity('no count'), () => compute()); // <- lost
      export const kept0 = () => result.tryOrElse((cause: unknown) => new Oddity('no count', { cause }), () => compute());
      export const lost1 = () => result.safe(compute, () => new Oddity('no count')); // <- lost
      export const kept1 = () => result.safe(compute, (cause: unknown) => new Oddity('no count', { cause }));
      export const lost2 = () => task.fromPromise(computeLater()).mapRejected(() => new Oddity('no count')); // <- lost
      export const kept2 = () => task.fromPromise(computeLater()).mapRejected((cause: unknown) => new Oddity('no count', { cause }));
    `,
    'ts-results-es': `
      import { Result } from 'ts-results-es';
      export const lost0 = () => Result.wrap(() => compute()).mapErr(() => new Oddity('no count')); // <- lost
      export const kept0 = () => Result.wrap(() => compute()).mapErr((cause: unknown) => new Oddity('no count', { cause }));
    `,
    'oxide.ts': `
      import { Result } from 'oxide.ts';
      export const lost0 = () => Result.safe(compute).mapErr(() => new Oddity('no count')); // <- lost
      export const kept0 = () => Result.safe(compute).mapErr((cause: unknown) => new Oddity('no count', { cause }));
    `,
    'typescript-result': `
      import { Result } from 'typescript-result';
      export const lost0 = () => Result.try(() => compute(), () => new Oddity('no count')); // <- lost
      export const kept0 = () => Result.try(() => compute(), (cause: unknown) => new Oddity('no count', { cause }));
      export const lost1 = () => Result.fromAsyncCatching(computeLater(), () => new Oddity('no count')); // <- lost
      export const kept1 = () => Result.fromAsyncCatching(computeLater(), (cause: unknown) => new Oddity('no count', { cause }));
    `,
    'better-result': `
      import { Result } from 'better-result';
      export const lost0 = () => Result.try({ try: () => compute(), catch: () => new Oddity('no count') }); // <- lost
      export const kept0 = () => Result.try({ try: () => compute(), catch: (cause: unknown) => new Oddity('no count', { cause }) });
      export const lost1 = () => Result.tryPromise({ try: computeLater, catch: () => new Oddity('no count') }); // <- lost
      export const kept1 = () => Result.tryPromise({ try: computeLater, catch: (cause: unknown) => new Oddity('no count', { cause }) });
    `,
    byethrow: `
      import { Result } from '@praha/byethrow';
      export const lost0 = () => Result.try({ try: () => compute(), catch: () => new Oddity('no count') }); // <- lost
      export const kept0 = () => Result.try({ try: () => compute(), catch: (cause: unknown) => new Oddity('no count', { cause }) });
      export const lost1 = () => Result.fn({ try: () => compute(), catch: () => new Oddity('no count') }); // <- lost
      export const kept1 = () => Result.fn({ try: () => compute(), catch: (cause: unknown) => new Oddity('no count', { cause }) });
    `,
    'purify-ts': `
      import { Either } from 'purify-ts';
      export const lost0 = () => Either.encase(() => compute()).mapLeft(() => new Oddity('no count')); // <- lost
      export const kept0 = () => Either.encase(() => compute()).mapLeft((cause: unknown) => new Oddity('no count', { cause }));
    `,
    'fp-ts': `
      import * as E from 'fp-ts/lib/Either.js';
      import { pipe } from 'fp-ts/lib/function.js';
      import * as TE from 'fp-ts/lib/TaskEither.js';
      export const lost0 = () => TE.tryCatch(() => computeLater(), () => new Oddity('no count')); // <- lost
      export const kept0 = () => TE.tryCatch(() => computeLater(), (cause: unknown) => new Oddity('no count', { cause }));
      export const lost1 = () => pipe(TE.tryCatch(computeLater, E.toError), TE.mapLeft(() => new Oddity('no count'))); // <- lost
      export const kept1 = () => pipe(TE.tryCatch(computeLater, E.toError), TE.mapLeft((cause: unknown) => new Oddity('no count', { cause })));
    `,
    'Effect 4': `
      import { Effect, Result } from 'effect';
      export const lost0 = () => Effect.tryPromise({ try: () => computeLater(), catch: () => new Oddity('no count') }); // <- lost
      export const kept0 = () => Effect.tryPromise({ try: () => computeLater(), catch: (cause: unknown) => new Oddity('no count', { cause }) });
      export const lost1 = () => Result.try({ try: () => compute(), catch: () => new Oddity('no count') }); // <- lost
      export const kept1 = () => Result.try({ try: () => compute(), catch: (cause: unknown) => new Oddity('no count', { cause }) });
      export const lost2 = () => Effect.tryPromise(() => computeLater()).pipe(Effect.mapError(() => new Oddity('no count'))); // <- lost
      export const kept2 = () => Effect.tryPromise(() => computeLater()).pipe(Effect.mapError((cause: unknown) => new Oddity('no count', { cause })));
    `,
    'Effect 3': `
      import { Effect, Either } from 'effect3';
      export const lost0 = () => Effect.try({ try: () => compute(), catch: () => new Oddity('no count') }); // <- lost
      export const kept0 = () => Effect.try({ try: () => compute(), catch: (cause: unknown) => new Oddity('no count', { cause }) });
      export const lost1 = () => Either.try({ try: () => compute(), catch: () => new Oddity('no count') }); // <- lost
      export const kept1 = () => Either.try({ try: () => compute(), catch: (cause: unknown) => new Oddity('no count', { cause }) });
      export const lost2 = () => Effect.mapError(Effect.tryPromise(() => computeLater()), () => new Oddity('no count')); // <- lost
      export const kept2 = () => Effect.mapError(Effect.tryPromise(() => computeLater()), (cause: unknown) => new Oddity('no count', { cause }));
    `,
    'options that are written as methods': `
      import { Effect } from 'effect';
      export const count = Effect.tryPromise({
        try() {
          return computeLater();
        },
        catch() {
          return new Oddity('no count'); // <- lost
        },
      });
    `,
    'a parser has identified its error': `
      import { fromThrowable } from 'neverthrow';
      import { z } from 'zod';
      export const byName = fromThrowable(JSON.parse, () => new InvalidCouponError());
      export const inPlace = fromThrowable((text: string) => JSON.parse(text), () => new InvalidCouponError());
      export const bySchema = fromThrowable(z.string().parse, () => 'no-text' as const);
    `,
    'a `mapErr` that gets no caught error, or one that has been looked at': `
      import { ResultAsync } from 'neverthrow';
      export const expected = () => find('a').mapErr(() => 'no-access' as const);
      export const logged = () =>
        ResultAsync.fromPromise(fetch('https://a.example', { method: 'POST' }), (error) => error)
          .orTee((error) => log.error(error))
          .mapErr(() => 'unavailable' as const);
    `,
    'a `mapErr` beyond a function of the project': `
      import { ResultAsync } from 'neverthrow';
      const send = () => ResultAsync.fromPromise(fetch('https://a.example', { method: 'POST' }), (error) => error);
      export const sent = () => send().mapErr(() => 'not-found' as const); // <- hidden
    `,
  },
);
