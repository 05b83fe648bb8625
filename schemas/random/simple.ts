import { Fault } from '../../rosetta/fault.js';
import { resolve, type SimpleType } from '../../rosetta/model/resolve.js';
import type { Model, ScalarType, TypeNode } from '../../rosetta/model/types.js';
import { compileSimple } from '../../rosetta/simple/compile.js';
import { isXmlText } from '../../rosetta/xml/names.js';
import { type Dice, times } from './dice.js';
import { exactNumberText, floatText } from './numbers.js';
import { PatternTexts } from './patterns.js';
import { nameText, randomBytes, stringText } from './strings.js';
import { temporalText, wellKnownText } from './temporals.js';

const TRIES = 200;
/** A list or a union tries again by itself, and the tries of nested types multiply. */
const TRIES_OF_A_PART = 12;

/** Makes values of simple types by guessing at a text until the type's own codec reads one. */
export class SimpleValues {
  readonly #patterns: PatternTexts;

  constructor(
    private readonly model: Model,
    private readonly dice: Dice,
  ) {
    this.#patterns = new PatternTexts(dice);
  }

  /** Undefined when no guess was right. */
  value(type: TypeNode, ids: Identifiers): unknown {
    const text = this.#text(type, ids, TRIES);
    if (text === undefined) return undefined;
    const codec = compileSimple(this.model, type);
    const value = codec.parse(text);
    codec.identifiers?.(value, (kind, name) => {
      if (kind === 'ID') ids.declared.push(name);
      else if (!ids.declared.includes(name)) ids.promised.push(name);
    });
    return value;
  }

  #text(node: TypeNode, ids: Identifiers, tries: number): string | undefined {
    const type = resolve(this.model, node) as SimpleType;
    const codec = compileSimple(this.model, type);
    for (let attempt = 0; attempt < tries; attempt++) {
      const text = this.#guess(type, ids);
      if (text === undefined || (this.model.xml && !isXmlText(text))) continue;
      try {
        codec.format(codec.accept(codec.parse(text), true));
        return text;
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
      }
    }
    return undefined;
  }

  #guess(type: SimpleType, ids: Identifiers): string | undefined {
    const { dice } = this;
    const { facets = {} } = type;
    if (facets.enumeration) return dice.pick(facets.enumeration);
    if (facets.patterns?.length && dice.chance(0.8)) return this.#patterns.text(dice.pick(facets.patterns), facets);
    if (type.kind === 'scalar') return this.#guessScalar(type, ids);
    if (type.kind === 'union') {
      return type.members.length === 0 ? undefined : this.#text(dice.pick(type.members), ids, TRIES_OF_A_PART);
    }
    const word = (): string => this.#text(type.item, ids, TRIES_OF_A_PART)?.replace(/\s/g, '') ?? '';
    return times(dice.length(facets, 3), word).join(' ');
  }

  #guessScalar(type: ScalarType, { declared, promised }: Identifiers): string {
    const { dice } = this;
    const { scalar, lexical, facets = {} } = type;
    const form = type.protoForm?.form;
    if (form === 'timestamp' || form === 'duration') return wellKnownText(dice, form);
    switch (scalar) {
      case 'string':
        if (lexical === 'ID') return promised.pop() ?? nameText(dice, { minLength: 4, ...facets });
        if (lexical === 'IDREF' && declared.length > 0) return dice.pick(declared);
        if (lexical === 'IDREF' && promised.length > 0) return promised[0];
        return stringText(dice, type, this.model.xml !== undefined);
      case 'boolean':
        return dice.pick(['true', 'false']);
      case 'int':
      case 'bigint':
      case 'decimal':
        return exactNumberText(dice, type);
      case 'float':
      case 'double':
        return floatText(dice, type);
      case 'bytes':
        return randomBytes(dice, facets).toString(lexical === 'hex' ? 'hex' : 'base64');
      case 'qname':
        return dice.pick(['', '{urn:example:names}', '{https://example.com/ns?a&b}']) + nameText(dice);
      default:
        return temporalText(dice, scalar, facets);
    }
  }
}

/** The IDs of one document. */
export interface Identifiers {
  readonly declared: string[];
  /** Referred to before any ID was made, and to be used for the next ones. */
  readonly promised: string[];
}
