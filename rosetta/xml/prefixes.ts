import { Fault, quote, unsupported } from '../fault.js';
import { getOwn } from '../objects.js';
import { internNamespace } from './name-table.js';
import { isNCName, isXmlText, XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from './names.js';
import { bindingProblem, NamespaceScope } from './namespace-scope.js';
import { notXmlText } from './output.js';

type PrefixTable = Readonly<Record<string, string>>;

const CUSTOMARY: PrefixTable = { [XSI_NAMESPACE]: 'xsi', [XSD_NAMESPACE]: 'xsd' };

/** A writer's scope, which also chooses prefixes. */
export class Prefixes {
  readonly scope = new NamespaceScope();
  /** By namespace: a prefix, never the empty one, that is or once was bound to it. */
  private readonly used = new Map<string, string>();
  /** By namespace. */
  private readonly suggestions: PrefixTable[] = [];
  private madeUp = 0;

  /** `preferred` is the user's option, from prefix to namespace. */
  constructor(private readonly preferred: PrefixTable = {}) {
    for (const [prefix, namespace] of Object.entries(preferred)) {
      const problem =
        prefix === '' || isNCName(prefix) ? bindingProblem(prefix, namespace) : `${quote(prefix)} cannot be a prefix`;
      if (problem !== undefined) throw new Fault('config', `option prefixes: ${problem}`);
    }
  }

  suggest(byNamespace: PrefixTable): void {
    if (!this.suggestions.includes(byNamespace)) this.suggestions.push(byNamespace);
  }

  /** A prefix other than the empty one that stands for the namespace here. */
  inScope(namespace: string): string | undefined {
    const prefix = this.used.get(namespace);
    if (prefix !== undefined && this.scope.resolve(prefix) === namespace) return prefix;
    return namespace === XML_NAMESPACE ? 'xml' : undefined;
  }

  bind(prefix: string, namespace: string, depth: number): void {
    const problem = bindingProblem(prefix, namespace);
    if (problem !== undefined) throw unsupported(problem);
    if (!isXmlText(namespace)) throw notXmlText(namespace);
    if (prefix !== '' && this.inScope(namespace) === undefined) this.used.set(namespace, prefix);
    // Every element's namespace is compared with it, which is then a comparison of pointers.
    this.scope.bind(prefix, internNamespace(namespace), depth);
  }

  /** Finds a prefix for a namespace, or else declares one that hides no other. */
  obtain(namespace: string, depth: number, { allowDefault }: { allowDefault: boolean }): string {
    const existing = this.inScope(namespace);
    if (existing !== undefined) return existing;
    const isUsable = (prefix: string | undefined): boolean =>
      prefix !== undefined &&
      (prefix === '' ? allowDefault : this.scope.resolve(prefix) === undefined) &&
      (getOwn(this.preferred, prefix) ?? namespace) === namespace;

    let prefix = this.candidates(namespace).find(isUsable);
    while (prefix === undefined || !isUsable(prefix)) prefix = `ns${++this.madeUp}`;
    this.bind(prefix, namespace, depth);
    return prefix;
  }

  private candidates(namespace: string): (string | undefined)[] {
    const candidates: (string | undefined)[] = Object.keys(this.preferred).filter(
      (prefix) => this.preferred[prefix] === namespace,
    );
    for (const table of this.suggestions) candidates.push(getOwn(table, namespace));
    candidates.push(getOwn(CUSTOMARY, namespace), this.used.get(namespace));
    return candidates;
  }
}
