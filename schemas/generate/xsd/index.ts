import { rootName } from '../../../rosetta/engines/xml/natural/layout.js';
import { RosettaError } from '../../../rosetta/error.js';
import type { Model } from '../../../rosetta/model/types.js';
import type { Generated } from '../generated.js';
import { naturalSchema } from './natural/index.js';
import { namespacesIn, schemaText, type XsdNode, xs } from './nodes.js';
import { vocabularySchemas } from './vocabulary/index.js';

export interface XsdOptions {
  /** The name of the main document's file, without a folder. Documents for other namespaces are named after it. */
  readonly fileName?: string;
  /** Leaves out what only RosettaType reads: escaped strings, and Dates outside the years 1 to 9999. */
  readonly plain?: boolean;
}

export interface GeneratedXsd extends Generated {
  /** The documents that belong beside the main one, by file name. */
  readonly companions: ReadonlyMap<string, string>;
}

const REFERENCES = new Set(['type', 'base', 'ref', 'itemType', 'memberTypes', 'refer']);

const targetOf = (schema: XsdNode): string => String(schema.attributes.targetNamespace ?? '');

/** The XSD for the XML that our codec writes. */
export function generateXsd(model: Model, { fileName, plain }: XsdOptions = {}): GeneratedXsd {
  if (model.xml) {
    const { schemas, omissions } = vocabularySchemas(model, model.xml);
    if (schemas.length > 1 && fileName === undefined) {
      const reason = `the schema has ${schemas.length} namespaces, and XSD needs a file for each`;
      throw new RosettaError('config', `${reason}; give -o, and the others are written beside that file`);
    }
    return { ...linked(schemas, fileName, model.xml.prefixes), omissions };
  }
  const path = rootName(model);
  const { schema, imported, omissions } = naturalSchema([{ name: path, model }], { plain });
  const reason = 'arrays and objects in values of type any need two more schemas; give -o to have them written';
  const isIncomplete = imported.length > 0 && fileName === undefined;
  return {
    ...linked([schema, ...imported], fileName),
    omissions: isIncomplete ? [...omissions, { path, reason }] : omissions,
  };
}

/** Gives each schema its imports. The first imports all, so that it is the only one that a validator must be given. */
function linked(
  schemas: readonly XsdNode[],
  fileName: string | undefined,
  prefixes?: Readonly<Record<string, string>>,
): Omit<GeneratedXsd, 'omissions'> {
  const files = schemas.map((_, index) =>
    index === 0 ? fileName : fileName?.replace(/(\.xsd)?$/i, `.${index + 1}.xsd`),
  );
  const [text, ...others] = schemas.map((schema, index) => {
    const used = namespacesIn(schema, (attribute) => REFERENCES.has(attribute));
    const imports = schemas.map((other, at) => {
      if (other === schema || (index > 0 && !used.has(targetOf(other)))) return undefined;
      const file = files[at];
      return xs('import', {
        namespace: targetOf(other) || undefined,
        schemaLocation: file && encodeURIComponent(file),
      });
    });
    return schemaText(xs('schema', schema.attributes, imports, schema.children), prefixes);
  });
  return {
    text,
    companions: new Map(
      fileName === undefined ? [] : others.map((other, index) => [files[index + 1] as string, other]),
    ),
  };
}
