import { postOrder } from './http/routes.js';
import { Orders } from './orders.js';
import { Stock } from './stock.js';

const stock = new Stock(new Map([['tea', { cents: 400, left: 3 }]]));
const orders = new Orders(stock, async (text) => console.log(text));

export default { fetch: (request: Request) => postOrder(orders, request) };
