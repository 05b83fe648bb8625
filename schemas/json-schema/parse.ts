import { jsonLocator } from '../../rosetta/engines/json/locate.js';
import { parseJson } from '../../rosetta/engines/json/parse.js';
import { RosettaError } from '../../rosetta/error.js';
import { Fault, malformed, type Position } from '../../rosetta/fault.js';
import { settingsFrom } from '../../rosetta/options.js';
import { decodeText } from '../../rosetta/text/decode.js';
import type { SchemaDocument } from './document.js';

type Parsed = Pick<SchemaDocument, 'value' | 'locate'>;

/** Reads JSON or YAML: by the file's extension, or failing that by its first character. */
export async function parseDocument(content: Uint8Array | string, uri: string, file: string): Promise<SchemaDocument> {
  try {
    const text = decodeText(content);
    const isJson = /\.json$/i.test(file) || (!/\.ya?ml$/i.test(file) && text.trimStart().startsWith('{'));
    return { uri, file, ...(isJson ? fromJson(text) : await fromYaml(text)) };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new RosettaError('schema', error.reason, { file, ...error.position });
  }
}

function fromJson(text: string): Parsed {
  // Ours says where the text goes wrong, and refuses a key that is given twice.
  parseJson(text, settingsFrom().limits, true);
  return { value: JSON.parse(text), locate: (path) => jsonLocator(text)(path) };
}

async function fromYaml(text: string): Promise<Parsed> {
  const { isNode, LineCounter, parseDocument: parseYaml } = await import('yaml');
  const lineCounter = new LineCounter();
  const positionAt = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { line, column: col };
  };
  const yaml = parseYaml(text, { lineCounter, merge: true, prettyErrors: false, stringKeys: true });
  const [error] = yaml.errors;
  if (error) throw malformed(error.message).at(positionAt(error.pos[0]));
  const locate: Parsed['locate'] = (path) => {
    const node = yaml.getIn(path, true);
    if (isNode(node) && node.range) return positionAt(node.range[0]);
    return path.length > 0 ? locate?.(path.slice(0, -1)) : undefined;
  };
  try {
    return { value: yaml.toJS(), locate };
  } catch (cause) {
    throw malformed((cause as Error).message);
  }
}
