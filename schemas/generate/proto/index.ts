import { layoutOf } from '../../../rosetta/engines/protobuf/layout/build.js';
import type { Model } from '../../../rosetta/model/types.js';
import type { Generated } from '../generated.js';
import { Constraints } from './constraints.js';
import { ProtoPrinter } from './printer.js';

/** A .proto file for exactly the bytes that the Protobuf codec writes and reads. */
export function generateProto(model: Model): Generated {
  const constraints = new Constraints(model);
  const text = new ProtoPrinter(layoutOf(model), constraints).file();
  return { text, omissions: constraints.omissions() };
}
