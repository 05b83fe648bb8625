import type { ByteSource } from '../../../byte-queue.js';
import { asPublicError } from '../../../codec.js';
import type { RosettaError } from '../../../error.js';
import { formatPath } from '../../../fault.js';
import type { Model } from '../../../model/types.js';
import type { Settings } from '../../../options.js';
import { XmlFeed } from '../../../xml/feed.js';
import { documentBinding } from '../vocabulary/index.js';
import { Reading } from '../vocabulary/reading.js';
import { Descent, NO_ITEM } from './descent.js';
import type { Selection } from './selection.js';

/** A valid element, or else errors, which may be about any part of the document. */
export interface ScannedElement {
  readonly value?: unknown;
  readonly errors: readonly RosettaError[];
}

const NO_ERRORS: readonly RosettaError[] = [];

/** One pass over one streamed document. */
export class ElementScan {
  private descent: Descent | undefined;
  private reading: Reading | undefined;

  constructor(
    private readonly model: Model,
    private readonly selection: Selection,
    private readonly settings: Settings,
  ) {}

  get rest(): unknown {
    return this.descent?.rest;
  }

  get parent(): unknown {
    return this.descent?.parent;
  }

  get path(): string {
    return this.reading && this.parent ? formatPath(this.reading.place().path) : '';
  }

  /** With `allErrors`, it goes on after what is invalid. */
  async *scan(source: ByteSource): AsyncGenerator<ScannedElement> {
    let feed: XmlFeed | undefined;
    try {
      feed = await XmlFeed.open(source, this.settings);
      const reading = new Reading(feed.reader, this.settings);
      const descent = new Descent(documentBinding(this.model), this.selection, feed, reading);
      [this.reading, this.descent] = [reading, descent];
      try {
        await descent.start();
        while (descent.parent) {
          const value = await descent.step();
          const errors = errorsOf(reading);
          if (errors.length > 0) yield { errors };
          else if (value !== NO_ITEM) yield { value, errors };
        }
        reading.level = 0;
        reading.checkReferences();
        await feed.finish();
      } catch (error) {
        reading.giveUp(error);
      }
      const errors = errorsOf(reading);
      if (errors.length > 0) yield { errors };
    } catch (error) {
      throw asPublicError(error);
    } finally {
      await feed?.close();
    }
  }
}

const errorsOf = (reading: Reading): readonly RosettaError[] =>
  reading.takeFaults()?.map((fault) => fault.toError()) ?? NO_ERRORS;
