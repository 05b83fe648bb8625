import { isEncodingNamespace } from '../../../rosetta/engines/xml/encoded/encodings.js';
import { getOwn } from '../../../rosetta/objects.js';
import type { DescribedOperation, Part, Root, WsdlDescription } from '../../wsdl/types.js';
import type { Generated } from '../generated.js';
import { checkName, modelLines, moduleText, ownKeys, parsedJson, typeLines, withCommas } from './module.js';
import { identifiersFor } from './names.js';
import { comment, objectType, propertyName, spaced } from './syntax.js';
import { TypePrinter } from './type-printer.js';

/** A module with the types of a WSDL's messages, and a constant `name` that stands for the WSDL itself. */
export function generateWsdlTypeScript(description: WsdlDescription, name: string): Generated {
  checkName(name);
  const [values, inputs] = [false, true].map((isInput) => declarations(description, name, isInput));
  const schema = (side: string): string =>
    `${side}: rt.Schema<${name}[Key]['${side}'], Input.${name}[Key]['${side}']>;`;
  const operations = objectType([`[Key in keyof ${name}]: ${objectType([schema('input'), schema('output')])};`]);
  const constant = `export const ${name} = rt.defineWsdl<${operations}>(\n${parsedJson(descriptionLines(description))},\n);`;
  const omissions = [
    ...Object.entries(description.unusable).map(([path, reason]) => ({ path, reason: `cannot be used: ${reason}` })),
    ...description.warnings.map((reason) => ({ path: name, reason })),
  ];
  return { text: moduleText(values, inputs, constant), omissions };
}

function declarations(description: WsdlDescription, name: string, isInput: boolean): string[] {
  const { model, encodedTypes, encoding, operations } = description;
  const identifiers = identifiersFor(ownKeys(model.types), [name]);
  const literal = new TypePrinter(model, identifiers, isInput);
  for (const root of operations.flatMap(rootsOf)) if (root.element) literal.print(root.type);
  const literalTypes = literal.mentionedDeclarations();

  // A type that is used both ways has two shapes, and the encoded one gets a suffix.
  const taken = [name, ...[...literal.mentioned].map((key) => identifiers.get(key) as string)];
  const keys = ownKeys(encodedTypes).filter(
    (key) => !isEncodingNamespace(getOwn(encoding.names, key)?.namespace ?? ''),
  );
  const encoded = new TypePrinter({ root: model.root, types: encodedTypes }, identifiersFor(keys, taken), isInput);
  const print = (root: Root): string => (root.element ? literal : encoded).print(root.type);
  const members = operations.map((operation) => operationMember(operation, print));
  const service = `/** The messages of each operation. */\nexport interface ${name} ${objectType(members)}`;
  return [service, ...literalTypes, ...encoded.mentionedDeclarations()];
}

const partsOf = ({ soap }: DescribedOperation): Record<string, readonly Part<Root>[]> => ({
  inputHeaders: soap.input.headers,
  outputHeaders: soap.output?.headers ?? [],
  faults: soap.faults,
});

function rootsOf(operation: DescribedOperation): Root[] {
  const parts = Object.values(partsOf(operation)).flat();
  return [operation.input, operation.output ?? [], parts.map(({ model }) => model)].flat();
}

function operationMember(operation: DescribedOperation, print: (root: Root) => string): string {
  const { name, description, input, output } = operation;
  const property = (key: string, type: string): string => `${propertyName(key)}:${spaced(type)};`;
  const groups = Object.entries(partsOf(operation))
    .filter(([, parts]) => parts.length > 0)
    .map(([group, parts]) => {
      const byName = new Map(parts.map((part) => [part.name, property(part.name, print(part.model))]));
      return property(group, objectType([...byName.values()], true));
    });
  const messages = [property('input', print(input)), property('output', output ? print(output) : 'void'), ...groups];
  return comment(description) + property(name, objectType(messages, true));
}

function descriptionLines({ model, encodedTypes, operations, documents, ...rest }: WsdlDescription): string[] {
  const each = (items: readonly object[]): string[] => withCommas(items.map((item) => JSON.stringify(item)));
  return [
    `${JSON.stringify(rest).slice(0, -1)},"operations":[`,
    ...each(operations),
    '],"model":',
    ...modelLines(model),
    ',"encodedTypes":{',
    ...typeLines(encodedTypes),
    '},"documents":[',
    ...each(documents),
    ']}',
  ];
}
