operations:
  shop:
    place: { module: ./shop.mjs }
services:
  orders:
    connector:
      transport: redis
      url: ${REDIS_URL:-redis://127.0.0.1}
      queue: orders
    format: json
    broker: { operationGroup: shop }
