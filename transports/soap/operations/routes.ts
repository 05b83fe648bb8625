import { unescapeText } from '../../../rosetta/engines/xml/escapes.js';
import { RosettaError } from '../../../rosetta/error.js';
import { quote } from '../../../rosetta/fault.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { expandedName } from '../../../rosetta/xml/names.js';
import type { Signature, Signatures } from '../../contract.js';
import { isDescribed } from './described.js';
import { isSameName } from './operation.js';
import { actionOf, DEFAULT_NAMESPACE, requestName } from './wrapping.js';

/** Our dispatchers name the operation in this HTTP header, where nothing in its request sets it apart. */
export const OPERATION_HEADER = 'rt-operation';

interface Route {
  readonly signature: Signature;
  readonly actions: readonly string[];
  /** The elements of the header blocks that it declares. */
  readonly blocks: readonly XmlName[];
}

/** What a request says about its operation. */
export interface Clues {
  readonly element: XmlName | undefined;
  readonly action: string | undefined;
  readonly blocks: readonly XmlName[];
  /** The value of OPERATION_HEADER. */
  readonly hint: unknown;
}

const keyOf = (element: XmlName | undefined): string => (element ? expandedName(element.namespace, element.name) : '');

export const hintFor = ({ name }: Signature): string => encodeURIComponent(name);

/** Those that pass the test, or all if none does. */
function preferring(routes: readonly Route[], test: (route: Route) => boolean): readonly Route[] {
  const passing = routes.filter(test);
  return passing.length > 0 ? passing : routes;
}

/**
 * Finds a request's operation. The body element decides, as a gateway that has checked one thing must not see another
 * run. The action tells operations apart that share an element, and serves where the element is nobody's.
 */
export class Routes {
  private readonly routes: Route[] = [];
  private readonly byElement = new Map<string, Route[]>();
  private readonly fallback: Signature | undefined;

  /** Without a namespace, the wrapper of an operation that no WSDL describes may be in any. */
  constructor(signatures: readonly Signature[], namespace?: string, defaultOperation?: string) {
    this.fallback = signatures.find(({ name }) => name === defaultOperation);
    for (const signature of signatures) {
      if (!isDescribed(signature)) {
        const name = requestName(signature.name);
        const actions = [actionOf(namespace ?? DEFAULT_NAMESPACE, signature.name)];
        const key = namespace === undefined ? `*${name}` : expandedName(namespace, name);
        this.add(key, { signature, actions, blocks: [] });
      } else if (signature.binding.kind === 'soap') {
        const { input, soapAction } = signature.binding;
        const blocks = input.headers.map(({ element }) => element);
        this.add(keyOf(input.elements[0]), { signature, actions: [soapAction, input.action], blocks });
      }
    }
  }

  /** The operations whose element and SOAPAction are also another's. */
  twins(): Set<Signature> {
    const isTwinIn = (sharing: readonly Route[], route: Route): boolean =>
      sharing.some((other) => other !== route && other.actions[0] === route.actions[0]);
    const twins = [...this.byElement.values()].flatMap((sharing) => sharing.filter((each) => isTwinIn(sharing, each)));
    return new Set(twins.map(({ signature }) => signature));
  }

  find(clues: Clues, served: Signatures): Signature {
    const { element, action } = clues;
    const sharing = this.byElement.get(keyOf(element)) ?? this.byElement.get(`*${element?.name ?? ''}`);
    if (sharing?.length === 1) return sharing[0].signature;
    const named = (sharing ?? (action ? this.routes : [])).filter(({ actions }) => actions.includes(action ?? ''));
    const chosen = sharing ? amongTwins(named, clues, served) : named;
    if (chosen.length === 1) return chosen[0].signature;
    if (this.fallback && (!sharing || sharing.some(({ signature }) => signature === this.fallback)))
      return this.fallback;
    if (sharing) {
      const names = sharing.map(({ signature }) => signature.name).join(', ');
      throw new RosettaError(
        'not_found',
        `the action ${quote(action ?? '')} does not choose among the operations ${names}`,
      );
    }
    if (!element) throw new RosettaError('not_found', 'there is no operation for an empty Body');
    const where = element.namespace === DEFAULT_NAMESPACE ? '' : ` in the namespace ${quote(element.namespace)}`;
    throw new RosettaError('not_found', `there is no operation ${quote(unescapeText(element.name))}${where}`);
  }

  private add(key: string, route: Route): void {
    this.routes.push(route);
    this.byElement.set(key, [...(this.byElement.get(key) ?? []), route]);
  }
}

/** A WSDL may give several ports the same operation, or tell operations apart by their header blocks alone. */
function amongTwins(twins: readonly Route[], { hint, blocks }: Clues, served: Signatures): readonly Route[] {
  const isGiven = (declared: XmlName): boolean => blocks.some((block) => isSameName(block, declared));
  const hinted = preferring(twins, ({ signature }) => hintFor(signature) === hint);
  const complete = preferring(hinted, (route) => route.blocks.every(isGiven));
  const closest = preferring(complete, (route) => route.blocks.some(isGiven));
  return preferring(closest, ({ signature }) => served.has(signature.name));
}
