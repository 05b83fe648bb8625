import { invalid, quote } from '../../../fault.js';
import { ANY_CONTENT, type XmlContent, type XmlElement } from '../../../model/generic-xml.js';
import type { ElementDeclaration, Wildcard } from '../../../model/xml-notes.js';
import { compileSimple } from '../../../simple/compile.js';
import { expandedName, splitExpandedName, XSI_NAMESPACE } from '../../../xml/names.js';
import { END, START, TEXT } from '../../../xml/reader.js';
import { assessAttribute } from './attribute-reader.js';
import { readGenericElement } from './generic-reader.js';
import { prefixesMentioned, prefixesUsed, textsOf } from './mentions.js';
import type { ReadElement, Readers, Reading } from './reading.js';
import type { Vocabulary } from './vocabulary.js';
import { isXsiAttribute, readXsiType } from './xsi.js';

// Open content is read twice: by its declarations to validate it, and then as it stands to keep it.
function validateThenKeep(reading: Reading, validate: ReadElement): XmlElement | undefined {
  if (reading.isDiscarding) return void validate(reading);
  const { reader } = reading;
  const mark = reader.mark();
  reading.isDiscarding = true;
  try {
    validate(reading);
  } finally {
    reading.isDiscarding = false;
  }
  reading.retyping = undefined;
  reader.rewind(mark);
  return readGenericElement(reader);
}

const UNDECLARED: ElementDeclaration = {
  namespace: '',
  name: '',
  type: { kind: 'ref', name: ANY_CONTENT },
  nillable: true,
};

export function compileWildcard({ process }: Wildcard, readers: Readers): ReadElement {
  if (process === 'skip') return ({ reader }) => readGenericElement(reader);
  const validate = (reading: Reading): unknown => assessElement(reading, readers, process);
  return (reading) => validateThenKeep(reading, validate);
}

function assessElement(reading: Reading, readers: Readers, process: Wildcard['process']): unknown {
  const { reader } = reading;
  const declaration = readers.vocabulary.element(reader);
  if (declaration?.abstract) throw invalid(`the element <${reader.name}> is abstract`);
  if (!declaration && process === 'strict' && readXsiType(reader, readers.vocabulary) === undefined) {
    const name = expandedName(reader.namespace, reader.name);
    throw invalid(`a strict wildcard needs a declaration of ${name}; load its schema too`);
  }
  return readers.element(declaration ?? UNDECLARED)(reading);
}

const TEXT_TYPE = { kind: 'scalar', scalar: 'string' } as const;

/** Validates what it can of an element of type xs:anyType. */
export function assessAnyContent(reading: Reading, readers: Readers, { fixed }: ElementDeclaration): void {
  const { reader, level, node } = reading;
  const { vocabulary } = readers;
  for (const attribute of reader.attributes) {
    if (!isXsiAttribute(attribute)) assessAttribute(reading, vocabulary, attribute, 'lax');
  }
  const frame = reading.childFrame();
  let text = '';
  let hasElements = false;
  for (let token = reader.next(); token !== END; token = reader.next()) {
    if (token === TEXT) text += reader.text;
    if (token !== START) continue;
    hasElements = true;
    Object.assign(frame, { field: reader.name, index: -1, option: undefined, offset: reader.offset });
    reading.level = level + 1;
    assessElement(reading, readers, 'lax');
    reading.level = level;
  }
  if (fixed !== undefined && (hasElements || (text !== '' && text !== fixed))) {
    throw invalid(`expected the fixed value ${quote(fixed)}, found ${hasElements ? 'elements' : quote(text)}`);
  }
  if (node && !hasElements) node.text = { key: compileSimple(vocabulary.model, TEXT_TYPE).key(text), value: text };
}

/** The value of an element of type xs:anyType: its text, or an XmlContent where there is more to it. */
export function readAnyContent(
  reading: Reading,
  vocabulary: Vocabulary,
  typeKey: string | undefined,
  isNil: boolean,
  validate: ReadElement,
): XmlContent | string | null | undefined {
  const element = validateThenKeep(reading, validate);
  if (!element) return undefined;
  const attributes = Object.entries(element.attributes ?? {}).filter(
    ([key]) => !isXsiAttribute(splitExpandedName(key)),
  );
  const content: XmlContent = typeKey === undefined ? {} : { $type: typeKey };
  if (isNil && typeKey === undefined && attributes.length === 0) return null;
  if (isNil) attributes.push([XSI_NIL, 'true']);
  if (attributes.length > 0) content.attributes = Object.fromEntries(attributes);

  const { children = [] } = element;
  const bindings = textsOf({ ...content, children }).flatMap((text) => prefixesMentioned(text, reading.reader));
  const text = children.every((child) => typeof child === 'string') ? children.join('') : undefined;
  // Only its type shows that a word without a prefix relies on the default namespace.
  const codec = typeKey === undefined ? undefined : vocabulary.textCodec({ kind: 'ref', name: typeKey });
  if (codec && text) bindings.push(...prefixesUsed(codec, text, reading.reader));
  if (bindings.length > 0) content.namespaces = Object.fromEntries(bindings);
  if (text === undefined) return { ...content, children };
  if (Object.keys(content).length === 0) return text;
  return text === '' ? content : { ...content, value: text };
}

const XSI_NIL = expandedName(XSI_NAMESPACE, 'nil');
