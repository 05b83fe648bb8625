import { Type } from 'rosettatype';

/** How many items make a message of 1 to 2 KB and a batch of about 1 MB, as JSON. */
export const SIZES = [
  { name: 'message', lines: 10, transfers: 4 },
  { name: 'batch', lines: 8000, transfers: 3600 },
];

/** Only what JSON has, so that every peer can carry it. */
export const order = (lines) => ({
  id: 'ORD-2026-000123',
  customer: { name: 'Example Mühle GmbH', email: 'orders@example.com', city: 'Hamburg', vip: true },
  lines: Array.from({ length: lines }, (_, index) => ({
    sku: `SKU-${100000 + index}`,
    description: `Stone-ground flour, sack number ${index}`,
    quantity: (index % 40) + 1,
    price: 10.25 + (index % 100),
    taxed: index % 3 === 0,
    tags: ['food', 'bulk'],
  })),
});

export const richOrder = (lines) => {
  const plain = order(lines);
  const rich = (line, index) => ({ ...line, serial: 2n ** 60n + BigInt(index), at: new Date(1.7e12 + index * 1001) });
  return { ...plain, lines: plain.lines.map(rich) };
};

const numbered = (properties) =>
  Type.Object(
    Object.fromEntries(
      Object.entries(properties).map(([name, type], index) => [name, { ...type, protoField: index + 1 }]),
    ),
    { additionalProperties: false },
  );

export const Order = numbered({
  id: Type.String({ maxLength: 35 }),
  customer: numbered({ name: Type.String(), email: Type.String(), city: Type.String(), vip: Type.Boolean() }),
  lines: Type.Array(
    numbered({
      sku: Type.String({ pattern: '^SKU-[0-9]+$' }),
      description: Type.String({ maxLength: 140 }),
      quantity: Type.Int32({ minimum: 1 }),
      price: Type.Number({ minimum: 0 }),
      taxed: Type.Boolean(),
      tags: Type.Array(Type.String()),
    }),
  ),
});

export const ORDER_PROTO = `syntax = "proto3";
message Order { string id = 1; Customer customer = 2; repeated Line lines = 3; }
message Customer { string name = 1; string email = 2; string city = 3; bool vip = 4; }
message Line { string sku = 1; string description = 2; int32 quantity = 3; double price = 4; bool taxed = 5; repeated string tags = 6; }`;

/** A value for examples/payment/payment.xsd. */
export const payment = (transfers) => ({
  Payment: {
    Id: 9007199254740993n,
    Created: '2026-03-29T02:30:00.123+02:00',
    ExecuteOn: '2026-03-30',
    Debtor: { Name: 'Example Mühle GmbH', IBAN: 'DE00123456780000000001' },
    Transfer: Array.from({ length: transfers }, (_, index) => ({
      Reference: `INV-2026-${100000 + index}`,
      Amount: { currency: 'EUR', value: `${100 + index}.90` },
      Charges: 'shared',
      Creditor: { Name: `Example Bakery ${index}`, IBAN: `FR00123456789000000${100000 + index}` },
      Note: `Flour, delivery ${index}`,
    })),
  },
});
