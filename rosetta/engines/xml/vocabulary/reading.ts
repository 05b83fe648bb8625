import { Fault, formatPath, invalid, isMismatch, type PathSegment, quote } from '../../../fault.js';
import type { ElementDeclaration, Wildcard } from '../../../model/xml-notes.js';
import type { Settings } from '../../../options.js';
import type { IdentifierKind } from '../../../simple/simple-codec.js';
import type { XmlReader } from '../../../xml/reader.js';
import type { IdentityNode } from './identity-node.js';
import type { Vocabulary } from './vocabulary.js';

/** Reads the element whose start tag the reader is on, and leaves the reader on its end tag. */
export type ReadElement = (reading: Reading) => unknown;

/** How the parts of the decoder reach each other, as they are mutually recursive. */
export interface Readers {
  readonly vocabulary: Vocabulary;
  element(declaration: ElementDeclaration): ReadElement;
  wildcard(wildcard: Wildcard): ReadElement;
}

/** Which child of its parent an element is. It is written anew for each child, so that paths cost no allocation. */
export interface Frame {
  field: string;
  /** -1 outside a list. */
  index: number;
  option: string | undefined;
  offset: number;
}

export function segmentsOf({ field, index, option }: Frame): PathSegment[] {
  return [field, ...(index < 0 ? [] : [index]), ...(option === undefined ? [] : [option])];
}

/** A place to blame once the reader has moved on. */
export interface Place {
  readonly path: readonly PathSegment[];
  readonly offset: number;
}

/** The state of decoding one document. */
export class Reading {
  /** How many frames are in use. */
  level = 0;
  /** Open content is being validated, and the values made on the way will be thrown away. */
  isDiscarding = false;
  /** The xsi:type and attributes of the simple element just read, for its parent's `$types`, by key suffix. */
  retyping: Record<string, string> | undefined = undefined;
  /** The current element, while some identity constraint is in scope. */
  node: IdentityNode | undefined = undefined;
  private readonly frames: Frame[] = [];
  private readonly rootOffset: number;
  private faults: Fault[] | undefined;
  private ids: Set<string> | undefined;
  private references: (Place & { name: string })[] | undefined;

  constructor(
    readonly reader: XmlReader,
    readonly settings: Settings,
  ) {
    this.rootOffset = reader.offset;
  }

  /** The frame for the current element's children. Setting `level` past it makes it part of the path. */
  childFrame(): Frame {
    if (this.frames.length === this.level) this.frames.push({ field: '', index: -1, option: undefined, offset: 0 });
    return this.frames[this.level];
  }

  currentFrame(): Frame | undefined {
    return this.frames[this.level - 1];
  }

  place(...segments: PathSegment[]): Place {
    const path = [...this.frames.slice(0, this.level).flatMap(segmentsOf), ...segments];
    return { path, offset: this.currentFrame()?.offset ?? this.rootOffset };
  }

  /** Notes that something is invalid. It throws unless all errors are wanted. */
  refuse(fault: Fault, place: Place = this.place()): void {
    this.record(fault, place);
    if (!this.settings.allErrors) throw new Refusal();
  }

  /** For `catch`: notes an invalid value, and passes anything worse on. */
  recover(error: unknown, ...segments: PathSegment[]): void {
    if (!isMismatch(error)) throw error;
    this.refuse(error, this.place(...segments));
  }

  /** Passes something that the schema does not know to a tolerant caller, or refuses it. */
  meetUnknown(reason: string, place: Place, value: () => unknown): void {
    const { onUnknown } = this.settings;
    if (!onUnknown || this.isDiscarding) this.refuse(invalid(reason), place);
    else onUnknown({ path: formatPath(place.path), ...this.reader.position(place.offset), value: value() });
  }

  noteIdentifier(kind: IdentifierKind, name: string, ...segments: PathSegment[]): void {
    if (kind === 'IDREF') {
      if (this.ids?.has(name)) return;
      this.references ??= [];
      const place = this.place(...segments);
      this.reader.scanner.pin(place.offset);
      this.references.push({ name, ...place });
    } else if (kind === 'ID') {
      this.ids ??= new Set();
      if (this.ids.has(name)) this.refuse(invalid(`the ID ${quote(name)} is already used`), this.place(...segments));
      this.ids.add(name);
    } else if (!this.reader.unparsedEntities.has(name)) {
      this.refuse(invalid(`no DTD declares the unparsed entity ${quote(name)}`), this.place(...segments));
    }
  }

  /** Runs the decoder, and throws the first fault with any others attached. */
  run(read: ReadElement): unknown {
    let value: unknown;
    try {
      value = read(this);
      this.checkReferences();
    } catch (error) {
      this.giveUp(error);
    }
    if (!this.faults) return value;
    const [first, ...others] = this.faults;
    for (const other of others) first.others.push(other);
    throw first;
  }

  /** At the end of the document. */
  checkReferences(): void {
    for (const { name, ...place } of this.references ?? []) {
      if (!this.ids?.has(name)) this.refuse(invalid(`no element has the ID ${quote(name)}`), place);
    }
  }

  /** For the outermost `catch`: notes what has ended the decoding. */
  giveUp(error: unknown): void {
    if (error instanceof Fault) this.record(error, this.place());
    else if (!(error instanceof Refusal)) throw error;
  }

  /** Hands over the faults noted so far, and forgets them. */
  takeFaults(): Fault[] | undefined {
    const { faults } = this;
    this.faults = undefined;
    return faults;
  }

  private record(fault: Fault, { path, offset }: Place): void {
    fault.segments.push(...path.toReversed());
    if (!fault.position) fault.at(this.reader.position(offset));
    this.faults ??= [];
    this.faults.push(fault);
  }
}

/** Unwinds the decoder after a fault that has been recorded. */
class Refusal {}
