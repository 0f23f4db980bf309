import { OutOfStock, UnknownProduct } from '../errors.js';
import type { OrderRequest, Orders } from '../orders.js';

export async function postOrder(orders: Orders, request: Request): Promise<Response> {
  const order = (await request.json()) as OrderRequest;
  try {
    const total = await orders.place(order);
    return Response.json({ total }, { status: 201 });
  } catch (error) {
    if (error instanceof UnknownProduct) return Response.json({ error: error.message }, { status: 404 });
    if (error instanceof OutOfStock) return Response.json({ left: error.left }, { status: 409 });
    return Response.json({ error: String(error) }, { status: 500 });
  }
}
