import { extname } from 'node:path';
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Scalar,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import { malformed } from '../../../rosetta/fault.js';
import { isPlainObject, type PlainObject } from '../../../rosetta/objects.js';
import { decodeText } from '../../../rosetta/text/decode.js';
import type { Findings } from '../findings.js';
import { originOf, type Place, put, type Written } from './origin.js';
import { parseFile } from './read-file.js';
import { withVariables } from './variables.js';

const MAX_ALIASES = 1000;
const LOCAL_PROBLEMS = ['DUPLICATE_KEY', 'TAG_RESOLVE_FAILED', 'BAD_DQ_ESCAPE'];

/** Reads YAML or JSON, with the origin of every value. Undefined when the file cannot be parsed. */
export const readYaml = (file: string, findings: Findings): Promise<Written | undefined> =>
  parseFile(file, findings, (bytes) => new YamlFile(file, decodeText(bytes), findings).read());

class YamlFile {
  private readonly lines = new LineCounter();
  private readonly text: string;
  private readonly document: Document;
  private aliases = 0;

  constructor(
    private readonly file: string,
    text: string,
    private readonly findings: Findings,
  ) {
    // YAML counts a lone CR as a line break, but the parser does not.
    this.text = text.replace(/\r\n?/g, '\n');
    this.document = parseDocument(this.text, {
      schema: extname(file).toLowerCase() === '.json' ? 'json' : 'core',
      lineCounter: this.lines,
      intAsBigInt: true,
      prettyErrors: false,
    });
  }

  read(): Written | undefined {
    const { errors, warnings, contents } = this.document;
    const problems = [...errors, ...warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
    for (const problem of problems) {
      this.findings.mistake(this.explain(problem), this.placeAt(problem.pos[0]));
      // Once the parser has lost its way, what it says of the rest only misleads.
      if (!LOCAL_PROBLEMS.includes(problem.code)) break;
    }
    if (problems.length > 0) return undefined;
    return contents === null ? this.findings.mistake('the file is empty', { file: this.file }) : this.convert(contents);
  }

  /** The parser's messages may end in a piece of the file, which could be a password. */
  private explain({ code, message, pos: [offset] }: YAMLError): string {
    const [line] = this.text.slice(offset).split('\n', 1);
    if (/^\/[/*]/.test(line)) return 'a comment starts with #, and JSON has none';
    if (/:\u00a0/.test(line)) return 'expected a space after the colon, found a no-break space';
    if (code === 'MULTIPLE_DOCS') return 'expected one document, found several';
    if (code === 'DUPLICATE_KEY') return 'this key is given twice';
    if (code === 'BAD_DQ_ESCAPE') return 'not an escape sequence; double the backslash';
    if (code === 'TAG_RESOLVE_FAILED' || this.text.startsWith('${', offset - 1)) return 'put this value in quotes';
    return message.replace(/(: |\s").*$/s, '').replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
  }

  private placeAt(offset: number): Place {
    const { line, col } = this.lines.linePos(offset);
    return { file: this.file, line, column: col };
  }

  private placeOf(node: unknown): Place {
    return this.placeAt((isNode(node) && node.range?.[0]) || 0);
  }

  private convert(node: unknown): Written {
    const place = this.placeOf(node);
    if (isAlias(node)) {
      const target = node.resolve(this.document);
      const at = this.lines.linePos(node.range?.[0] ?? 0);
      const position = { line: at.line, column: at.col };
      if (!target) throw malformed('no anchor has this name; put text that starts with * in quotes').at(position);
      if (++this.aliases > MAX_ALIASES)
        throw malformed(`more than ${MAX_ALIASES} aliases, or a circular one`).at(position);
      return this.convert(target);
    }
    if (isScalar(node)) return this.scalar(node, place);
    if (isMap(node)) return { value: this.mapping(node), origin: { place } };
    if (!isSeq(node)) return { value: null, origin: undefined };
    const items: unknown[] = [];
    for (const item of node.items) put(items, items.length, this.convert(item));
    return { value: items, origin: { place } };
  }

  private scalar({ value, source }: Scalar, place: Place): Written {
    if (typeof value === 'string') return withVariables(value, place, this.findings);
    if (value === null) return { value, origin: { place } };
    const fits = typeof value === 'bigint' && Number.isSafeInteger(Number(value));
    return { value: fits ? Number(value) : value, origin: { place, text: source } };
  }

  private mapping({ items }: YAMLMap): PlainObject {
    const mapping: PlainObject = {};
    for (const pair of items) {
      const keyPlace = this.placeOf(pair.key);
      const { value, origin } = this.convert(pair.value);
      if (!isScalar(pair.key)) this.findings.mistake('expected a name as the key', keyPlace);
      else if (pair.key.type === 'PLAIN' && pair.key.source === '<<') this.merge(mapping, value, keyPlace);
      else put(mapping, String(pair.key.source), { value, origin: { place: keyPlace, ...origin, keyPlace } });
    }
    return mapping;
  }

  private merge(mapping: PlainObject, sources: unknown, place: Place): void {
    for (const source of [sources].flat()) {
      if (!isPlainObject(source)) this.findings.mistake('only mappings can be merged', place);
      else {
        for (const [key, value] of Object.entries(source)) {
          if (!Object.hasOwn(mapping, key)) put(mapping, key, { value, origin: originOf(source, key) });
        }
      }
    }
  }
}
