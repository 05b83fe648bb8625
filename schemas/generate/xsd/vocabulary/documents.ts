import type { XmlVocabulary } from '../../../../rosetta/model/xml-notes.js';
import { entryOf } from '../../../xsd/collections.js';
import type { Omission } from '../../generated.js';
import { Names } from '../names.js';
import { type XsdNode, xs } from '../nodes.js';

/** The global definitions of each namespace. */
export class Documents {
  readonly omissions: Omission[] = [];
  readonly names: Names;
  private readonly definitions = new Map<string, XsdNode[]>();
  private readonly groups = new Map<unknown, XsdNode>();

  constructor({ namedTypes }: XmlVocabulary) {
    this.names = new Names(Object.values(namedTypes).map(({ name }) => name));
  }

  add(namespace: string, definition?: XsdNode): void {
    const definitions = entryOf(this.definitions, namespace, () => []);
    if (definition) definitions.push(definition);
  }

  /**
   * A reference to a group that holds one declaration, which is written once for each `subject`. Only so can a type
   * have a local declaration, or a `##other`, of another namespace than its own.
   */
  group(
    kind: 'group' | 'attributeGroup',
    subject: unknown,
    namespace: string,
    hint: string,
    declare: () => XsdNode,
  ): XsdNode {
    const known = this.groups.get(subject);
    if (known) return known;
    const name = this.names.claim(`${hint}.group`);
    const reference = xs(kind, { ref: { namespace, name } });
    this.groups.set(subject, reference);
    this.add(namespace, xs(kind, { name }, kind === 'group' ? xs('sequence', {}, declare()) : declare()));
    return reference;
  }

  /** In the order in which the namespaces were first added to. */
  schemas(): XsdNode[] {
    return [...this.definitions].map(([namespace, definitions]) =>
      xs('schema', namespace ? { targetNamespace: namespace, elementFormDefault: 'qualified' } : {}, definitions),
    );
  }
}
