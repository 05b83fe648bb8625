"""A RabbitMQ peer with none of our code: `call URL QUEUE` makes a request, `serve URL QUEUE` answers one."""
import json
import sys
from decimal import Decimal

import pika

role, url, queue = sys.argv[1:]
channel = pika.BlockingConnection(pika.URLParameters(url)).channel()

if role == 'call':
    def show(_channel, _method, properties, body):
        print(json.dumps({'correlation': properties.correlation_id, 'body': json.loads(body)}))
        channel.stop_consuming()

    replies = 'amq.rabbitmq.reply-to'
    channel.basic_consume(replies, show, auto_ack=True)
    properties = pika.BasicProperties(content_type='application/json', reply_to=replies, correlation_id='c-1',
                                      headers={'rt-operation': 'book', 'tenant': 7})
    channel.basic_publish('', queue, '{"id": 9007199254740993, "total": 19.90, "payee": "Zoë"}'.encode(), properties)
else:
    def answer(_channel, method, properties, body):
        order = json.loads(body)
        reply = {'id': int(order['id']) + 1, 'total': str(Decimal(order['total']) * 2),
                 'payee': order['payee'] + ' via ' + properties.headers['rt-operation']}
        channel.basic_publish('', properties.reply_to, json.dumps(reply),
                              pika.BasicProperties(correlation_id=properties.correlation_id))
        channel.basic_ack(method.delivery_tag)
        channel.stop_consuming()

    channel.queue_declare(queue, durable=True)
    channel.basic_consume(queue, answer)

channel.start_consuming()
channel.connection.close()
