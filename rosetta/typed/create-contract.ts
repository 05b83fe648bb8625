import { watchingSize } from '../expansion.js';
import type { PathLocator } from '../fault.js';
import type { Model } from '../model/types.js';
import type { Settings } from '../options.js';
import { intolerant } from '../shortcut/shortcut.js';
import { Compiler } from './compiler.js';
import type { Contract } from './contract.js';
import { checkerOf, reading, writing } from './directions.js';
import { jsonRulesCheck } from './json-rules/index.js';
import { MemberSearch } from './unions.js';
import { type StepCompiler, Walk } from './walk.js';
import { checkWireDepth } from './wire-depth.js';
import { hasDocumentRules } from './xml-rules.js';

/** Checks the rules of an XSD that span a document. It is given accepted values. */
export type DocumentCheck = (value: unknown) => void;

export function createContract(model: Model, settings: Settings, checkDocument: DocumentCheck): Contract {
  const checker = checkerOf(model);
  const rootHasRules = model.xml?.root !== undefined && hasDocumentRules(model.xml.root);
  const checkRules = jsonRulesCheck(model, settings);
  const strict = intolerant(settings);

  function checkWhole(value: unknown, walk: Walk, isAccepted: boolean): void {
    const check = walk.needsDocumentCheck || rootHasRules ? checkDocument : checkRules;
    check?.(isAccepted ? value : checker.step(model.root)(value, new Walk(settings, false)));
  }

  function pass(compiler: StepCompiler, isDecoding: boolean): (input: unknown, locate?: PathLocator) => unknown {
    const step = compiler.step(model.root);
    const isWriting = compiler.direction.way === 'write';
    return (input, locate) => {
      const walk = new Walk(settings, isDecoding);
      const output = isDecoding ? step(input, walk) : watchingSize(input, settings, () => step(input, walk));
      if (walk.mayBeDeeper) checkWireDepth(output, settings.limits);
      checkWhole(isWriting ? input : output, walk, !isWriting);
      walk.unknown?.report(output, locate);
      return output;
    };
  }

  return {
    model,
    accept: pass(checker, false),
    verify: pass(checker, true),
    memberOf(union) {
      const members = new MemberSearch(union, checker);
      return (value) => {
        const walk = new Walk(settings, false);
        const candidates = members.candidates(value, walk);
        return candidates.length === 1 ? candidates[0] : members.match(value, walk).index;
      };
    },
    tree(mapping) {
      const reader = new Compiler(model, reading(model, mapping, settings), checker);
      const writer = new Compiler(model, writing(model, mapping, settings, reader), checker);
      return { write: pass(writer, false), read: pass(reader, true), writer, reader };
    },
    writing(value, write) {
      const walk = new Walk(settings, false);
      watchingSize(value, settings, () => write(walk));
      checkWhole(value, walk, false);
    },
    reading(read) {
      const walk = new Walk(strict, true);
      const value = read(walk);
      checkWhole(value, walk, true);
      walk.unknown?.report(value);
      return value;
    },
  };
}
