import protobuf from 'protobufjs';
import { RosettaError } from '../../rosetta/error.js';

export interface ProtoFile {
  readonly path: string;
  readonly text: string;
  /** `proto2`, `proto3`, or an edition's year. */
  readonly syntax: string;
  readonly package: string;
  readonly imports: readonly string[];
  /** Imports that may be missing. */
  readonly weakImports: readonly string[];
  /** Only this file's declarations, with their names still unresolved. */
  readonly root: protobuf.Root;
}

const COMMENT_OR_STRING = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;

/** The same lines, with blanks for comments. */
const codeOf = (text: string): string =>
  text.replace(COMMENT_OR_STRING, (match) => (match.startsWith('/') ? match.replace(/[^\n]/g, ' ') : match));

const parse = (text: string): protobuf.IParserResult =>
  protobuf.parse(text, new protobuf.Root(), { keepCase: true, alternateCommentMode: true });

export function parseProto(path: string, source: string): ProtoFile {
  const text = source.replace(/\r\n?/g, '\n');
  const syntax = /^[\s;]*(?:syntax|edition)\s*=\s*["'](\w*)["']/.exec(codeOf(text))?.[1] ?? 'proto2';
  try {
    const { root, imports = [], weakImports = [], package: name = '' } = parse(text);
    const file = { path, text, syntax, package: name, imports, weakImports, root };
    if (!/^(proto[23]|\d{4})$/.test(syntax))
      throw errorIn(file, [/syntax/], `expected proto2 or proto3, found ${syntax}`);
    return file;
  } catch (error) {
    throw error instanceof RosettaError ? error : syntaxError(path, text, error as Error);
  }
}

function syntaxError(file: string, text: string, cause: Error): RosettaError {
  const [, reason = cause.message, line] = /^(.*) \(line (\d+)\)$/s.exec(cause.message) ?? [];
  const plainer = reason
    .replace(/^illegal [\w ]+ 'null'/, 'the file ends too soon')
    .replace('field must be a Field', 'a group inside a oneof is not supported');
  return new RosettaError('schema', plainer, {
    file,
    line: line === undefined ? firstFailingLine(text, cause.message) : Number(line),
    cause,
  });
}

/** protobufjs gives no line for a clash of names or numbers, but it stops at it. So cut the text until it does not. */
function firstFailingLine(text: string, message: string): number {
  const lines = text.split('\n');
  let [low, high] = [1, lines.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (failureOf(lines.slice(0, middle).join('\n')) === message) high = middle;
    else low = middle + 1;
  }
  return low;
}

function failureOf(text: string): string | undefined {
  try {
    parse(text);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** An error at the last of `landmarks`, each of which is looked for after the one before. The parser keeps no lines. */
export function errorIn(file: ProtoFile, landmarks: readonly (RegExp | string)[], reason: string): RosettaError {
  const code = codeOf(file.text);
  let offset = 0;
  for (const landmark of landmarks) {
    const rest = code.slice(offset);
    offset += Math.max(0, typeof landmark === 'string' ? rest.indexOf(landmark) : rest.search(landmark));
  }
  return new RosettaError('schema', reason, { file: file.path, line: code.slice(0, offset).split('\n').length });
}
