"""Python's protobuf, field by field: fields.py DESCRIPTOR_SET, with a JSON list of requests on stdin.

A request names a `message`, and gives its bytes as `hex` or a `seed` from which Python fills one in itself.
Each answer has Python's bytes, the size of the unknown fields in them, and the `fields` that Python sees.
What JSON cannot hold is written as {"$": [kind, ...]}.
"""
import json
import random
import struct
import sys

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.descriptor import FieldDescriptor as Field

pool = descriptor_pool.DescriptorPool()
with open(sys.argv[1], "rb") as source:
    for file in descriptor_pb2.FileDescriptorSet.FromString(source.read()).file:
        pool.Add(file)
class_of = getattr(message_factory, "GetMessageClass", None) or message_factory.MessageFactory(pool).GetPrototype

WRAPPERS = {f"{name}Value" for name in "Double Float Int64 UInt64 Int32 UInt32 Bool String Bytes".split()}
RANGES = {
    Field.CPPTYPE_INT32: (-(2**31), 2**31 - 1),
    Field.CPPTYPE_UINT32: (0, 2**32 - 1),
    Field.CPPTYPE_INT64: (-(2**63), 2**63 - 1),
    Field.CPPTYPE_UINT64: (0, 2**64 - 1),
}


def well_known(descriptor):
    return descriptor.name if descriptor.full_name == f"google.protobuf.{descriptor.name}" else None


def is_repeated(field):
    return field.is_repeated if hasattr(field, "is_repeated") else field.label == Field.LABEL_REPEATED


def is_required(field):
    return field.is_required if hasattr(field, "is_required") else field.label == Field.LABEL_REQUIRED


def entry_of(field):
    entry = field.message_type
    return entry.fields if entry and entry.GetOptions().map_entry else None


def fields_of(descriptor):
    is_set = descriptor.GetOptions().message_set_wire_format
    return [*descriptor.fields, *([] if is_set else pool.FindAllExtensions(descriptor))]


def get(message, field):
    return message.Extensions[field] if field.is_extension else getattr(message, field.name)


def has(message, field):
    if is_repeated(field):
        return True
    if field.is_extension:
        return message.HasExtension(field)
    return not field.has_presence or message.HasField(field.name)


def dump_fields(message):
    return {
        f"[{field.full_name}]" if field.is_extension else field.name: dump_field(field, get(message, field))
        for field in fields_of(message.DESCRIPTOR)
        if has(message, field)
    }


def dump_field(field, value):
    if entry := entry_of(field):
        return {key if isinstance(key, str) else json.dumps(key): dump(entry[1], value[key]) for key in value}
    return [dump(field, item) for item in value] if is_repeated(field) else dump(field, value)


def dump(field, value):
    if field.message_type:
        name, fields = well_known(field.message_type), dump_fields(value)
        if name in ("Timestamp", "Duration"):
            return {"$": [name, value.seconds, value.nanos]}
        if name in WRAPPERS or name in ("Value", "Struct", "ListValue"):
            (only,) = fields.values()
            return only
        return fields
    if field.enum_type:
        if well_known(field.enum_type) == "NullValue":
            return None
        return next((each.name for each in field.enum_type.values if each.number == value), value)
    if field.cpp_type in (Field.CPPTYPE_INT64, Field.CPPTYPE_UINT64):
        return {"$": ["bigint", str(value)]}
    if field.cpp_type in (Field.CPPTYPE_FLOAT, Field.CPPTYPE_DOUBLE):
        return {"$": ["float" if field.cpp_type == Field.CPPTYPE_FLOAT else "double", struct.pack(">d", value).hex()]}
    return {"$": ["bytes", value.hex()]} if field.type == Field.TYPE_BYTES else value


def fill(message, dice, depth):
    message.SetInParent()
    name = well_known(message.DESCRIPTOR)
    nanos = dice.choice([0, 1, 5000, 120_000_000, 999_999_999, dice.randrange(10**9)])
    if name == "Timestamp":
        message.seconds, message.nanos = integer(dice, -62_135_596_800, 253_402_300_799), nanos
    elif name == "Duration":
        sign = dice.choice([-1, 1])
        message.seconds, message.nanos = sign * integer(dice, 0, 315_576_000_000), sign * nanos
    elif name == "Value":
        fill_field(message, dice.choice(list(message.DESCRIPTOR.fields)), dice, depth)
    else:
        for field in fields_of(message.DESCRIPTOR):
            if is_required(field) or dice.random() < 0.7 - 0.15 * depth:
                fill_field(message, field, dice, depth)


def fill_field(message, field, dice, depth):
    target = get(message, field)
    if entry := entry_of(field):
        for key in dict.fromkeys(scalar(entry[0], dice) for _ in range(dice.randrange(4))):
            if entry[1].message_type:
                fill(target[key], dice, depth + 1)
            else:
                target[key] = scalar(entry[1], dice)
    elif is_repeated(field):
        for _ in range(dice.randrange(4)):
            if field.message_type:
                fill(target.add(), dice, depth + 1)
            else:
                target.append(scalar(field, dice))
    elif field.message_type:
        fill(target, dice, depth + 1)
    elif field.is_extension:
        message.Extensions[field] = scalar(field, dice)
    else:
        setattr(message, field.name, scalar(field, dice))


def integer(dice, least, most):
    return dice.choice([0, 1, 128, least, most, dice.randint(least, most)])


def is_open(enum):
    return not enum.is_closed if hasattr(enum, "is_closed") else enum.file.syntax == "proto3"


def scalar(field, dice):
    if field.enum_type:
        takes_others = is_open(field.enum_type) and not well_known(field.enum_type)
        return dice.choice([each.number for each in field.enum_type.values] + ([-77, 2**31 - 1] if takes_others else []))
    if field.cpp_type in RANGES:
        return integer(dice, *RANGES[field.cpp_type])
    if field.cpp_type in (Field.CPPTYPE_FLOAT, Field.CPPTYPE_DOUBLE):
        code = "f" if field.cpp_type == Field.CPPTYPE_FLOAT else "d"
        (anything,) = struct.unpack(code, dice.randbytes(struct.calcsize(code)))
        return dice.choice([0.0, -0.0, 0.1, float("inf"), float("nan"), anything, anything])
    if field.type == Field.TYPE_BOOL:
        return dice.random() < 0.5
    if field.type == Field.TYPE_BYTES:
        return dice.randbytes(dice.choice([0, 3, 200]))
    return dice.choice(["", "a", "__proto__", "Zoë \U0001f600", "\0\r\n", "\ufeff" + "x" * 200])


def answer(request):
    message = class_of(pool.FindMessageTypeByName(request["message"]))()
    if "hex" in request:
        message.ParseFromString(bytes.fromhex(request["hex"]))
    else:
        fill(message, random.Random(request["seed"]), 0)
    data = message.SerializeToString()
    message.DiscardUnknownFields()
    fields = None if request.get("bytesOnly") else dump_fields(message)
    return {"hex": data.hex(), "unknownSize": len(data) - len(message.SerializeToString()), "fields": fields}


json.dump([answer(request) for request in json.load(sys.stdin)], sys.stdout)
