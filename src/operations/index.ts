import type { OperationSource } from '../services/operation.js';
import { Ingest } from './ingest/ingest.js';
import { AsyncChain, ProcessChain, ProcessList, ServiceChain, ServiceList } from './processes.js';

/** The operations that a configuration can use by name. */
export const BUILT_IN_OPERATIONS: Readonly<Record<string, OperationSource>> = {
  processList: ProcessList,
  processChain: ProcessChain,
  serviceList: ServiceList,
  serviceChain: ServiceChain,
  asyncChain: AsyncChain,
  ingest: Ingest,
};
