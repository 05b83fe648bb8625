import { type Codec, codecFor } from '../rosetta/codec.js';
import { needCopybook, RECORD_MEDIA_TYPE } from '../rosetta/engines/record/engine.js';
import { RosettaError } from '../rosetta/error.js';
import { formatPath, quote } from '../rosetta/fault.js';
import { BUILT_IN_FORMATS, engineFor, type Format, formatNames } from '../rosetta/formats.js';
import { pathOfBinaryField } from '../rosetta/model/record-notes.js';
import type { Model } from '../rosetta/model/types.js';
import { type CodecOptions, settingsFrom } from '../rosetta/options.js';
import { LITTLE_ENDIAN, parseContentType } from './content-type.js';
import type { Payload } from './contract.js';
import { assumedCharset, refuseAmbiguous } from './unlabelled-text.js';
import { xmlFlavour } from './xml-flavour.js';

/** How a payload is written: all that is needed to read it, and to answer in kind. */
export interface Wire {
  readonly format: Format;
  readonly charset?: string;
  readonly soapVersion?: CodecOptions['soapVersion'];
}

export const NO_PAYLOAD: Payload = { contentType: undefined, body: new Uint8Array() };

const mediaTypeOf = (contentType: string): string => contentType.split(';', 1)[0].trim().toLowerCase();

// Brokers and clients that know nothing of the content send these.
const VAGUE_TYPES = new Set(['', 'text/plain', 'application/octet-stream']);

// A peer chooses the charset, so the codecs kept for it must be bounded.
const MAX_CODECS = 32;

/** An operation that takes or gives nothing has no copybook for that, and needs none. */
function payloadCodecFor(format: Format, model: Model | undefined, options: CodecOptions): Codec {
  if (format !== 'record' || model) return codecFor(format, model, options);
  return { contentType: RECORD_MEDIA_TYPE, encode: needCopybook, decode: needCopybook };
}

/** On such a machine C swaps the bytes of COMP and COBOL does not, so either guess could give another number. */
function refuseBinaryFields(model: Model | undefined): void {
  const path = model?.record && pathOfBinaryField(model.record);
  if (!path) return;
  const advice = 'set the option byteOrder to "little", "mixed" or "big"';
  throw new RosettaError('unsupported', `the record comes from a little-endian machine; ${advice}`, {
    path: formatPath(path),
  });
}

/** We write UTF-8, and a peer that has our `charset`, or has named one, may take unlabelled text to be in another. */
function sayingUtf8(contentType: string, format: Format): string {
  const isUnlabelled = engineFor(format).isText && parseContentType(contentType).charset === undefined;
  return isUnlabelled ? `${contentType}; charset=utf-8` : contentType;
}

/** One operation's input or output, in the service's own format or in whichever a peer uses. */
export class PayloadCodec {
  private readonly own: Wire;
  private readonly ownCodec: Codec;
  private readonly codecs = new Map<string, Codec>();

  constructor(
    private readonly model: Model | undefined,
    format: Format,
    private readonly options: CodecOptions,
  ) {
    this.own = { format };
    this.ownCodec = payloadCodecFor(format, model, options);
  }

  encode(value: unknown, wire: Wire = this.own): Payload {
    const codec = this.codec(wire);
    const needsLabel = (wire.charset ?? this.options.charset) !== undefined;
    const contentType = needsLabel ? sayingUtf8(codec.contentType, wire.format) : codec.contentType;
    if (value === undefined && !this.model) return { contentType, body: NO_PAYLOAD.body };
    return { contentType, body: codec.encode(value) };
  }

  decode(payload: Payload, wire: Wire = this.wireOf(payload)): unknown {
    const needsByteOrder = wire.format === 'record' && this.options.byteOrder === undefined;
    if (needsByteOrder && payload.contentType?.includes(LITTLE_ENDIAN)) refuseBinaryFields(this.model);
    return payload.body.length === 0 && !this.model ? undefined : this.codec(wire).decode(payload.body);
  }

  wireOf({ contentType = '', body }: Payload): Wire {
    const mayBeAnyXml = contentType.startsWith('text/xml');
    const { charset: usual } = this.options;
    if (contentType === this.ownCodec.contentType && !mayBeAnyXml && usual === undefined) return this.own;
    const mediaType = mediaTypeOf(contentType);
    const { format: builtIn, charset: named } = parseContentType(contentType);
    const charset = named ?? assumedCharset(body, usual);
    if (VAGUE_TYPES.has(mediaType)) return { format: this.own.format, charset };
    const format = registeredFormat(mediaType) ?? builtIn;
    if (format === undefined) {
      if (body.length === 0) return this.own;
      throw new RosettaError(
        'unsupported',
        `no format has the content type ${quote(mediaType)}; send ${this.ownCodec.contentType}`,
      );
    }
    const isXml = format === 'xml' || format === 'soap';
    if (named === undefined && charset !== undefined && !isXml && engineFor(format).isText)
      refuseAmbiguous(body, charset);
    if (format === 'soap') return { format, charset, soapVersion: '1.2' };
    if (format !== 'xml') return { format, charset };
    if (body.length === 0)
      return mayBeAnyXml && this.ownCodec.contentType.startsWith('text/xml') ? this.own : { format };
    const flavour = xmlFlavour(body, settingsFrom({ ...this.options, charset }), this.model);
    return { format: flavour, charset, soapVersion: '1.1' };
  }

  private codec(wire: Wire): Codec {
    const { format, charset = this.options.charset, soapVersion = this.options.soapVersion } = wire;
    if (wire === this.own) return this.ownCodec;
    const key = `${format} ${charset} ${soapVersion}`;
    let codec = this.codecs.get(key);
    if (!codec) {
      if (this.codecs.size === MAX_CODECS) this.codecs.clear();
      codec = payloadCodecFor(format, this.model, { ...this.options, charset, soapVersion });
      this.codecs.set(key, codec);
    }
    return codec;
  }
}

function registeredFormat(mediaType: string): Format | undefined {
  return formatNames()
    .slice(BUILT_IN_FORMATS.length)
    .find((format) => mediaTypeOf(codecFor(format, undefined).contentType) === mediaType);
}
