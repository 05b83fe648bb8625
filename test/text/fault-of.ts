import { Fault } from '../../rosetta/fault.js';

/** The fault that the work throws, as the error that a user would see. */
export function faultOf(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof Fault) return error.toError();
    throw error;
  }
  throw new Error('expected a fault');
}
