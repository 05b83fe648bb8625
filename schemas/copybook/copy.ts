import { isUtf8 } from 'node:buffer';
import { readFile, realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { asPublicError } from '../../rosetta/codec.js';
import { RosettaError } from '../../rosetta/error.js';
import { decodeText } from '../../rosetta/text/decode.js';
import { Sentence, schemaError, type Token, wordOf } from './token.js';
import { tokenize } from './tokenize.js';

const EXTENSIONS = ['', '.cpy', '.CPY', '.cbl', '.CBL', '.cob', '.COB'];

/** Files that copy each other twice over would otherwise grow without bound. */
const MAX_COPIES = 1000;

interface Replacement {
  readonly from: readonly Token[];
  readonly to: readonly Token[];
  readonly part: string | undefined;
}

async function readSource(file: string): Promise<string> {
  const bytes = await readFile(file).catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === 'ENOENT' ? 'there is no such file' : `cannot read it: ${cause.code}`;
    throw new RosettaError('schema', reason, { file, cause });
  });
  try {
    // Older files have comments in one 8-bit encoding or another.
    return decodeText(bytes, isUtf8(bytes) ? undefined : 'latin1');
  } catch (error) {
    throw new RosettaError('schema', (asPublicError(error) as RosettaError).reason, { file });
  }
}

/** The tokens of a file, with those of the files that it copies in their places. */
export function readTokens(root: string, includePaths: readonly string[]): Promise<Token[]> {
  let copies = 0;

  async function expand(file: string, above: readonly string[]): Promise<Token[]> {
    const tokens = tokenize(await readSource(file), file);
    const chain = [...above, await realpath(file)];
    const parts: Token[][] = [];
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index];
      if (wordOf(token) !== 'COPY') {
        parts.push([token]);
        continue;
      }
      const statement = statementAt(tokens, index);
      index += statement.length - 1;
      const { name, library, replacements } = parseCopy(new Sentence(statement));
      const copied = await find(name, library, [dirname(file), ...includePaths]);
      if (chain.includes(await realpath(copied))) throw schemaError(name, `${name.text} copies itself`);
      if (++copies > MAX_COPIES) throw schemaError(token, `there are more than ${MAX_COPIES} COPY statements`);
      parts.push(replaced(await expand(copied, chain), replacements));
    }
    return parts.flat();
  }

  return expand(root, []);
}

/** Up to its period. Those in pseudo-text do not end it. */
function statementAt(tokens: readonly Token[], start: number): Token[] {
  const statement: Token[] = [];
  let isPseudoText = false;
  for (let index = start; index < tokens.length; index++) {
    const token = tokens[index];
    if (wordOf(token) === '==') isPseudoText = !isPseudoText;
    statement.push(isPseudoText && token.kind === 'period' ? { ...token, kind: 'word' } : token);
    if (token.kind === 'period' && !isPseudoText) return statement;
  }
  throw schemaError(tokens[start], 'this COPY statement does not end with a period');
}

function parseCopy(sentence: Sentence): { name: Token; library: string; replacements: Replacement[] } {
  function operand(): Token[] {
    if (!sentence.accept('==')) return [sentence.take('what to replace')];
    const tokens: Token[] = [];
    while (!sentence.accept('==')) tokens.push(sentence.take('=='));
    return tokens.map((token) => (wordOf(token) === '.' ? { ...token, kind: 'period' } : token));
  }

  sentence.expect('COPY');
  const name = sentence.take('the name of a copybook');
  const library = sentence.accept('OF', 'IN') ? sentence.take('the name of a library').text : '';
  sentence.accept('SUPPRESS');
  if (!sentence.isDone) sentence.expect('REPLACING');
  const replacements: Replacement[] = [];
  while (!sentence.isDone) {
    const part = sentence.accept('LEADING', 'TRAILING');
    const from = operand();
    if (from.length === 0) throw schemaError(name, 'the text to replace is empty');
    sentence.expect('BY');
    replacements.push({ from, to: operand(), part });
  }
  return { name, library, replacements };
}

async function find(name: Token, library: string, folders: readonly string[]): Promise<string> {
  const spellings = new Set([name.text, name.text.toUpperCase(), name.text.toLowerCase()]);
  const files = [...spellings].flatMap((spelling) => EXTENSIONS.map((extension) => spelling + extension));
  for (const folder of new Set([...folders.map((each) => join(each, library)), ...folders])) {
    for (const file of files) {
      if ((await stat(join(folder, file)).catch(() => undefined))?.isFile()) return join(folder, file);
    }
  }
  throw schemaError(name, `there is no copybook ${name.text} in ${folders.join(' or ')}`);
}

const isSame = (one: Token, other: Token | undefined): boolean =>
  one.kind === other?.kind && (one.kind === 'word' ? wordOf(one) === wordOf(other) : one.text === other.text);

/** A tag such as `:PREFIX:` is replaced inside a word too. */
function replaceInWord(word: string, { from, to, part }: Replacement): string {
  if (from.length !== 1 || to.length > 1) return word;
  const tag = wordOf(from[0]).replace(/\W/g, '\\$&');
  if (tag === '' || (!part && !/^(:.+:|\(.+\))$/.test(from[0].text))) return word;
  const pattern = part === 'LEADING' ? `^${tag}` : part === 'TRAILING' ? `${tag}$` : tag;
  return word.replace(new RegExp(pattern, 'gi'), () => to[0]?.text ?? '');
}

function replaced(tokens: readonly Token[], replacements: readonly Replacement[]): Token[] {
  const result: Token[] = [];
  for (let index = 0; index < tokens.length; ) {
    const token = tokens[index];
    const whole = replacements.find(({ from }) => from.every((each, at) => isSame(each, tokens[index + at])));
    if (whole) result.push(...whole.to);
    else
      result.push(token.kind === 'word' ? { ...token, text: replacements.reduce(replaceInWord, token.text) } : token);
    index += whole?.from.length ?? 1;
  }
  return result;
}
