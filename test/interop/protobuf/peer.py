"""Python's protobuf as a peer: peer.py DESCRIPTOR_SET, with a JSON list of requests on stdin.

A request names a message and gives it as `hex` or as `json`. Each answer has the bytes that Python
writes for it, without unknown fields, and on request its JSON form.
"""
import json
import sys

from google.protobuf import descriptor_pb2, json_format, message_factory

with open(sys.argv[1], "rb") as file:
    classes = message_factory.GetMessages(descriptor_pb2.FileDescriptorSet.FromString(file.read()).file)


def answer(request):
    message = classes[request["message"]]()
    if "hex" in request:
        message.ParseFromString(bytes.fromhex(request["hex"]))
    else:
        json_format.ParseDict(request["json"], message)
    message.DiscardUnknownFields()
    result = {"hex": message.SerializeToString().hex()}
    if request.get("wantsJson"):
        result["json"] = json_format.MessageToDict(message, preserving_proto_field_name=True)
    return result


json.dump([answer(request) for request in json.load(sys.stdin)], sys.stdout)
