import { RosettaError } from '../../../rosetta/error.js';
import { Fault, quote } from '../../../rosetta/fault.js';
import type { SimpleType } from '../../../rosetta/model/resolve.js';
import type { Model, TypeNode } from '../../../rosetta/model/types.js';
import type { ValueConstraint } from '../../../rosetta/model/xml-notes.js';
import { setOwn } from '../../../rosetta/objects.js';
import { compileSimple } from '../../../rosetta/simple/compile.js';
import type { SimpleCodec } from '../../../rosetta/simple/simple-codec.js';
import { type SchemaNode, schemaError } from '../syntax/schema-node.js';
import type { SimpleDefinition, TypeDefinition } from './component.js';

/** Checks the values that a schema itself holds, with the codecs that will later check documents. */
export class SimpleValues {
  private readonly types: Record<string, TypeNode> = {};
  private readonly model: Model = { root: { kind: 'any' }, types: this.types };

  register(definition: TypeDefinition): void {
    if (definition.variety === 'simple' && definition.key) setOwn(this.types, definition.key, definition.type);
  }

  /** A pattern or facet that the codec refuses is reported at the node. */
  codec(node: SchemaNode, type: SimpleType): SimpleCodec {
    try {
      return compileSimple(this.model, type);
    } catch (error) {
      throw error instanceof RosettaError ? schemaError(node, error.reason) : error;
    }
  }

  /** Checks the text of one of the node's attributes, and gives it as the model holds it. */
  read(node: SchemaNode, what: string, text: string, of: Pick<SimpleDefinition, 'type' | 'holdsQName'>): string {
    const codec = this.codec(node, of.type);
    try {
      const value = codec.parse(text, node.xml);
      return of.holdsQName ? codec.format(value) : text;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw schemaError(node, `the ${what} ${quote(text)} does not fit its type: ${error.reason}`);
    }
  }

  accepts(node: SchemaNode, type: SimpleType, text: string): boolean {
    try {
      this.codec(node, type).parse(text);
      return true;
    } catch (error) {
      if (error instanceof Fault) return false;
      throw error;
    }
  }

  /** The default or fixed value of an element or attribute. */
  constraintOf(node: SchemaNode, definition: SimpleDefinition): ValueConstraint {
    const kind = node.attributes.fixed === undefined ? 'default' : 'fixed';
    const text = node.attributes[kind];
    if (text === undefined) return {};
    if (definition.type.kind === 'scalar' && definition.type.lexical === 'ID') {
      throw schemaError(node, `an ID may not have a ${kind} value in XSD 1.0; remove it`);
    }
    return { [kind]: this.read(node, `${kind} value`, text, definition) };
  }
}
