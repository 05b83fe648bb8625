/**
 * What a format carries as it is, decided by value: its parser gives back exactly what its serializer was given.
 * Everything else is rolled out into tags, which need only booleans, strings of printable ASCII, arrays, and objects
 * with the keys `$rt` and `v`, in any order.
 */
export interface NativeSupport {
  readonly null: boolean;
  number(value: number): boolean;
  bigint(value: bigint): boolean;
  string(value: string): boolean;
  /** Asked of every key of an object. */
  key(key: string): boolean;
  /** Never asked of an invalid Date. */
  date(value: Date): boolean;
  bytes(value: Uint8Array): boolean;
  /**
   * For formats that lack empty or mixed arrays; without it every array is native.
   * It sees the items after they were rolled out, and must accept any array that holds objects and nothing else.
   */
  array?(items: readonly unknown[]): boolean;
  /** The same for objects, such as the empty one. It sees the keys, and is not asked of tags. */
  object?(keys: readonly string[]): boolean;
}

export const always = (): boolean => true;
export const never = (): boolean => false;

/** For formats whose text is UTF-8, which has no lone surrogates. */
export const isWellFormed = (text: string): boolean => text.isWellFormed();

/** What JSON and its like can spell: no NaN, no infinities, and one zero. */
export const isOrdinaryNumber = (value: number): boolean => Number.isFinite(value) && (value !== 0 || 1 / value > 0);
