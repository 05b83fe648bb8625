operations:
  shop:
    place: { module: ./shop.mjs }
services:
  orders:
    connector:
      transport: http
      url: http://127.0.0.1:0/orders
    format: json
    broker: { operationGroup: shop }
