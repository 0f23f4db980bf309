import { applyCoupon } from './coupons.js';
import { charge } from './payments.js';
import type { Stock } from './stock.js';

export interface OrderRequest {
  sku: string;
  quantity: number;
  card: string;
  coupon?: string;
}

export class Orders {
  /** A shutdown waits for this to reach zero. */
  inFlight = 0;

  constructor(
    private readonly stock: Stock,
    private readonly sendMail: (text: string) => Promise<void>,
  ) {}

  async place({ sku, quantity, card, coupon }: OrderRequest): Promise<number> {
    this.inFlight++;
    const price = await this.stock.reserve(sku, quantity);
    this.inFlight--;
    const total = coupon ? applyCoupon(price, coupon) : price;
    charge(card, total);
    try {
      await this.sendMail(`You ordered ${quantity} of ${sku}.`);
    } catch {}
    return total;
  }
}
