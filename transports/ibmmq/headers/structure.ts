import { RosettaError } from '../../../rosetta/error.js';
import { quote } from '../../../rosetta/fault.js';
import { type CodePage, ebcdicPage } from '../../../rosetta/text/ebcdic.js';

/** How numbers and text are stored. A header is stored as the descriptor or the header before it says. */
export interface Representation {
  readonly encoding: number;
  readonly ccsid: number;
}

/** What a descriptor or a header says of the bytes that follow it. */
export interface Shape extends Representation {
  readonly format: string;
}

export const damaged = (what: string, reason: string, offset: number): RosettaError =>
  new RosettaError('malformed', `${what}: ${reason}, at byte ${offset}`);

export function isLittleEndian({ encoding }: Representation): boolean {
  const order = encoding & 0x0f;
  if (order === 1 || order === 2) return order === 2;
  throw new RosettaError('malformed', `the MQ encoding ${encoding} gives no byte order`);
}

export const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);

/** A header may leave the representation of what follows to be its own. */
export const shapeAfter = (
  { Format, Encoding, CodedCharSetId }: { Format: string; Encoding: number; CodedCharSetId: number },
  own: Representation,
): Shape => ({
  format: Format,
  encoding: Encoding || own.encoding,
  ccsid: CodedCharSetId > 0 ? CodedCharSetId : own.ccsid,
});

type Field = readonly [offset: number, size: number, kind: 'integer' | 'text' | 'bytes'];
type Values<Layout extends Record<string, Field>> = {
  [Name in keyof Layout]: { integer: number; text: string; bytes: Uint8Array }[Layout[Name][2]];
};

const FIRST_EBCDIC_CAPITAL = 0xc1;
const PRINTABLE_ASCII = /^[ -~]*$/;

/** The fixed part of a header. Each begins with its identifier and version, which the layout leaves out. */
export class Structure<const Layout extends Record<string, Field>> {
  constructor(
    readonly name: string,
    private readonly id: string,
    private readonly version: number,
    readonly length: number,
    /** By the names in IBM's cmqc.h. */
    readonly layout: Layout,
  ) {}

  read(bytes: Uint8Array, own: Representation): Values<Layout> {
    if (bytes.length < this.length)
      throw damaged(this.name, `expected ${this.length} bytes, found the end`, bytes.length);
    // Names use only characters that all EBCDIC pages share, so a page that we lack is no obstacle.
    const page = bytes[0] < FIRST_EBCDIC_CAPITAL ? undefined : (ebcdicPage(own.ccsid) ?? ebcdicPage(500));
    const [view, isLittle] = [viewOf(bytes), isLittleEndian(own)];
    const id = textIn(bytes.subarray(0, 4), page);
    if (id !== this.id) throw damaged(this.name, `expected ${quote(this.id)}, found ${quote(id)}`, 0);
    const version = view.getInt32(4, isLittle);
    if (version !== this.version) throw damaged(this.name, `expected version ${this.version}, found ${version}`, 4);
    const entries = Object.entries(this.layout).map(([name, [offset, size, kind]]) => {
      if (kind === 'integer') return [name, view.getInt32(offset, isLittle)];
      const field = bytes.subarray(offset, offset + size);
      return [name, kind === 'text' ? textIn(field, page) : Buffer.from(field)];
    });
    return Object.fromEntries(entries);
  }

  /** A field that is left out is zero or blank. */
  write(values: Partial<Values<Layout>>, own: Representation): Buffer {
    const bytes = Buffer.alloc(this.length);
    const [view, isLittle, page] = [viewOf(bytes), isLittleEndian(own), ebcdicPage(own.ccsid)];
    const encoded = (text: string): Buffer => page?.encode(text) ?? Buffer.from(text);
    bytes.set(encoded(this.id.padEnd(4)));
    view.setInt32(4, this.version, isLittle);
    for (const [name, [offset, size, kind]] of Object.entries(this.layout)) {
      const value = values[name];
      if (kind === 'integer') {
        const integer = (value ?? 0) as number;
        if (integer !== (integer | 0)) throw this.unfit(name, 'a 32-bit integer');
        view.setInt32(offset, integer, isLittle);
      } else if (kind === 'text') {
        const text = (value ?? '') as string;
        if (text.length > size || !PRINTABLE_ASCII.test(text)) throw this.unfit(name, `up to ${size} ASCII characters`);
        bytes.set(encoded(text.padEnd(size)), offset);
      } else if (value !== undefined) {
        if ((value as Uint8Array).length !== size) throw this.unfit(name, `${size} bytes`);
        bytes.set(value as Uint8Array, offset);
      }
    }
    return bytes;
  }

  // The value is not quoted, as it may be a password.
  private unfit(path: string, wanted: string): RosettaError {
    return new RosettaError('invalid', `expected ${wanted}`, { path: `${this.name}.${path}` });
  }
}

/** A NUL ends a field, as blanks do. */
function textIn(bytes: Uint8Array, page: CodePage | undefined): string {
  const text = page?.decode(bytes) ?? Buffer.from(bytes).toString('latin1');
  return text.split('\0', 1)[0].replace(/ +$/, '');
}
