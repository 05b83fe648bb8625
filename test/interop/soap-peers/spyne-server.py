"""Serves on the port that the first argument gives, in the version of SOAP that the second names."""
import sys
from wsgiref.simple_server import make_server

from spyne import (Application, Array, ByteArray, ComplexModel, DateTime, Decimal, Fault, Integer64, ServiceBase,
                   Unicode, rpc)
from spyne.protocol.soap import Soap11, Soap12
from spyne.server.wsgi import WsgiApplication

port, version = sys.argv[1:]


class Order(ComplexModel):
    __namespace__ = 'urn:shop:types'
    _type_info = [('id', Integer64), ('total', Decimal), ('at', DateTime), ('note', Unicode(min_occurs=1)),
                  ('tags', Array(Unicode)), ('seal', ByteArray), ('payee', Unicode)]


class Shop(ServiceBase):
    @rpc(Order, _returns=Order)
    def book(ctx, order):
        seen = (order.id, str(order.total), order.at.isoformat(), order.note, order.tags, b''.join(order.seal), order.payee)
        assert seen == (9007199254740993, '19.90', '2024-01-05T10:00:00.250000+02:00', None, ['one'], b'\x00\xff\r\n', 'Zoë 日本')
        order.id += 1
        return order

    @rpc()
    def refuse(ctx):
        raise Fault('Client.NoFunds', 'no funds')


protocol = {'1.1': Soap11, '1.2': Soap12}[version]
application = Application([Shop], 'urn:shop', in_protocol=protocol(validator='lxml'), out_protocol=protocol())
make_server('127.0.0.1', int(port), WsgiApplication(application)).serve_forever()
