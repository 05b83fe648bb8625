import { RosettaError } from '../../rosetta/error.js';
import { describe } from '../../rosetta/fault.js';
import type { ChainStep } from '../services/chain.js';
import type { Attributes } from '../services/operation.js';

// elemenope.xml and environment variables give every attribute as text, so each reader takes that too.

function mistake(name: string, expected: string, found: unknown): RosettaError {
  const instead = found === undefined ? 'it is missing' : `found ${describe(found)}`;
  return new RosettaError('config', `the attribute ${name} must be ${expected}, but ${instead}`);
}

const isText = (value: unknown): value is string => typeof value === 'string' && value.trim() !== '';

export const isGiven = (attributes: Attributes, name: string): boolean => (attributes[name] ?? '') !== '';

export function textOf(attributes: Attributes, name: string): string {
  const value = attributes[name];
  if (!isText(value)) throw mistake(name, 'text', value);
  return value;
}

export function flagOf(attributes: Attributes, name: string): boolean {
  const value = attributes[name] ?? false;
  const spelled = typeof value === 'string' ? value.trim().toLowerCase() : value;
  if (spelled === true || spelled === 'true') return true;
  if (spelled === false || spelled === 'false') return false;
  throw mistake(name, 'true or false', value);
}

export function millisecondsOf(attributes: Attributes, name: string, fallback: number): number {
  const value = attributes[name] ?? fallback;
  const number = typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : value;
  if (typeof number === 'number' && Number.isFinite(number) && number >= 0) return number;
  throw mistake(name, 'a number of milliseconds', value);
}

export function listOf(attributes: Attributes, name: string): string[] {
  const value = attributes[name];
  const items: unknown = typeof value === 'string' ? value.split(',') : value;
  if (Array.isArray(items) && items.length > 0 && items.every(isText)) return items.map((item) => item.trim());
  throw mistake(name, 'an array or comma-separated text, with no empty entry', value);
}

/** Reads `service:operation`. Only the first colon divides, as an operation's name may have one. */
export function addressIn(entry: string, name: string): ChainStep {
  const colon = entry.indexOf(':');
  const [service, operation] = [entry.slice(0, colon).trim(), entry.slice(colon + 1).trim()];
  if (colon < 0 || service === '' || operation === '') throw mistake(name, 'written service:operation', entry);
  return [service, operation];
}
