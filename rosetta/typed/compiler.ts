import { expected } from '../fault.js';
import { ANY_ELEMENT, XML_CONTENT } from '../model/generic-xml.js';
import { isSimple, resolve, type SimpleType } from '../model/resolve.js';
import type { Model, ResolvedType, TypeNode } from '../model/types.js';
import { compileSimple } from '../simple/compile.js';
import { compileList, compileMap, compileTuple } from './collections.js';
import { compileChoice, compileDerived, compileRecord } from './records.js';
import type { Direction, Step, StepCompiler } from './walk.js';
import { withXmlRules } from './xml-rules.js';

/** Compiles each type once. A record compiles a field when it first meets it, so unused types cost nothing. */
export class Compiler implements StepCompiler {
  private readonly steps = new Map<ResolvedType, Step>();
  readonly checker: StepCompiler;

  constructor(
    readonly model: Model,
    readonly direction: Direction,
    checker?: StepCompiler,
  ) {
    this.checker = checker ?? this;
  }

  step(node: TypeNode): Step {
    const type = resolve(this.model, node);
    const known = this.steps.get(type);
    if (known) return known;
    // A type that contains itself is given this forwarder while it is being compiled.
    this.steps.set(type, (input, walk) => step(input, walk));
    let step: Step;
    try {
      step = isSimple(type) ? this.simple(type) : this.structure(type);
    } finally {
      this.steps.delete(type);
    }
    if (needsDocumentCheck(this.model, type)) step = flaggingDocumentCheck(step);
    this.steps.set(type, step);
    return step;
  }

  private simple(type: SimpleType): Step {
    const codec = compileSimple(this.model, type);
    const { way } = this.direction;
    let step: Step;
    if (type.kind === 'scalar') step = this.direction.scalar(type);
    else if (way === 'check') step = (input, walk) => codec.accept(input, walk.exact);
    else {
      // The facets of an XSD list or union are about its text, which only the simple codec knows.
      const parts = this.structure({ ...type, facets: undefined });
      step =
        way === 'write'
          ? (input, walk) => parts(codec.accept(input), walk)
          : (input, walk) => codec.accept(parts(input, walk), true);
    }
    if (this.model.xml) step = withXmlRules(step, type, way);
    return codec.identifiers ? flaggingDocumentCheck(step) : step;
  }

  private structure(type: ResolvedType): Step {
    const { direction } = this;
    switch (type.kind) {
      case 'scalar':
        return this.step(type);
      case 'any':
        return direction.any;
      case 'null':
        return (input, walk) => {
          if (!direction.isNull(input)) throw expected('null', input);
          return direction.null(walk);
        };
      case 'nullable': {
        const inner = this.step(type.type);
        return (input, walk) => (direction.isNull(input) ? direction.null(walk) : inner(input, walk));
      }
      case 'list':
        return compileList(type, this);
      case 'tuple':
        return compileTuple(type, this);
      case 'map':
        return compileMap(type, this);
      case 'record':
        return compileRecord(type, this);
      case 'choice':
        return compileChoice(type, this);
      case 'derived':
        return compileDerived(type, this);
      case 'union':
        return direction.union(type, this);
    }
  }
}

export const needsDocumentCheck = ({ types }: Model, type: ResolvedType): boolean =>
  type === types[ANY_ELEMENT] || type === types[XML_CONTENT];

function flaggingDocumentCheck(step: Step): Step {
  return (input, walk) => {
    walk.needsDocumentCheck = true;
    return step(input, walk);
  };
}
