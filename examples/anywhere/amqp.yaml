operations:
  shop:
    place: { module: ./shop.mjs }
services:
  orders:
    connector:
      transport: amqp
      url: ${AMQP_URL:-amqp://127.0.0.1}
      queue: orders
    format: protobuf
    broker: { operationGroup: shop }
