import { checkReports } from '../support/marked-reports.js';

checkReports(
  'a Result that passes for a success',
  {
    header: `
      import { err, ok, Ok, Err, Result, ResultAsync, safeTry } from 'neverthrow';
      import { compute, find, log, order, place, placeLater, ship, use, InvalidCouponError, type Order } from './app.js';
    `,
  },
  {
    'as a body, and inside one': `
      export const whole = () => Response.json(find('a')); // <- sent
      export const inside = async () => Response.json({ data: { placed: [await placeLater(order)] } }); // <- sent
      export const unawaited = () => Response.json({ shipped: ship(order) }); // <- sent
      export const listed = (ids: string[]) => Response.json(ids.map((id) => find(id))); // <- sent
      export function stored() {
        const found = find('a');
        return new Response(JSON.stringify({ found })); // <- sent
      }
    `,
    'a body whose status follows the Result': `
      export function chosen() {
        const found = find('a');
        return Response.json(found, { status: found.isOk() ? 200 : 404 });
      }
      export function branched() {
        const found = find('a');
        if (found.isErr()) return Response.json(found, { status: 404 });
        return Response.json(found.value);
      }
      export const refused = () => Response.json(err('closed'), { status: 409 });
    `,
    'a plain Result': `
      type Outcome = { ok: true; value: number } | { ok: false; error: 'full' };
      declare function reserve(): Outcome;
      export const answer = () => Response.json(reserve()); // <- sent
      export const cached = () => JSON.stringify(reserve());
    `,
    'a plain Result that is written for the wire': `
      type ApiResponse = { ok: true; value: number } | { ok: false; error: 'full' };
      declare function reserve(): ApiResponse;
      export const answer = () => Response.json(reserve());
    `,
    'a plain Result that a client of the project reads': `
      type Outcome = { ok: true; value: number } | { ok: false; error: 'full' };
      declare function reserve(): Outcome;
      export const answer = () => Response.json(reserve());
      export const read = async (response: Response) => (await response.json()) as Outcome;
    `,
    'in a template, and in JSON': `
      export const greeting = () => \`Order \${find('a')}\`; // <- stringified
      export const stored = () => use(JSON.stringify(find('a'))); // <- stringified
      export const logged = () => log.error(JSON.stringify(find('a')));
      export const valued = () => \`Order \${find('a').unwrapOr(order).id}\`;
    `,
    'a test that is not called': `
      export function negated() {
        const found = find('a');
        return !found.isOk ? 0 : 1; // <- uncalled
      }
      export const sifted = (ids: string[]) => ids.map(find).filter((found) => found.isOk); // <- uncalled
      export function named() {
        find('a').unwrapOr; // <- unchecked
      }
    `,
    'an empty failure branch': `
      export function first() {
        const placed = place(order);
        if (placed.isErr()) { // <- emptyBranch
        }
      }
      export function second() {
        const found = find('a');
        if (found.isOk()) { // <- emptyBranch
          use(found.value);
        } else {
        }
      }
      export function callback() {
        find('a').match(use, () => {}); // <- emptyBranch
        find('a').map(use).mapErr(() => {}); // <- emptyBranch
      }
    `,
    'a failure branch that leaves, explains itself, or is not the last word': `
      export function leaves() {
        const found = find('a');
        if (found.isErr()) return;
        use(found.value);
      }
      export function explained() {
        if (place(order).isErr()) {
          // The nightly job places it again.
        }
      }
      export async function bestEffort() {
        await ResultAsync.fromSafePromise<number, Error>(Promise.resolve(1)).match(use, () => {});
      }
      export function handedOn() {
        const placed = place(order);
        if (placed.isErr()) {
        }
        return placed;
      }
    `,
    'made with `new`': `
      export function dropped() {
        new ResultAsync(placeLater(order)); // <- unchecked
        new Err('closed'); // <- unchecked
      }
      export function unread() {
        const placed = new ResultAsync(placeLater(order)); // <- unchecked
      }
      export const returned = () => new ResultAsync(placeLater(order));
    `,
    'an error in a success': `
      export const made = (code: string) => (code ? ok(1) : ok(new InvalidCouponError())); // <- errorAsValue
      export const nested = () => ok(err('closed')); // <- errorAsValue
      export function caught(text: string) {
        try {
          return ok(JSON.parse(text));
        } catch (error) {
          return ok(error); // <- errorAsValue
        }
      }
      export function passed() {
        const found = find('a');
        if (found.isErr()) return ok(found.error); // <- errorAsValue
        return ok(found.value);
      }
      export const mixed = (code: string): Result<number | Error, never> => (code ? ok(1) : ok(new InvalidCouponError())); // <- errorAsValue
      export const revived = (text: string): Result<Error, 'empty'> => (text ? ok(new Error(text)) : err('empty'));
    `,
    'an async Result that a catch waits for': `
      export async function run() {
        try {
          await ship(order);
        } catch (error) { // <- resolved
          log.error(error);
        }
      }
    `,
    'state that a returned failure leaves behind': `
      declare const lock: { acquire(): void; release(): void };
      export function answered(): number {
        lock.acquire(); // <- stranded
        const found = find('a');
        if (found.isErr()) return 404;
        lock.release();
        return 200;
      }
      export const generated = () =>
        safeTry(function* () {
          lock.acquire(); // <- stranded
          const found = yield* find('a');
          lock.release();
          return ok(found);
        });
      export function released() {
        lock.acquire();
        const found = find('a');
        if (found.isErr()) {
          lock.release();
          return err(found.error);
        }
        lock.release();
        return ok(found.value);
      }
    `,
  },
);
