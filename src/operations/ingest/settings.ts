import { RosettaError } from '../../../rosetta/error.js';
import type { ChainStep } from '../../services/chain.js';
import type { Attributes } from '../../services/operation.js';
import { addressIn, flagOf, isGiven, listOf, millisecondsOf, textOf } from '../attributes.js';

/** Where ingest hands its files. */
export interface Recipient {
  readonly method: 'dispatch' | 'send';
  readonly address: ChainStep;
}

export interface IngestSettings {
  readonly directory: string;
  readonly stagingArea: string;
  readonly archivePath: string | undefined;
  readonly filenameOnly: boolean;
  readonly deleteFile: boolean;
  /** In lower case. With none, every file is taken. */
  readonly endings: readonly string[];
  readonly settleTime: number;
  readonly recipient: Recipient | undefined;
}

const DEFAULT_SETTLE_TIME = 1000;

export function ingestSettings(attributes: Attributes): IngestSettings {
  const endings = isGiven(attributes, 'fileFilterExtensions') ? listOf(attributes, 'fileFilterExtensions') : [];
  return {
    directory: textOf(attributes, 'directory'),
    stagingArea: textOf(attributes, 'stagingArea'),
    archivePath: isGiven(attributes, 'archivePath') ? textOf(attributes, 'archivePath') : undefined,
    filenameOnly: flagOf(attributes, 'filenameOnly'),
    deleteFile: flagOf(attributes, 'deleteFile'),
    endings: endings.map((ending) => ending.toLowerCase()),
    settleTime: millisecondsOf(attributes, 'settleTime', DEFAULT_SETTLE_TIME),
    recipient: recipientOf(attributes),
  };
}

function recipientOf(attributes: Attributes): Recipient | undefined {
  const [method, other] = (['dispatch', 'send'] as const).filter((each) => isGiven(attributes, `${each}To`));
  if (other) throw new RosettaError('config', 'give the attribute dispatchTo or sendTo, not both');
  return method && { method, address: addressIn(textOf(attributes, `${method}To`), `${method}To`) };
}
