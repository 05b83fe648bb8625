/** Hands out the names of one symbol space. A clash gets the suffix `_2`, `_3` and so on. */
export class Names {
  /** For each name in use, the last suffix that was tried on it. */
  private readonly suffixes: Map<string, number>;

  constructor(taken: readonly string[] = []) {
    this.suffixes = new Map(taken.map((name) => [name, 1]));
  }

  claim(text: string): string {
    const plain = text
      .replace(/\{[^}]*\}/g, '')
      .replace(/[^\w.-]+/g, '.')
      .replace(/^\.+|\.+$/g, '');
    const wanted = /^[A-Za-z_]/.test(plain) ? plain : `_${plain}`;
    let name = wanted;
    let suffix = this.suffixes.get(wanted) ?? 1;
    while (this.suffixes.has(name)) name = `${wanted}_${++suffix}`;
    this.suffixes.set(name, 1).set(wanted, suffix);
    return name;
  }
}
