/** The declarations that the rule tests write their cases against. */
export const APP = `
import type { Result, ResultAsync } from 'neverthrow';

export interface Order { id: string; total: number }
export type Refusal = { kind: 'sold-out' } | { kind: 'too-late'; days: number } | { kind: 'blocked' };

export class OrderNotFoundError extends Error {}
export class InvalidCouponError extends Error {}
export class ConnectionError extends Error {}
export class InvariantError extends Error {}
export class Oddity extends Error {}
/** @errorKind signal */
export class Rerun extends Error {}

export declare function find(id: string): Result<Order, Refusal>;
export declare function place(order: Order): Result<void, Refusal>;
export declare function placeLater(order: Order): Promise<Result<void, Refusal>>;
export declare function ship(order: Order): ResultAsync<void, Refusal>;
export declare function compute(): number;
export declare function computeLater(): Promise<number>;
export declare function use(...values: unknown[]): void;
export declare const log: { error(...parts: unknown[]): void };
export declare const order: Order;

const orders = new Map<string, Order>();
export function mustFind(id: string): Order {
  const found = orders.get(id);
  if (!found) throw new OrderNotFoundError(id);
  return found;
}
export async function mustFindLater(id: string): Promise<Order> {
  return mustFind(id);
}
export function connect(): void {
  if (orders.size > 9) throw new ConnectionError('refused');
}
export function mayRerun(): void {
  if (orders.size > 9) throw new Rerun();
}
`;

const NAMES = [...APP.matchAll(/^export (?:declare |async )?(\w+) (\w+)/gm)].map(([, keyword, name]) => ({
  name,
  isType: keyword === 'type' || keyword === 'interface',
}));
const FROM_NEVERTHROW = [{ name: 'err' }, { name: 'ok' }, { name: 'safeTry' }, { name: 'Result' }];

/** A case as a module, with imports for the names that it uses and does not declare or import itself. */
export function asModule(code) {
  const isFree = ({ name }) => {
    const isUsed = new RegExp(`(?<![.\\w'])${name}\\b(?!:)`).test(code);
    return (
      isUsed && !new RegExp(`(class|type|const|function|interface) ${name}\\b|import [^;]*\\b${name}\\b`).test(code)
    );
  };
  const line = (names, from) => {
    const list = names.filter(isFree).map(({ name, isType }) => (isType ? `type ${name}` : name));
    return list.length > 0 ? `import { ${list.join(', ')} } from '${from}';\n` : '';
  };
  return `${line(FROM_NEVERTHROW, 'neverthrow')}${line(NAMES, './app.js')}${code}export {};\n`;
}
