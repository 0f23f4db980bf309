import { InvalidCouponError } from './errors.js';

function percentOff(code: string): number {
  const percent = Number(/^SAVE(\d+)$/.exec(code)?.[1]);
  if (!(percent <= 50)) throw new InvalidCouponError(code);
  return percent;
}

/** A coupon that is not valid takes nothing off. */
export function applyCoupon(cents: number, code: string): number {
  try {
    return Math.round(cents * (1 - percentOff(code) / 100));
  } catch (error) {
    if (error instanceof InvalidCouponError) return cents;
    throw error;
  }
}
