import { quote } from '../fault.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from './names.js';

/** One declaration. It never changes, so the innermost one stands for the whole scope at some moment. */
export interface Binding {
  readonly prefix: string;
  readonly namespace: string;
  /** Of the element that declares it. */
  readonly depth: number;
  /** How many are in the chain that ends here. */
  readonly count: number;
  readonly previous: Binding | undefined;
  /** The binding of the same prefix that this one hides. */
  readonly hidden: Binding | undefined;
}

const OUTERMOST: Binding = { prefix: '', namespace: '', depth: 0, count: 0, previous: undefined, hidden: undefined };

/** Entries are quicker to blank than to delete, but a long stream could bring new prefixes without end. */
const MOST_KEPT = 256;

/** Why the rules of namespaces forbid a declaration, if they do. */
export function bindingProblem(prefix: string, namespace: string): string | undefined {
  if (prefix === 'xmlns' || namespace === XMLNS_NAMESPACE) return 'the prefix "xmlns" and its namespace are reserved';
  if ((prefix === 'xml') !== (namespace === XML_NAMESPACE)) {
    return `the prefix "xml" and the namespace ${XML_NAMESPACE} belong only to each other`;
  }
  return prefix !== '' && namespace === '' ? `the prefix ${quote(prefix)} needs a namespace` : undefined;
}

/** The prefixes in force, each found in constant time. */
export class NamespaceScope {
  innermost = OUTERMOST;
  private defaultBinding = OUTERMOST;
  private readonly prefixed = new Map<string, Binding | undefined>();

  resolve(prefix: string): string | undefined {
    if (prefix === '') return this.defaultBinding.namespace;
    return this.prefixed.get(prefix)?.namespace ?? (prefix === 'xml' ? XML_NAMESPACE : undefined);
  }

  bindingOf(prefix: string): Binding | undefined {
    return prefix === '' ? this.defaultBinding : this.prefixed.get(prefix);
  }

  bind(prefix: string, namespace: string, depth: number): void {
    const previous = this.innermost;
    this.push({ prefix, namespace, depth, count: previous.count + 1, previous, hidden: this.bindingOf(prefix) });
  }

  /** Drops the declarations of the elements below this depth. */
  leaveTo(depth: number): void {
    while (this.innermost.depth > depth) this.pop();
  }

  /** What the innermost element, which is at this depth, declares. */
  declaredAt(depth: number): Binding[] {
    const bindings: Binding[] = [];
    for (let binding = this.innermost; binding.previous && binding.depth === depth; binding = binding.previous) {
      if (this.bindingOf(binding.prefix) === binding) bindings.push(binding);
    }
    return bindings.reverse();
  }

  /** Goes back to the scope in which this binding was the innermost. */
  restore(target: Binding): void {
    const missing: Binding[] = [];
    for (let wanted = target; wanted !== this.innermost; ) {
      if (this.innermost.count >= wanted.count) this.pop();
      else {
        missing.push(wanted);
        wanted = wanted.previous ?? OUTERMOST;
      }
    }
    for (const binding of missing.reverse()) this.push(binding);
  }

  private push(binding: Binding): void {
    this.innermost = binding;
    this.set(binding.prefix, binding);
  }

  private pop(): void {
    const { prefix, previous, hidden } = this.innermost;
    this.innermost = previous ?? OUTERMOST;
    this.set(prefix, hidden);
  }

  private set(prefix: string, binding: Binding | undefined): void {
    if (prefix === '') this.defaultBinding = binding ?? OUTERMOST;
    else if (binding || this.prefixed.size <= MOST_KEPT) this.prefixed.set(prefix, binding);
    else this.prefixed.delete(prefix);
  }
}
