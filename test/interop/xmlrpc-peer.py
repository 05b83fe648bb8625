"""Reads a JSON list of base64 XML-RPC documents with xmlrpc.client.

For each it answers with what it found, in a form that loses nothing in JSON, and with its own encoding of that.
"""

import base64
import json
import struct
import sys
from xmlrpc import client


def described(value):
    if isinstance(value, (list, tuple)):
        return [described(item) for item in value]
    if isinstance(value, dict):
        return {"struct": {key: described(item) for key, item in value.items()}}
    if isinstance(value, client.Binary):
        return {"bytes": value.data.hex()}
    if isinstance(value, client.DateTime):
        return {"date": value.value.removesuffix("Z")}
    if isinstance(value, float):
        return {"double": struct.pack(">d", value).hex()}
    if isinstance(value, int) and not isinstance(value, bool):
        return {"integer": str(value)}
    return value


def answer(document):
    try:
        params, _ = client.loads(document)
    except client.Fault as fault:
        return {"fault": {"faultCode": fault.faultCode, "faultString": fault.faultString}}
    except Exception as error:
        return {"error": repr(error)}
    try:
        echo = client.dumps(params, "echo", allow_none=True)
    except OverflowError:
        echo = None
    return {"value": described(params[0] if len(params) == 1 else params), "echo": echo}


json.dump([answer(base64.b64decode(document)) for document in json.load(sys.stdin)], sys.stdout)
