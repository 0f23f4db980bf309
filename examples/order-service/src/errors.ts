/** The policy lists this as an outcome, and so every subclass is one. */
export class OrderError extends Error {}
export class UnknownProduct extends OrderError {}
export class OutOfStock extends OrderError {
  constructor(readonly left: number) {
    super(`Only ${left} left`);
  }
}

export class InvalidCouponError extends Error {}
export class DatabaseError extends Error {}
