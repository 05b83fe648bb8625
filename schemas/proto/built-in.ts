import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

export const WRAPPERS: ReadonlyMap<string, string> = new Map([
  ['DoubleValue', 'double'],
  ['FloatValue', 'float'],
  ['Int64Value', 'int64'],
  ['UInt64Value', 'uint64'],
  ['Int32Value', 'int32'],
  ['UInt32Value', 'uint32'],
  ['BoolValue', 'bool'],
  ['StringValue', 'string'],
  ['BytesValue', 'bytes'],
]);

// protobufjs has these only as JSON, with their fields renamed.
const DECLARED = new Map([
  ['any', 'message Any { string type_url = 1; bytes value = 2; }'],
  ['duration', 'message Duration { int64 seconds = 1; int32 nanos = 2; }'],
  ['empty', 'message Empty {}'],
  ['field_mask', 'message FieldMask { repeated string paths = 1; }'],
  ['timestamp', 'message Timestamp { int64 seconds = 1; int32 nanos = 2; }'],
  ['wrappers', [...WRAPPERS].map(([name, type]) => `message ${name} { ${type} value = 1; }`).join('\n')],
  [
    'struct',
    `message Struct { map<string, Value> fields = 1; }
     message ListValue { repeated Value values = 1; }
     enum NullValue { NULL_VALUE = 0; }
     message Value {
       oneof kind {
         NullValue null_value = 1; double number_value = 2; string string_value = 3;
         bool bool_value = 4; Struct struct_value = 5; ListValue list_value = 6;
       }
     }`,
  ],
  // These declare only options for code generators.
  ['cpp_features', ''],
  ['go_features', ''],
  ['java_features', ''],
]);

const IN_PROTOBUFJS = ['api', 'descriptor', 'source_context', 'type', 'compiler/plugin'];

/** The text of a file that comes with protoc, such as `google/protobuf/timestamp.proto`. */
export async function builtInText(name: string): Promise<string | undefined> {
  const stem = /^google\/protobuf\/(.*)\.proto$/.exec(name)?.[1] ?? '';
  if (DECLARED.has(stem)) return `syntax = "proto3";\npackage google.protobuf;\n${DECLARED.get(stem)}`;
  if (!IN_PROTOBUFJS.includes(stem)) return undefined;
  return readFile(createRequire(import.meta.url).resolve(`protobufjs/${name}`), 'utf8');
}
