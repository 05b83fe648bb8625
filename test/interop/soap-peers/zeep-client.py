"""Calls the service whose WSDL is at the first argument, through the port that the second names."""
import sys
from datetime import datetime, timedelta, timezone
from decimal import Decimal

import requests
import zeep
from zeep.helpers import serialize_object
from zeep.plugins import HistoryPlugin
from zeep.wsa import WsAddressingPlugin
from zeep.wsse.username import UsernameToken

wsdl, port, *password = sys.argv[1:]
session = requests.Session()
session.trust_env = False
history = HistoryPlugin()
client = zeep.Client(wsdl, transport=zeep.Transport(session=session), port_name=port,
                     plugins=[WsAddressingPlugin(), history] if password else [history],
                     wsse=UsernameToken('ada', password[0], use_digest=True) if password else None)
shop = client.service

at = datetime(2024, 1, 5, 10, 0, 0, 250000, timezone(timedelta(hours=2)))
order = {'id': 9007199254740993, 'total': Decimal('19.90'), 'at': at, 'note': None, 'tags': ['one'],
         'seal': b'\x00\xff\r\n', 'payee': 'Zoë 日本'}
reply = serialize_object(shop.book(**order), dict)
assert reply == {**order, 'id': 9007199254740994}, reply
assert str(reply['total']) == '19.90' and reply['at'].utcoffset() == at.utcoffset(), reply

assert shop.double(Decimal('0.10')) == Decimal('0.20')
assert shop.shout(zeep.xsd.AnyObject(zeep.xsd.String(), 'zoë')) == 'ZOË'

payment = {'Id': 2 ** 63 - 1, 'Created': at, 'ExecuteOn': at.date(), 'Debtor': {'Name': 'Zoë', 'AccountNumber': '007'},
           'Transfer': [{'Reference': 'r', 'Amount': {'_value_1': Decimal('1.10'), 'currency': 'EUR'},
                         'Creditor': {'Name': 'Ada', 'IBAN': 'DE001'}}]}
paid = shop.pay(payment)
assert (paid.Id, paid.Debtor.AccountNumber, str(paid.Transfer[0].Amount._value_1)) == (2 ** 63 - 1, '007', '1.10'), paid

try:
    shop.refuse()
except zeep.exceptions.Fault as fault:
    print(history.last_received['envelope'].tag, fault.message)
