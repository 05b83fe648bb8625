operations:
  shop:
    place: { module: ./shop.mjs }
services:
  orders:
    connector:
      transport: jms
      url: ${JMS_URL:-stomp://127.0.0.1}
      queue: orders
    format: xml
    broker: { operationGroup: shop }
