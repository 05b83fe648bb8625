import { getOwn } from '../../../rosetta/objects.js';
import type { Findings } from '../findings.js';
import type { Place, Written } from './origin.js';

// An escape, a reference, or the start of something that was meant as one.
const REFERENCE = /\$\$\{|\$\{([A-Za-z_][\w.-]*)(?::-([^{}]*))?\}|\$\{/g;
const SYNTAX = `expected \${NAME} or \${NAME:-default}; write $\${ for the characters themselves`;

/** Fills in environment variables. It works on one parsed string, so that no value can add keys or items. */
export function withVariables(template: string, place: Place, findings: Findings): Written<string> {
  const variables: string[] = [];
  let isBroken = false;
  const fail = (reason: string): string => {
    findings.mistake(reason, place);
    isBroken = true;
    return '';
  };
  const value = template.replace(REFERENCE, (match, name?: string, fallback?: string) => {
    if (name === undefined) return match.startsWith('$$') ? match.slice(1) : fail(SYNTAX);
    variables.push(name);
    const set = getOwn(process.env, name);
    if (fallback !== undefined) return set || fallback;
    return set ?? fail(`the environment variable ${name} is not set`);
  });
  return { value, origin: variables.length > 0 || isBroken ? { place, text: value, variables, isBroken } : { place } };
}
