import { findProduct, type Product } from './catalogue.js';
import { DatabaseError, OutOfStock } from './errors.js';

export class Stock {
  isOnline = true;

  constructor(private readonly products: Map<string, Product>) {}

  /**
   * Takes items off the shelf, and gives their price.
   * @throws {OutOfStock} if there are too few
   */
  async reserve(sku: string, quantity: number): Promise<number> {
    if (!this.isOnline) throw new DatabaseError('connect ECONNREFUSED db.internal:5432');
    const product = findProduct(this.products, sku);
    if (product.left < quantity) throw new OutOfStock(product.left);
    product.left -= quantity;
    return product.cents * quantity;
  }
}
