import { flag, type JsonSchema, milliseconds, name, type Properties, record } from './vocabulary.js';

const names = (description: string): JsonSchema => ({
  type: ['string', 'array'],
  items: name(),
  minLength: 1,
  minItems: 1,
  description: `${description}, as a list or with commas between them.`,
});

export interface BuiltInAttributes {
  readonly schema: JsonSchema;
  /** What the entries of its `operationList` name. Hops are services that each pass the message on to the next. */
  readonly steps?: 'operations' | 'services' | 'hops';
}

const process = (steps: BuiltInAttributes['steps'], properties: Properties): BuiltInAttributes => ({
  schema: record(properties, ['operationList']),
  steps,
});

const WITHIN_A_GROUP = process('operations', {
  operationList: names('The operations to run'),
  operationGroup: name("Their group. Default: this operation's own."),
});

const ACROSS_SERVICES = process('services', { operationList: names('Each SERVICE:OPERATION to call') });

export const BUILT_IN_ATTRIBUTES: Readonly<Record<string, BuiltInAttributes>> = {
  processList: WITHIN_A_GROUP,
  processChain: WITHIN_A_GROUP,
  serviceList: ACROSS_SERVICES,
  serviceChain: ACROSS_SERVICES,
  asyncChain: { ...ACROSS_SERVICES, steps: 'hops' },
  ingest: {
    schema: record(
      {
        directory: name('Where files are taken from.'),
        stagingArea: name('Where a file is while it is ingested.'),
        filenameOnly: flag("Gives the file's name and not its bytes."),
        deleteFile: flag('Deletes the file once its bytes have been read.'),
        archivePath: { type: 'string', description: 'Where a copy of each file is kept.' },
        fileFilterExtensions: { ...names('The endings of the files to take'), minLength: 0 },
        settleTime: milliseconds(0, 'How long a file must have been left alone'),
        dispatchTo: { type: 'string', description: 'The SERVICE:OPERATION that is called with each file.' },
        sendTo: { type: 'string', description: 'The SERVICE:OPERATION that each file is sent to.' },
      },
      ['directory', 'stagingArea'],
    ),
  },
};
