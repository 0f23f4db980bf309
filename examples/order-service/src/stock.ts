import { DatabaseError, OutOfStock, UnknownProduct } from './errors.js';

export interface Product {
  cents: number;
  left: number;
}

export class Stock {
  isOnline = true;

  constructor(private readonly products: Map<string, Product>) {}

  /**
   * Takes items off the shelf, and gives their price.
   * @throws {OutOfStock} if there are too few
   */
  async reserve(sku: string, quantity: number): Promise<number> {
    if (!this.isOnline) throw new DatabaseError('connect ECONNREFUSED db.internal:5432');
    const product = this.products.get(sku);
    if (!product) throw new UnknownProduct(`No product ${sku}`);
    if (product.left < quantity) throw new OutOfStock(product.left);
    product.left -= quantity;
    return product.cents * quantity;
  }
}
