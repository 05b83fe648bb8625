/** Something in a schema that the generated one does not say. Our codecs still enforce it. */
export interface Omission {
  /** The type or field. */
  readonly path: string;
  readonly reason: string;
}

export interface Generated {
  readonly text: string;
  readonly omissions: readonly Omission[];
}
