/** Where the fields of a COBOL record lie in its bytes. The names are those of the value's properties. */
export type RecordLayout = Group & {
  /** The property for what follows a variable record that was padded to its longest. Only such a record has one. */
  readonly unused?: string;
};

/** In bytes, with every table full, and for the first entry of the tables around it. */
export interface Placed {
  readonly name: string;
  readonly offset: number;
  readonly size: number;
}

export type Member = Item | Filler | Overlay;

/** What has a value of its own. */
export type Item = Leaf | Group | Table;

export interface Group extends Placed {
  readonly kind: 'group';
  readonly members: readonly Member[];
}

export interface Table extends Placed {
  readonly kind: 'table';
  readonly entry: Leaf | Group;
  readonly min: number;
  readonly max: number;
  /** The field of DEPENDING ON, as in `N OF HEADER`. */
  readonly counter?: string;
}

/** An item and those that redefine it. Its name is the property for the bytes that a short branch leaves unused. */
export interface Overlay extends Placed {
  readonly kind: 'overlay';
  readonly branches: readonly Item[];
}

/** Bytes that the copybook does not name. They are in a value only when they are not what they initially are. */
export interface Filler extends Placed {
  readonly kind: 'filler';
  readonly isText: boolean;
  /** A byte to repeat, bytes, or a field and its value. Without it, padding. */
  readonly initial?: number | { readonly hex: string } | { readonly field: Leaf; readonly text: string };
}

/** A level 88. Each value is a range, most often from itself to itself. */
export interface Condition {
  readonly name: string;
  readonly ranges: readonly (readonly [from: Literal, to: Literal])[];
}

/** A text or number, a text repeated to fill its field, or bytes: those of a hexadecimal literal, or one repeated. */
export type Literal = string | { readonly all: string } | { readonly hex: string } | { readonly byte: number };

export type Leaf = Placed & Storage & { readonly conditions?: readonly Condition[] };

export type Storage = TextStorage | FloatStorage | NumberStorage;

export interface TextStorage {
  readonly kind: 'text';
  readonly isJustified?: boolean;
  readonly isAlphabetic?: boolean;
}

export interface FloatStorage {
  readonly kind: 'float';
}

export type NumberStorage = ZonedStorage | PackedStorage | BinaryStorage | EditedStorage;

export interface Digits {
  /** Those that are stored, so not those of P. */
  readonly digits: number;
  /** The number is its digits divided by ten to this power, which a trailing P makes negative. */
  readonly scale: number;
  readonly isSigned: boolean;
}

export interface ZonedStorage extends Digits {
  readonly kind: 'zoned';
  readonly isSignLeading?: boolean;
  readonly isSignSeparate?: boolean;
  /** The decimal point takes a byte. */
  readonly hasPoint?: boolean;
  readonly isBlankWhenZero?: boolean;
}

export interface PackedStorage extends Digits {
  readonly kind: 'packed';
}

export interface BinaryStorage extends Digits {
  readonly kind: 'binary';
  /** COMP-5, which holds whatever its bytes can. */
  readonly isNative?: boolean;
}

export interface EditedStorage extends Digits {
  readonly kind: 'edited';
  /** The picture with its repeats written out. */
  readonly symbols: string;
  readonly isBlankWhenZero?: boolean;
}

export const isNumber = (node: Member): node is Leaf & NumberStorage => 'digits' in node;

export const isLeaf = (node: Member): node is Leaf => node.kind === 'text' || node.kind === 'float' || isNumber(node);

/** The names that lead to the first field whose bytes have an order. */
export function pathOfBinaryField(node: Member): string[] | undefined {
  if (node.kind === 'binary' || node.kind === 'float') return [];
  if (node.kind === 'table') return pathOfBinaryField(node.entry);
  if (node.kind !== 'group') return undefined;
  for (const item of node.members.flatMap<Member>((member) => (member.kind === 'overlay' ? member.branches : member))) {
    const rest = pathOfBinaryField(item);
    if (rest) return [item.name, ...rest];
  }
  return undefined;
}

/** The least and the greatest number that a field holds, without its decimal point. */
export function storedRange(field: Leaf & NumberStorage): [min: bigint, max: bigint] {
  if (field.kind === 'binary' && field.isNative) {
    const span = 1n << BigInt(field.size * 8);
    return field.isSigned ? [-span / 2n, span / 2n - 1n] : [0n, span - 1n];
  }
  const max = 10n ** BigInt(field.digits) - 1n;
  return [field.isSigned ? -max : 0n, max];
}

/** As elsewhere in the model, an integer is a number when all of its type fit 32 bits. */
export function numberKind(field: Leaf & NumberStorage): 'int' | 'bigint' | 'decimal' {
  if (field.scale > 0) return 'decimal';
  const max = storedRange(field)[1] * 10n ** BigInt(-field.scale);
  return max < 2n ** (field.isSigned ? 31n : 32n) ? 'int' : 'bigint';
}
