/** The prefixes in scope where a text is read. The empty prefix gives the default namespace, or '' without one. */
export interface PrefixResolver {
  resolvePrefix(prefix: string): string | undefined;
}

/** Spells a name for the place where a text is written, declaring a prefix if it has to. */
export interface NameQualifier {
  qualify(namespace: string, name: string): string;
}

export type IdentifierKind = 'ID' | 'IDREF' | 'ENTITY';

/**
 * A simple type, compiled: the one place where its values are checked, read from text and written as text.
 * Failures are `invalid` faults. Outside XML there are no prefixes, and a QName is `{namespace}local`.
 */
export interface SimpleCodec {
  /** Applies the white space rule, reads the text, and checks every facet. */
  parse(text: string, prefixes?: PrefixResolver): unknown;
  /** Checks a value and returns it as decoding would. Unless `exact`, it takes stand-ins, such as text for a Decimal. */
  accept(value: unknown, exact?: boolean): unknown;
  /** Text for an accepted value, which `parse` reads as that value. `unsupported` when there is no such text. */
  format(value: unknown, names?: NameQualifier): string;
  /** The same string for two accepted values, of this type or another, just when XSD holds them equal. */
  key(value: unknown): string;
  /** Reports the identifiers in an accepted value. Present only when the type can hold some. */
  readonly identifiers?: (value: unknown, visit: (kind: IdentifierKind, name: string) => void) => void;
}
