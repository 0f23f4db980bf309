/** One small project that touches every layer, and the findings that every host must give for it. */
export const SHARED = {
  'errors.ts': `export class OrderNotFound extends Error {}
/** @errorKind signal */
export class Rerun extends Error {}
export type Outcome<T, E> = { ok: true; value: T } | { ok: false; error: E };
export function reserve(seat: string): Outcome<string, 'taken'> {
  return seat ? { ok: true, value: seat } : { ok: false, error: 'taken' };
}
export function mayRerun(n: number): void {
  if (n > 1) throw new Rerun();
}
`,
};

export const sources = (from) => ({
  'orders.ts': `import { OrderNotFound } from '${from}';
import { ok, type Result } from 'neverthrow';

/** @throws {OrderNotFound} for zero */
async function load(id: number) {
  if (id === 0) throw new OrderNotFound('none');
  return { id, tags: ['new'] };
}

export async function describe(id: number, cached?: string): Promise<string> {
  try {
    // The cache comes first.
    return cached ?? (await load(id)).tags.join();
  } catch (e) {
    if (e instanceof OrderNotFound) return e.message;
    throw e;
  }
}

export const one = (): Result<number, Error> => ok(1);
`,
  'faults.ts': `import { mayRerun, reserve } from '${from}';
import { one } from './orders.js';

let busy = false;
export async function run(size: 's' | 'm', work: () => Promise<void>): Promise<void> {
  reserve('1A');
  console.log(one()._unsafeUnwrap());
  try {
    await work();
  } catch {}
  try {
    await work();
  } catch (e) {
    console.error(e);
  }
  try {
    mayRerun(2);
  } catch (e) {
    console.error(e);
  }
  switch (size) {
    case 's':
      busy = true;
      await work();
      busy = false;
  }
}

export async function GET(): Promise<Response> {
  try {
    return await fetch('/').catch(() => Promise.reject(new Error(String(busy))));
  } catch (e) {
    return new Response(String(e));
  }
}
`,
});

export const FINDINGS = [
  'faults.ts:6:3 must-use-result',
  'faults.ts:7:21 no-unsafe-result-access',
  'faults.ts:10:5 no-swallowed-error',
  'faults.ts:13:5 no-catch-all',
  'faults.ts:18:5 no-caught-signal',
  'faults.ts:21:11 no-unhandled-case',
  'faults.ts:23:7 no-stranded-state',
  'faults.ts:31:56 preserve-error-cause',
  'faults.ts:33:25 no-error-leak',
  'orders.ts:6:17 no-throw-expected',
  'orders.ts:14:5 no-throw-for-control-flow',
];

export const fixed = (from) => `import { OrderNotFound } from '${from}';
import { err, ok, type Result } from 'neverthrow';

/** @returns Fails with {@link OrderNotFound} for zero */
async function load(id: number) {
  if (id === 0) return err(new OrderNotFound('none'));
  return ok({ id, tags: ['new'] });
}

export async function describe(id: number, cached?: string): Promise<string> {
  // The cache comes first.
  let value: string;
  if (cached == null) {
    const loadResult = await load(id);
    if (loadResult.isErr()) return loadResult.error.message;
    value = loadResult.value.tags.join();
  } else {
    value = cached;
  }
  return value;
}

export const one = (): Result<number, Error> => ok(1);
`;
