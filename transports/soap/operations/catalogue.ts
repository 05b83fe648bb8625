import type { SoapVersion } from '../../../rosetta/engines/soap/versions.js';
import type { Signature } from '../../contract.js';
import type { OpenValues } from '../message/open-values.js';
import { describedOperation, isDescribed } from './described.js';
import type { SoapOperation } from './operation.js';
import { type Wrapping, wrappedOperation } from './wrapped.js';

/** Keeps each operation that has been used, for each version. */
export class Catalogue {
  private readonly known = {
    '1.1': new WeakMap<Signature, SoapOperation>(),
    '1.2': new WeakMap<Signature, SoapOperation>(),
  };

  constructor(
    private readonly wrapping: Wrapping,
    private readonly values: OpenValues,
  ) {}

  operation(signature: Signature, version: SoapVersion): SoapOperation {
    const known = this.known[version.name];
    let operation = known.get(signature);
    if (!operation) {
      operation = isDescribed(signature)
        ? describedOperation(signature, version, this.values.settings)
        : wrappedOperation(signature, version, this.wrapping, this.values);
      known.set(signature, operation);
    }
    return operation;
  }
}
