import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import type { XsdOptions } from '../xsd/index.js';
import { defineWsdl } from './define.js';
import { type BoundPort, Definitions } from './definitions.js';
import { attributeOf, childrenOf } from './nodes.js';
import { type Context, OperationReader } from './operations.js';
import { SchemaSet } from './schemas/schema-set.js';
import { type SourceOptions, Sources } from './sources.js';
import type { DescribedOperation, Wsdl } from './types.js';
import { type Later, Values } from './values.js';

export interface WsdlOptions extends SourceOptions, XsdOptions {
  /** The WSDL's port, as `port` or `service.port`. Default: the first SOAP port of each port type. */
  port?: string;
}

/** Loads a WSDL 1.1. Any further files are schemas or WSDLs that it needs. */
export async function loadWsdl(files: readonly string[], options: WsdlOptions = {}): Promise<Wsdl> {
  const sources = await Sources.read(files, options);
  const [{ file, xml }] = sources.definitions;
  const definitions = new Definitions(sources);
  const schemas = new SchemaSet(sources);
  const values = new Values(schemas);
  const { warnings } = schemas.salvage;
  const unusable = new Map<string, string>();
  const context: Context = {
    definitions,
    values,
    tolerate: (what, work) => attempt(work, (reason) => warnings.add(`${what}: ${reason}`)),
  };

  const ports = definitions.ports((warning) => warnings.add(warning));
  if (ports.length === 0) {
    const [reason = 'it has only other bindings, or none'] = warnings;
    throw new RosettaError('schema', `the WSDL has no SOAP binding: ${reason}`, { file });
  }
  const pending = new Map<string, Later<DescribedOperation> | undefined>();
  for (const port of choosePorts(ports, definitions, options.port, file)) {
    const demands = definitions.demandsOf(port.binding.xml);
    const earlier = new Set(pending.keys());
    for (const bound of childrenOf(port.binding.xml, 'operation')) {
      const own = attributeOf(bound, 'name') ?? '';
      const name = unusedName(earlier.has(own) ? `${port.port.name}.${own}` : own, pending);
      const read = (): Later<DescribedOperation> => new OperationReader(bound, port, context).read(name, demands);
      pending.set(
        name,
        attempt(read, (reason) => unusable.set(name, reason)),
      );
    }
  }

  values.compile(options.root);
  const operations = [...pending].flatMap(
    ([name, finish]) => (finish && attempt(finish, (reason) => unusable.set(name, reason))) ?? [],
  );
  return defineWsdl({
    targetNamespace: attributeOf(xml, 'targetNamespace') ?? '',
    documents: sources.documents,
    ports: ports.map(({ port }) => port),
    ...values.tables(),
    operations,
    unusable: Object.fromEntries(unusable),
    warnings: [...warnings],
  });
}

function attempt<Value>(work: () => Value, onFlaw: (reason: string) => void): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RosettaError)) throw error;
    onFlaw(error.reason);
    return undefined;
  }
}

/** WCF lists ports at `net.tcp:` and others list `jms:` ones, often first. An address may also be a placeholder. */
const mayBeOverHttp = ({ port: { address = '' } }: BoundPort): boolean =>
  !/^(?!https?:)[a-z][\w.+-]*:\D/i.test(address);

function choosePorts(
  ports: readonly BoundPort[],
  definitions: Definitions,
  wanted: string | undefined,
  file: string,
): BoundPort[] {
  if (wanted === undefined) {
    const portTypes = ports.map(
      ({ binding }) => definitions.find('portType', binding.xml, 'type') ?? attributeOf(binding.xml, 'type'),
    );
    return ports.filter((port, index) => {
      const rivals = ports.filter((_, other) => portTypes[other] === portTypes[index]);
      return port === (rivals.find(mayBeOverHttp) ?? rivals[0]);
    });
  }
  const chosen = ports.find(({ port }) => wanted === port.name || wanted === `${port.service}.${port.name}`);
  if (chosen) return [chosen];
  const names = ports.map(({ port }) => port.name).join(', ');
  throw new RosettaError('schema', `the WSDL has no SOAP port ${quote(wanted)}; use one of ${names}`, { file });
}

/** The second overload of `find` is `find_2`. */
function unusedName(wanted: string, taken: ReadonlyMap<string, unknown>): string {
  let name = wanted;
  for (let suffix = 2; taken.has(name); suffix++) name = `${wanted}_${suffix}`;
  return name;
}
