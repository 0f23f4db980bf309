import { UnknownProduct } from './errors.js';

export interface Product {
  cents: number;
  left: number;
}

export function findProduct(products: Map<string, Product>, sku: string): Product {
  const product = products.get(sku);
  if (!product) throw new UnknownProduct(`No product ${sku}`);
  return product;
}
