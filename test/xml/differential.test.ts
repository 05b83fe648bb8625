import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fault } from '../../rosetta/fault.js';
import { contentOf } from './content.js';
import { damaged, wellFormed } from './documents.js';
import { readWithLibxml2 } from './libxml2.js';

/** Checks that libxml2 makes and that no well-formedness or namespace constraint asks for. */
const ONLY_LIBXML2 = /is not a valid URI|Fragment not allowed/;
/** Namespace constraints that libxml2 does not apply to the names in a DTD. */
const ONLY_OURS = /must be "name" or "prefix:name"|cannot have a colon/;

function read(bytes) {
  try {
    return { content: contentOf(bytes) };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { fault: error };
  }
}

test('generated documents read as libxml2 reads them', () => {
  const property = fc.property(wellFormed, (text) => {
    const { content } = readWithLibxml2(Buffer.from(text));
    expect(contentOf(text)).toEqual(content);
    expect(contentOf(Buffer.from(text, 'utf16le'))).toEqual(content);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('damaged documents get the verdict, and the content, that libxml2 gives them', () => {
  const agreed = { accepted: 0, refused: 0 };
  const property = fc.property(damaged, (bytes) => {
    const ours = read(bytes);
    const theirs = readWithLibxml2(bytes);
    if (ours.fault) expect(ours.fault.position).toBeDefined();
    if (ours.fault && theirs.errors) agreed.refused++;
    else if (ours.fault) {
      expect(ours.fault.reason).toMatch(ONLY_OURS);
      expect(bytes.includes('<!DOCTYPE')).toBe(true);
    } else if (theirs.errors) expect(theirs.errors.filter((message) => !ONLY_LIBXML2.test(message))).toEqual([]);
    else {
      expect(ours.content).toEqual(theirs.content);
      agreed.accepted++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
  expect(agreed.accepted).toBeGreaterThan(400);
  expect(agreed.refused).toBeGreaterThan(4000);
});
