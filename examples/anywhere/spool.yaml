operations:
  shop:
    place: { module: ./shop.mjs }
services:
  orders:
    connector:
      transport: spool
      directory: ${SPOOL:-var/spool}
    format: msgpack
    broker: { operationGroup: shop }
