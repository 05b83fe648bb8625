import { dirname, isAbsolute, join } from 'node:path';
import type { ErrorDetails } from '../../rosetta/error.js';
import { formatPath, type PathSegment, quote } from '../../rosetta/fault.js';
import { getOwn, isPlainObject, type PlainObject } from '../../rosetta/objects.js';
import type { Findings } from './findings.js';
import { type Origin, originOf, type Place, type Written } from './source/origin.js';
import { suggest } from './suggest.js';

const isContainer = (value: unknown): value is PlainObject => typeof value === 'object' && value !== null;

/** A value in a configuration, which knows where it stands and can report what is wrong with it. */
export class Entry implements Written {
  readonly value: unknown;
  readonly origin: Origin | undefined;

  constructor(
    { value, origin }: Written,
    readonly findings: Findings,
    readonly parent?: Entry,
    readonly key: PathSegment = '',
  ) {
    this.value = value;
    this.origin = origin;
  }

  get name(): string {
    return String(this.key);
  }

  /** Undefined in a configuration that is an object. */
  get place(): Place | undefined {
    return this.origin?.place ?? this.parent?.namePlace;
  }

  /** The value for a message, unless it came from the environment. */
  get shown(): string {
    const variables = this.origin?.variables;
    return variables?.length ? `(from ${variables.join(', ')})` : quote(String(this.value));
  }

  /** A path that is written here, which starts from the folder of this entry's own file. */
  pathTo(file: string): string {
    return isAbsolute(file) || !this.place ? file : join(dirname(this.place.file), file);
  }

  at(key: PathSegment): Entry {
    const { value } = this;
    const written = isContainer(value)
      ? { value: getOwn(value, String(key)), origin: originOf(value, key) }
      : { value: undefined, origin: undefined };
    return new Entry(written, this.findings, this, key);
  }

  has(key: string): boolean {
    return isPlainObject(this.value) && getOwn(this.value, key) !== undefined;
  }

  /** The members of a mapping. */
  members(): Entry[] {
    const keys = isPlainObject(this.value) ? Object.keys(this.value) : [];
    return keys.filter((key) => this.has(key)).map((key) => this.at(key));
  }

  /** The items of a list, or the one value that stands for a list. */
  items(): Entry[] {
    if (Array.isArray(this.value)) return this.value.map((_, index) => this.at(index));
    return this.value === undefined ? [] : [this];
  }

  reject(reason: string, cause?: unknown): undefined {
    const isScalar = !isContainer(this.value);
    if (!this.origin?.isBroken) this.findings.mistake(reason, { ...this.where(isScalar), cause });
  }

  /** For a mistake in the key, which is then named by the reason and not by the path. */
  rejectKey(reason: string): undefined {
    this.findings.mistake(reason, { ...this.namePlace, path: formatPath(this.parent?.path ?? []) });
  }

  warn(reason: string): undefined {
    this.findings.warn(reason, this.where(false));
  }

  /** Whether the value is one of the known names. Any other string is reported. */
  isOneOf(known: Iterable<string>, noun: string): boolean {
    if (typeof this.value !== 'string') return false;
    const names = [...known];
    if (names.includes(this.value)) return true;
    this.reject(`unknown ${noun} ${this.shown}; ${suggest(this.value, names)}`);
    return false;
  }

  private get path(): PathSegment[] {
    return this.parent ? [...this.parent.path, this.key] : [];
  }

  private get namePlace(): Place | undefined {
    return this.origin?.keyPlace ?? this.place;
  }

  private where(isAtValue: boolean): ErrorDetails {
    return { ...(isAtValue ? this.place : this.namePlace), path: formatPath(this.path) };
  }
}
