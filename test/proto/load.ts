import { join } from 'node:path';
import { loadSchema } from '../../src/index.js';
import { folderWith } from '../support/project.js';

export const PROTO2 = 'syntax = "proto2";\n';
export const PROTO3 = 'syntax = "proto3";\n';

/** Loads the first of these files, or one text as main.proto. */
export function load(source, options = {}) {
  const files = typeof source === 'string' || Buffer.isBuffer(source) ? { 'main.proto': source } : source;
  return loadSchema<Record<string, unknown>>(join(folderWith(files), Object.keys(files)[0]), options);
}

export const EVERYTHING = `${PROTO3}
package shop;
import "google/protobuf/any.proto";
import "google/protobuf/duration.proto";
import "google/protobuf/struct.proto";
import "google/protobuf/timestamp.proto";
import "google/protobuf/wrappers.proto";

// What a customer has asked for.
message Order {
  enum State { option allow_alias = true; NEW = 0; PAID = 2; SETTLED = 2; }
  int32 count = 1; // How many.
  optional sint64 cents = 2;
  float weight = 3;
  State state = 4;
  oneof payer { string iban = 5; Order parent = 6; }
  map<sint32, string> by_number = 7;
  map<bool, bytes> by_flag = 8;
  map<uint64, State> by_id = 9;
  repeated fixed32 codes = 10 [packed = false];
  google.protobuf.Timestamp placed_at = 11;
  google.protobuf.Duration wait = 12;
  repeated google.protobuf.Int64Value amounts = 13;
  google.protobuf.Struct extra = 14;
  google.protobuf.Any detail = 15;
  google.protobuf.NullValue nothing = 16;
}`;
