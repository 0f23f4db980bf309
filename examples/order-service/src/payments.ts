import { err, ok, type Result } from 'neverthrow';

export type Declined = { kind: 'card-expired' } | { kind: 'over-limit' } | { kind: 'suspected-fraud' };

export function charge(card: string, cents: number): Result<string, Declined> {
  if (card.endsWith('0')) return err({ kind: 'card-expired' });
  if (cents > 100_000) return err({ kind: 'over-limit' });
  return ok(`receipt-${card.slice(-4)}-${cents}`);
}

export function explain(declined: Declined): string {
  let advice = 'Try another card.';
  switch (declined.kind) {
    case 'card-expired':
      advice = 'The card has expired.';
      break;
    case 'over-limit':
      advice = 'The card has reached its limit.';
      break;
  }
  return advice;
}
