import { expect } from 'vitest';

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
export const NAMESPACES = [
  XSI,
  'xmlns:xsd="http://www.w3.org/2001/XMLSchema"',
  'xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/"',
  'xmlns:apache="http://xml.apache.org/xml-soap"',
].join(' ');

export const textOf = (bytes) => Buffer.from(bytes).toString();

/** The markup without the XML declaration and the namespace declarations. */
export const markupOf = (bytes) => textOf(bytes).replace(/^<\?.*?\?>| xmlns:[\w-]+="[^"]*"/g, '');

export const errorLike = (code, reason, others = {}) =>
  expect.objectContaining({ name: 'RosettaError', code, reason: expect.stringContaining(reason), ...others });
