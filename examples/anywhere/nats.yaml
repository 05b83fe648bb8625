operations:
  shop:
    place: { module: ./shop.mjs }
services:
  orders:
    connector:
      transport: nats
      url: ${NATS_URL:-nats://127.0.0.1}
      queue: orders
    format: msgpack
    broker: { operationGroup: shop }
