import { Fault } from '../../../../rosetta/fault.js';
import type { SimpleType } from '../../../../rosetta/model/resolve.js';
import type { Facets, Model, Pattern, ScalarType } from '../../../../rosetta/model/types.js';
import { compileSimple } from '../../../../rosetta/simple/compile.js';
import { isXmlText } from '../../../../rosetta/xml/names.js';
import { integerRange, isInteger } from '../../../ranges.js';
import { builtIn, type TypeUse, xs } from '../nodes.js';
import { matchesOnlyXml, xsdPattern } from '../patterns.js';
import { restricted, type SimpleContext, simpleType } from '../simple-types.js';

export interface LeafContext extends SimpleContext {
  omit(reason: string): void;
}

const matching = (value: string): TypeUse => restricted(builtIn('string'), [[xs('pattern', { value })]]);

/** No text is of this type, so an element of it can only be nil. */
export const NOTHING = restricted(builtIn('string'), [[xs('length', { value: 0 }), xs('pattern', { value: '.' })]]);

export const ESCAPED_TEXT = matching(String.raw`[\s\S]*_x[0-9A-F]{4}_[\s\S]*`);
export const DISTANT_INSTANT = matching(String.raw`(0000|[+\-][0-9]{6})-[0-9]{2}-[0-9]{2}T[0-9:.]{12}Z`);

const FINITE: Pattern = { dialect: 'xsd', source: '[^N]+' };
const WITH_OFFSET: Pattern = { dialect: 'xsd', source: String.raw`.+T[0-9:]+(\.[0-9]{1,3}0*)?(Z|[+\-].+)` };

/** Whether a string of this type can hold a character that XML lacks. */
export function mayNeedEscapes({ lexical, facets: { enumeration, patterns = [] } = {} }: ScalarType): boolean {
  if (enumeration) return !enumeration.every(isXmlText);
  return lexical === undefined && !patterns.some(matchesOnlyXml);
}

/** A simple type with those of its facets that XSD has. The others are reported. */
export function leafType(type: SimpleType, context: LeafContext): TypeUse {
  const facets = xsdFacets(type, context);
  return isEmpty({ ...type, facets }) ? NOTHING : simpleType({ ...type, facets }, context);
}

function xsdFacets(type: SimpleType, { model, omit }: LeafContext): Facets {
  const { enumeration, patterns = [], multipleOf, format, finite, uniqueItems, ...facets } = type.facets ?? {};
  const scalar = type.kind === 'scalar' ? type.scalar : undefined;
  if (enumeration) {
    const allowed = enumeration.filter((text) => isXmlText(text) && isValid(model, type, text));
    // xs:boolean takes no enumeration.
    if (scalar !== 'boolean' || allowed.length === 0) return { enumeration: allowed };
    return {
      patterns: [{ dialect: 'xsd', source: allowed.map((text) => (text === 'true' ? 'true|1' : 'false|0')).join('|') }],
    };
  }
  const kept = patterns.flatMap((pattern): Pattern[] => {
    const source = xsdPattern(pattern);
    if (source === undefined) omit(`the pattern /${pattern.source}/${pattern.flags ?? ''} has no exact XSD form`);
    return source === undefined ? [] : [{ dialect: 'xsd', source }];
  });
  if (finite && (scalar === 'float' || scalar === 'double')) kept.push(FINITE);
  if (scalar === 'instant') kept.push(WITH_OFFSET);
  if (format !== undefined) omit(`XSD cannot check the format ${format}`);
  if (uniqueItems) omit('XSD cannot say that the items are unique');
  const places = multipleOf !== undefined && type.kind === 'scalar' ? placesOf(type, multipleOf) : undefined;
  if (multipleOf !== undefined && places === undefined) omit(`XSD cannot say multipleOf ${multipleOf}`);
  const fractionDigits = Math.min(facets.fractionDigits ?? Infinity, places ?? Infinity);
  const isLimited = scalar === 'decimal' && fractionDigits < (facets.totalDigits ?? Infinity);
  return { ...facets, patterns: kept, fractionDigits: isLimited ? fractionDigits : undefined };
}

/** A step such as 0.01 only limits the digits after the point. */
function placesOf(type: ScalarType, step: string): number | undefined {
  if (step === '1' && (isInteger(type) || type.scalar === 'decimal')) return 0;
  return type.scalar === 'decimal' && /^0\.0*1$/.test(step) ? step.length - 2 : undefined;
}

function isValid(model: Model, type: SimpleType, text: string): boolean {
  try {
    compileSimple(model, type).parse(text);
    return true;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

/** XSD refuses a schema whose facets contradict each other. */
function isEmpty(type: SimpleType): boolean {
  const { enumeration, minLength = 0, maxLength = Infinity } = type.facets ?? {};
  if (enumeration?.length === 0 || minLength > maxLength) return true;
  if (type.kind !== 'scalar') return type.kind === 'union' && type.members.length === 0;
  const { min, max } = isInteger(type) ? integerRange(type) : {};
  return min !== undefined && max !== undefined && min > max;
}
