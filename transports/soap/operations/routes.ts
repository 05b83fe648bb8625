import { unescapeText } from '../../../rosetta/engines/xml/escapes.js';
import { RosettaError } from '../../../rosetta/error.js';
import { quote } from '../../../rosetta/fault.js';
import type { XmlName } from '../../../rosetta/model/xml-notes.js';
import { expandedName } from '../../../rosetta/xml/names.js';
import type { Signature } from '../../contract.js';
import { isDescribed } from './described.js';
import { actionOf, DEFAULT_NAMESPACE, requestName } from './wrapping.js';

interface Route {
  readonly signature: Signature;
  readonly actions: readonly string[];
}

const keyOf = (element: XmlName | undefined): string => (element ? expandedName(element.namespace, element.name) : '');

/**
 * Finds a request's operation. The body element decides, as a gateway that has checked one thing must not see another
 * run. The action tells operations apart that share an element, and serves where the element is nobody's.
 */
export class Routes {
  private readonly routes: Route[] = [];
  private readonly byElement = new Map<string, Route[]>();
  private readonly fallback: Signature | undefined;

  /** Without a namespace, the wrapper of an operation that no WSDL describes may be in any. */
  constructor(signatures: readonly Signature[], namespace: string | undefined, defaultOperation: string | undefined) {
    this.fallback = signatures.find(({ name }) => name === defaultOperation);
    for (const signature of signatures) {
      if (!isDescribed(signature)) {
        const name = requestName(signature.name);
        const actions = [actionOf(namespace ?? DEFAULT_NAMESPACE, signature.name)];
        this.add(namespace === undefined ? `*${name}` : expandedName(namespace, name), { signature, actions });
      } else if (signature.binding.kind === 'soap') {
        const { input, soapAction } = signature.binding;
        this.add(keyOf(input.elements[0]), { signature, actions: [soapAction, input.action] });
      }
    }
  }

  find(element: XmlName | undefined, action: string | undefined): Signature {
    const sharing = this.byElement.get(keyOf(element)) ?? this.byElement.get(`*${element?.name ?? ''}`);
    if (sharing?.length === 1) return sharing[0].signature;
    const named = action ? (sharing ?? this.routes).filter(({ actions }) => actions.includes(action)) : [];
    if (named.length === 1) return named[0].signature;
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
