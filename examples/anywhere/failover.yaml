# Nothing listens at the HTTP address, so the call goes to RabbitMQ.
operations:
  shop:
    place: { module: ./shop.mjs }
services:
  orders:
    connector:
      transport: http
      url: ${HTTP_URL:-http://127.0.0.1:8080}
    dispatcher: { contract: shop, failoverList: [queued] }
  queued:
    connector:
      transport: amqp
      url: ${AMQP_URL:-amqp://127.0.0.1}
      queue: orders
    broker: { operationGroup: shop }
