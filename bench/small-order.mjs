// A payload small enough that a call's own cost shows.
import { Type } from 'rosettatype';

const Line = Type.Object({ sku: Type.String(), quantity: Type.Integer({ minimum: 1, maximum: 1000 }) });
export const Order = Type.Object({
  id: Type.String(),
  customer: Type.String(),
  paid: Type.Boolean(),
  lines: Type.Array(Line),
});
export const order = {
  id: 'order-20240117-0042',
  customer: 'Example Ltd.',
  paid: true,
  lines: [1, 2, 3].map((quantity) => ({ sku: `SKU-000${quantity}`, quantity })),
};

export const size = `${JSON.stringify(order).length} B`;
