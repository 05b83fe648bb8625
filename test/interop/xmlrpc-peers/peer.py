"""`call URL` prints what our server answers. `serve PORT` serves until it is ended."""
import sys
import xmlrpc.client as rpc
from decimal import Decimal
from xmlrpc.server import SimpleXMLRPCServer

role, place = sys.argv[1:]

if role == 'call':
    server = rpc.ServerProxy(place, allow_none=True, use_builtin_types=True)
    # Python reads <i8> but cannot write it, so the id goes as text.
    order = {'id': '9007199254740993', 'total': '19.90', 'at': rpc.DateTime('20240105T10:00:00+02:00'), 'note': None,
             'tags': ['one'], 'seal': b'\x00\xff\r\n', 'payee': 'Zoë 日本'}
    assert server.shop.book(order) == {**order, 'id': 9007199254740994, 'at': '2024-01-05T10:00:00+02:00'}
    batch = rpc.MultiCall(server)
    batch.shop.add(1, 2)
    batch.shop.nothing()
    assert list(batch()) == [3, None]
    assert 'shop.book' in server.system.listMethods()
    try:
        server.shop.refuse()
    except rpc.Fault as fault:
        print(fault.faultCode, fault.faultString)
else:
    def book(order):
        assert order['id'] == 9007199254740993 and order['seal'] == b'\x00\xff\r\n'
        return {**order, 'id': str(order['id'] + 1), 'total': str(Decimal(order['total']))}

    def refuse():
        raise rpc.Fault(402, 'no funds')

    server = SimpleXMLRPCServer(('127.0.0.1', int(place)), allow_none=True, use_builtin_types=True, logRequests=False)
    for function in book, refuse:
        server.register_function(function)
    server.register_function(lambda a, b: a + b, 'add')
    server.serve_forever()
