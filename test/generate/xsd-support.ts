import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XmlDocument, XmlValidateError, XsdValidator } from 'libxml2-wasm';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import { generateXsd } from '../../schemas/generate/xsd/index.js';
import { folderWith } from '../support/project.js';

xmlRegisterFsInputProviders();

/** libxml2 keeps each part of a duration in a C long, which has 32 bits in WebAssembly. XSD sets no such limit. */
const LONG_DURATION = /^.*'-?P[^'.]*\d{10}[^']*' is not a valid value of the atomic type 'xs:duration'.\n/gm;

/** Writes a model's XSD to a new folder, and returns the main file. */
export function writtenXsd(model, options = {}) {
  const { text, companions } = generateXsd(model, { fileName: 'main.xsd', ...options });
  return join(folderWith({ 'main.xsd': text, ...Object.fromEntries(companions) }), 'main.xsd');
}

/** libxml2's complaint about each document under an XSD, or '' where it has none. */
export function complaints(file, documents) {
  const schema = XmlDocument.fromBuffer(readFileSync(file), { url: file });
  const validator = XsdValidator.fromDoc(schema);
  const found = documents.map((xml) => {
    const document = XmlDocument.fromBuffer(Buffer.from(xml));
    try {
      validator.validate(document);
      return '';
    } catch (error) {
      if (error instanceof XmlValidateError) return error.message.replace(LONG_DURATION, '');
      throw error;
    } finally {
      document.dispose();
    }
  });
  validator.dispose();
  schema.dispose();
  return found;
}

/** The same document with a child that no schema has. */
export const withStranger = (xml) =>
  String(Buffer.from(xml)).replace(
    /<([^\s<>?/]+)([^<>]*?)(\/?)>/,
    (_, name, rest, slash) => `<${name}${rest}><stranger/>${slash && `</${name}>`}`,
  );
