import { RosettaError } from '../../../rosetta/error.js';
import type { Model } from '../../../rosetta/model/types.js';
import { compileSimple } from '../../../rosetta/simple/compile.js';
import { assembleModel } from '../../xsd/binding/assemble.js';
import { buildComponents } from '../../xsd/components/build.js';
import { HOW_TO_SUPPLY } from '../../xsd/sources/documents.js';
import { checkSchema } from '../../xsd/syntax/check.js';
import { attributeOf, nameIn } from '../nodes.js';
import type { Located, Sources } from '../sources.js';
import { builtInSchemas } from './built-in.js';
import { Draft } from './draft.js';
import { mendedSchema } from './mend.js';
import { describeGlobal, Globals, REFERENCE_ATTRIBUTES, schemaOf, spaceReferredTo } from './references.js';
import { Salvage } from './salvage.js';

export const MESSAGE_NAMESPACE = 'urn:rosettatype:wsdl-messages';

/** The schemas of a WSDL, and the types of its messages. It compiles as much of them as is sound. */
export class SchemaSet {
  readonly salvage = new Salvage();
  private readonly schemas: Draft[];
  private readonly builtIn = builtInSchemas().map(mendedSchema);
  private readonly messages: Draft;
  private readonly globals: Globals;

  constructor(private readonly sources: Sources) {
    const [{ xml }] = sources.definitions;
    this.globals = new Globals(sources.definitions.map((each) => attributeOf(each.xml, 'targetNamespace') ?? ''));
    this.schemas = sources.schemas.map(mendedSchema);
    this.messages = new Draft('schema', MESSAGE_NAMESPACE, xml).set('targetNamespace', MESSAGE_NAMESPACE);
    for (const schema of [...this.schemas, ...this.builtIn]) {
      const isBuiltIn = this.builtIn.includes(schema);
      schema.children = schema.children.filter((node) => node.name === 'redefine' || this.globals.add(node, isBuiltIn));
    }
  }

  /** An empty complex type. No other has its name, which is therefore its key in the model. */
  addMessageType(wanted: string, { file, xml }: Located): Draft {
    const stem = `${wanted.replace(/[^\w]/g, '_').replace(/^\d/, '_$&')}`;
    let name = stem;
    for (let suffix = 2; this.globals.hasType(name); suffix++) name = `${stem}${suffix}`;
    const type = this.messages.append('complexType', { name }, xml, file);
    this.globals.add(type, false);
    return type;
  }

  compile(root: string | undefined): Model {
    this.resolveReferences();
    for (let isFirst = true; ; isFirst = false) {
      const schemas = [...this.schemas, ...this.builtIn, this.messages].filter(({ children }) => children.length > 0);
      try {
        const documents = schemas.map((schema) => ({ root: checkSchema(schema, schema.file), parts: [] }));
        return assembleModel(buildComponents({ documents, missing: new Map() }), root);
      } catch (error) {
        this.recover(error, schemas);
        if (isFirst) this.checkEach();
      }
    }
  }

  private resolveReferences(): void {
    const dangling: [Draft, string][] = [];
    const used = new Set<Draft>();
    const pending = [...this.schemas, this.messages].flatMap((schema) => schema.children);
    for (const definition of pending) {
      for (const node of definition.subtree()) {
        for (const global of this.resolve(node, dangling)) {
          this.salvage.noteUse(global, node);
          if (node.name === 'extension') orderChildren(node, global);
          if (this.globals.isBuiltIn(global) && !used.has(global)) pending.push(global);
          used.add(global);
        }
      }
    }
    for (const schema of this.builtIn) schema.children = schema.children.filter((global) => used.has(global));
    for (const [node, reason] of dangling) this.salvage.contain(node, reason);
  }

  /** Makes a node's references say exactly what they are taken to mean, and gives the definitions that they reach. */
  private resolve(node: Draft, dangling: [Draft, string][]): Draft[] {
    return REFERENCE_ATTRIBUTES.flatMap((attribute) => {
      const qnames = node.get(attribute)?.split(/\s+/) ?? [];
      const space = spaceReferredTo(node, attribute);
      const targets = qnames.map((qname) => this.globals.find(space, node, qname));
      const found = targets.filter((target) => target !== undefined);
      if (found.length < targets.length)
        dangling.push([node, this.notDefined(space, node, qnames[targets.indexOf(undefined)])]);
      else if (found.length > 0) node.refer(attribute, ...found.map(({ name }) => name));
      return found.flatMap(({ global }) => global ?? []);
    });
  }

  private notDefined(space: string, node: Draft, qname: string): string {
    const name = nameIn(node, qname);
    const missing = this.sources.missing.get(name.namespace);
    const reason = node.placed(`${describeGlobal(space, name)} is not defined`);
    return missing ? `${reason}, as ${missing}; ${HOW_TO_SUPPLY}` : reason;
  }

  private recover(error: unknown, schemas: readonly Draft[]): void {
    if (!(error instanceof RosettaError)) throw error;
    const faulty = schemas
      .filter(({ file }) => file === error.file)
      .flatMap((schema) => schema.children.flatMap((global) => global.subtree()))
      .find(({ position }) => position.line === error.line && position.column === error.column);
    if (!faulty) throw error;
    if (faulty.name === 'redefine') faulty.remove();
    else this.salvage.refused(faulty, error.reason);
  }

  /** A generator makes the same mistake in hundreds of places, and compiling all again for each would take minutes. */
  private checkEach(): void {
    for (const global of this.schemas.flatMap((schema) => schema.children)) {
      for (const pattern of global.subtree().filter(({ name }) => name === 'pattern')) this.checkPattern(pattern);
      const schema = schemaOf(global);
      const alone = Object.assign(new Draft('schema', schema.file, schema.origin), { children: [global] });
      try {
        checkSchema(alone, alone.file);
      } catch (error) {
        this.recover(error, [alone]);
      }
    }
  }

  private checkPattern(pattern: Draft): void {
    const source = pattern.attributes.find(({ name }) => name === 'value')?.value ?? '';
    const root = { kind: 'scalar', scalar: 'string', facets: { patterns: [{ dialect: 'xsd', source }] } } as const;
    try {
      compileSimple({ root, types: {} }, root);
    } catch (error) {
      if (!(error instanceof RosettaError)) throw error;
      this.salvage.refused(pattern, error.reason);
    }
  }
}

/** PHP's generators extend an xs:all, which XSD 1.0 allows only for a sequence. */
function orderChildren(extension: Draft, base: Draft): void {
  if (!extension.child('all', 'sequence', 'choice')?.child('element')) return;
  const baseBody = base.child('complexContent')?.child('extension', 'restriction') ?? base;
  for (const all of [extension.child('all'), baseBody.child('all')]) if (all) all.name = 'sequence';
}
