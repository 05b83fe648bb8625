import { RosettaError } from '../../../rosetta/error.js';
import { quote } from '../../../rosetta/fault.js';

// A folder only looks like XML: xsi is never declared, and control characters and line ends are data.

/** A folder, or a property or group in one. */
export interface Property {
  readonly name: string;
  /** Its `dt`, such as `i4`. Without one it is a string. */
  readonly type?: string;
  readonly value: string | null | readonly Property[];
}

const MAX_DEPTH = 32;
const NAME = String.raw`[\p{L}\p{Nl}_][\p{L}\p{M}\p{N}_.:\-]*`;
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const START = new RegExp(String.raw`\s*<(${NAME})`, 'uy');
const ATTRIBUTE = new RegExp(String.raw`\s+(${NAME})\s*=\s*(?:'([^'<]*)'|"([^"<]*)")`, 'uy');
const START_CLOSE = /\s*(\/?)>/y;
const TEXT = /[^<]*/y;
const END = new RegExp(String.raw`\s*</(${NAME})\s*>`, 'uy');
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const REFERENCE = /&(?:(amp|lt|gt|quot|apos)|#(\d{1,7})|#x([\da-fA-F]{1,6}));/g;

export const folderName = (folder: string): string | undefined => /^<([^\s/>]+)/.exec(folder)?.[1];

export function readFolder(folder: string): Property {
  let offset = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const match = pattern.exec(folder);
    if (match) offset = pattern.lastIndex;
    return match;
  };
  const fail = (wanted: string): never => {
    const place = `the MQRFH2 folder ${quote(folderName(folder) ?? '')}`;
    throw new RosettaError('malformed', `${place}: expected ${wanted}, at character ${offset}`);
  };

  function property(name: string, depth: number): Property {
    if (depth > MAX_DEPTH) fail(`at most ${MAX_DEPTH} levels`);
    const attributes = new Map<string, string>();
    for (let match = take(ATTRIBUTE); match; match = take(ATTRIBUTE))
      attributes.set(match[1], unescaped(match[2] ?? match[3]));
    const [, isEmpty] = take(START_CLOSE) ?? fail('">"');
    const content = isEmpty ? '' : contentOf(name, depth);
    const value = /^(true|1)$/.test(attributes.get('xsi:nil') ?? '') ? null : content;
    const type = attributes.get('dt');
    return type === undefined ? { name, value } : { name, type, value };
  }

  function contentOf(name: string, depth: number): Property['value'] {
    const members: Property[] = [];
    for (let match = take(START); match; match = take(START)) members.push(property(match[1], depth + 1));
    const value = members.length > 0 ? members : unescaped(take(TEXT)?.[0] ?? '');
    return take(END)?.[1] === name ? value : fail(`the end of ${quote(name)}`);
  }

  const root = property((take(START) ?? fail('"<" and a name'))[1], 0);
  return folder.slice(offset).trim() === '' ? root : fail('nothing more');
}

/** Programs that build folders by hand leave a lone & in values, and it stays. */
function unescaped(text: string): string {
  return text.replace(REFERENCE, (reference, entity?: string, decimal?: string, hex?: string) => {
    if (entity) return ENTITIES[entity];
    const codePoint = decimal ? Number(decimal) : Number.parseInt(hex as string, 16);
    const character = codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : undefined;
    return character?.isWellFormed() ? character : reference;
  });
}

const escaped = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('\0', '&#0;');

export function writeFolder({ name, type, value }: Property): string {
  if (!WHOLE_NAME.test(name)) throw new RosettaError('invalid', `${quote(name)} cannot name an MQRFH2 property`);
  const start = type === undefined ? name : `${name} dt='${escaped(type).replaceAll("'", '&apos;')}'`;
  if (value === null) return `<${start} xsi:nil='true'></${name}>`;
  return `<${start}>${typeof value === 'string' ? escaped(value) : value.map(writeFolder).join('')}</${name}>`;
}
