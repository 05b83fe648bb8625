import { RosettaError } from '../../../rosetta/error.js';
import { Fault } from '../../../rosetta/fault.js';
import { settingsFrom } from '../../../rosetta/options.js';
import { openXml } from '../../../rosetta/xml/reader.js';
import { readTree, type XmlNode } from '../../../rosetta/xml/tree.js';

// A schema that declares everything in place nests three or four elements for each level of its documents.
const { limits } = settingsFrom({ limits: { maxDepth: 1000 } });

/** Reads a schema or a catalog. */
export function parseXml(content: Uint8Array | string, file: string): XmlNode {
  try {
    return readTree(openXml(content, { limits }));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new RosettaError('schema', error.reason, { file, ...error.position });
  }
}
