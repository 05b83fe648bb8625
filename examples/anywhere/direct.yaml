operations:
  shop:
    place: { module: ./shop.mjs }
services:
  orders:
    connector:
      transport: direct
    format: json
    broker: { operationGroup: shop }
