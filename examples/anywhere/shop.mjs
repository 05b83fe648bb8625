// The business code. It knows of no transport and no format.
import { operation, Type } from 'rosettatype';

const Order = Type.Object({ id: Type.Int64(), total: Type.Decimal(), at: Type.DateTime() });

export const place = operation({
  input: Order,
  output: Type.String(),
  execute: ({ id, total, at }) => `order ${id} for ${total} placed at ${at}`,
});
