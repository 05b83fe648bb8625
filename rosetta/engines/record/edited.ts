import { invalid, quote } from '../../fault.js';
import type { EditedStorage, Placed } from '../../model/record-notes.js';
import type { Dialect, FieldCodec } from './dialect.js';
import { isZero, type Stored } from './digits.js';

/** The sign or currency symbol that stands more than once, and so moves up to the first digit. */
export function floatingSymbol(symbols: string): string | undefined {
  return [...'+-$'].find((symbol) => symbols.indexOf(symbol) !== symbols.lastIndexOf(symbol));
}

/** Whether the symbol at each index of a picture stands for a digit. The first of a floating run does not. */
export function digitSymbols(symbols: string): boolean[] {
  const floating = floatingSymbol(symbols);
  return [...symbols].map(
    (symbol, index) => '9Z*'.includes(symbol) || (symbol === floating && index > symbols.indexOf(symbol)),
  );
}

const INSERTIONS: Readonly<Record<string, string>> = { ',': ',', B: ' ', '0': '0', '/': '/' };

const PLAIN_NUMBER = /^ *([+-]?)(\d+)(?:\.(\d+))? *$|^ *(\d+)(?:\.(\d+))?([+-]) *$/;

/** A numeric-edited item, such as `$$,$$9.99CR`. */
export function editedCodec(field: Placed & EditedStorage, { characters }: Dialect): FieldCodec<Stored> {
  const { size, scale, isBlankWhenZero } = field;
  const credit = /(CR|DB)$/.exec(field.symbols)?.[0] ?? '';
  const symbols = field.symbols.slice(0, field.symbols.length - credit.length).replaceAll('P', '');
  const floating = floatingSymbol(symbols);
  const isDigit = digitSymbols(symbols);
  const digitPlaces = digitSymbols(symbols.replace('V', '')).flatMap((is, place) => (is ? [place] : []));
  const fill = symbols.includes('*') ? '*' : ' ';

  function edit(stored: Stored): string {
    if (isZero(stored) && isBlankWhenZero) return ' '.repeat(size);
    if (isZero(stored) && !symbols.includes('9')) {
      return fill === '*' ? (symbols.replace('V', '') + credit).replace(/[^.]/g, '*') : ' '.repeat(size);
    }
    const digits = [...stored.digits.padStart(field.digits, '0')];
    const shown = (symbol: string): string =>
      symbol === '$' ? '$' : stored.isNegative ? '-' : symbol === '+' ? '+' : ' ';
    let text = '';
    let state: 'before' | 'suppressing' | 'significant' = 'before';
    for (const [index, symbol] of [...symbols].entries()) {
      const digit = isDigit[index] ? digits.shift() : undefined;
      if (state !== 'significant' && ('9.V'.includes(symbol) || (digit ?? '0') !== '0')) {
        if (floating && state === 'suppressing') text = text.slice(0, -1) + shown(floating);
        state = 'significant';
      } else if (state === 'before' && (digit || symbol === floating)) state = 'suppressing';

      const isSuppressible = digit !== undefined || symbol === floating || symbol in INSERTIONS;
      if (state === 'suppressing' && isSuppressible) text += fill;
      else if (symbol !== 'V') text += digit ?? INSERTIONS[symbol] ?? (symbol === '.' ? '.' : shown(symbol));
    }
    return text + (stored.isNegative ? credit : ' '.repeat(credit.length));
  }

  /** What programs other than COBOL's editing put there: the same digits, but aligned or padded in another way. */
  function plainNumber(text: string): Stored | undefined {
    const match = PLAIN_NUMBER.exec(text);
    if (!match) return undefined;
    const [whole, fraction] = [match[2] ?? match[4], match[3] ?? match[5] ?? ''];
    const isClear = symbols.includes('.')
      ? fraction.length === scale
      : fraction === '' && (scale === 0 || whole.length === field.digits);
    return isClear ? { isNegative: text.includes('-'), digits: whole + fraction } : undefined;
  }

  return {
    read(bytes, at) {
      const text = characters.decode(bytes, at, at + size);
      const digits = digitPlaces.map((place) => (/\d/.test(text[place]) ? text[place] : '0')).join('');
      const stored = { isNegative: /-|CR|DB/.test(text), digits };
      const number = edit(stored) === text ? stored : plainNumber(text);
      if (!number) throw invalid(`expected a number edited as ${field.symbols}, found ${quote(text)}`);
      return number;
    },
    write: (stored, bytes, at) => bytes.set(characters.encode(edit(stored)), at),
  };
}
