import type { Schema } from '../../rosetta/model/schema.js';
import type { Model, TypeNode } from '../../rosetta/model/types.js';
import type { ElementDeclaration, XmlName } from '../../rosetta/model/xml-notes.js';

export type SoapVersionName = '1.1' | '1.2';

export interface WsdlDocument {
  /** The last part of its path or URL. Two documents may share it. */
  readonly name: string;
  /** If it has an XML declaration, that says UTF-8. */
  readonly text: string;
  /** From each `location` and `schemaLocation` in it to the index of that document. */
  readonly links: Readonly<Record<string, number>>;
}

export interface WsdlPort {
  /** That of the binding, where no service has a port for it. */
  readonly name: string;
  readonly service?: string;
  readonly address?: string;
  readonly version: SoapVersionName;
}

/** What all the operations of a WSDL share. */
export interface WsdlService {
  readonly targetNamespace: string;
  /** The first is the WSDL itself, and the others are what it imports. */
  readonly documents: readonly WsdlDocument[];
  /** All SOAP ports, whether or not they were chosen. */
  readonly ports: readonly WsdlPort[];
}

/** What the SOAP encoding has to know about types, by their keys in the model. */
export interface EncodingNotes {
  readonly names: Readonly<Record<string, XmlName>>;
  /** Above 1, the array is that many lists in one another, and is written flat. */
  readonly dimensions: Readonly<Record<string, number>>;
}

/** How one value is written: a Body's content, a header block, or the child of a fault's detail. */
export interface Layout {
  readonly use: 'literal' | 'encoded';
  /** The element that holds the value. With `isSpread` there is none, and this name is not on the wire. */
  readonly element: XmlName;
  /** The value's properties are the Body's own children: a document with no parts, or with several. */
  readonly isSpread?: boolean;
}

/** `Shape` is a model, or in a stored description just what tells that model from the others. */
export interface Part<Shape = Model> extends Layout {
  /** That of the header's part, or of the fault. */
  readonly name: string;
  readonly model: Shape;
  /** A fault's WS-Addressing action. */
  readonly action?: string;
}

export interface SoapMessage<Shape = Model> extends Layout {
  /** The Body's children, for routing: a request's first child is `elements[0]`. Empty for an empty Body. */
  readonly elements: readonly XmlName[];
  readonly headers: readonly Part<Shape>[];
  /** The WS-Addressing action: the declared one, else the default. */
  readonly action: string;
  /** In an encoded reply, the part that is the return value. */
  readonly result?: string;
}

export interface SoapOperation<Shape = Model> {
  /** The port that it was taken from. A WSDL's operations may be spread over several. */
  readonly port: WsdlPort;
  readonly style: 'document' | 'rpc';
  /** Empty when the WSDL gives none. */
  readonly soapAction: string;
  /** The binding or its policy asks for WS-Addressing headers. */
  readonly usesAddressing: boolean;
  /** The binding's policy asks for MTOM. */
  readonly usesMtom: boolean;
  readonly isOneWay: boolean;
  readonly input: SoapMessage<Shape>;
  /** Absent when it is one-way. */
  readonly output?: SoapMessage<Shape>;
  readonly faults: readonly Part<Shape>[];
}

export interface SoapBinding extends SoapOperation {
  readonly kind: 'soap';
  readonly service: WsdlService;
  readonly encoding: EncodingNotes;
}

/** In place of the binding of an operation that cannot be called. Its signature has no models. */
export interface UnusableBinding {
  readonly kind: 'unusable';
  readonly service: WsdlService;
  readonly reason: string;
}

/** It has the shape of a transport's Signature. A one-way operation has no `output`. */
export interface WsdlSignature {
  readonly name: string;
  readonly input?: Model;
  readonly output?: Model;
  readonly description?: string;
  readonly binding: SoapBinding | UnusableBinding;
}

/** A loaded WSDL. As a schema, it describes a document whose root is any of its global elements. */
export interface Wsdl<Operations = Record<string, { input: Schema; output: Schema }>> extends Schema, WsdlService {
  /** The unusable operations too, so that calling one can say why. */
  readonly signatures: ReadonlyMap<string, WsdlSignature>;
  /** The reasons, by operation. */
  readonly unusable: Readonly<Record<string, string>>;
  /** Faults in the WSDL that were worked around. */
  readonly warnings: readonly string[];
  readonly description: WsdlDescription;
  /** For the compiler only. */
  readonly operations?: Operations;
}

/** A value's type, within the literal or the encoded types of a description. */
export interface Root {
  readonly type: TypeNode;
  /** Present just when it is literal. */
  readonly element?: ElementDeclaration;
}

export interface DescribedOperation {
  readonly name: string;
  readonly description?: string;
  readonly input: Root;
  readonly output?: Root;
  readonly soap: SoapOperation<Root>;
}

/** A WSDL as JSON data, in which each type appears once. Generated code holds it. */
export interface WsdlDescription extends WsdlService {
  readonly model: Model;
  /** The types as the SOAP encoding has them, with plain arrays and maps. */
  readonly encodedTypes: Model['types'];
  readonly encoding: EncodingNotes;
  readonly operations: readonly DescribedOperation[];
  readonly unusable: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}
