import { RosettaError } from '../../rosetta/error.js';
import { quote } from '../../rosetta/fault.js';
import type { Generated } from '../../schemas/generate/generated.js';
import { withoutSecrets } from '../../transports/errors.js';
import { isDescribed } from '../../transports/soap/operations/described.js';
import type { SoapConnectorSettings } from '../../transports/soap/settings.js';
import { generateWsdl } from '../../transports/soap/wsdl/generate.js';
import type { Plan } from '../services/plan.js';
import { signaturesOf } from '../services/signatures.js';

/** The WSDL of a configuration's `soap` service. `name`, as SERVICE or GROUP.SERVICE, chooses among several. */
export function describeAsWsdl(plan: Plan, name: string | undefined): Generated {
  const all = plan.groups.flatMap((group) =>
    group.services
      .filter(({ transportName }) => transportName === 'soap')
      .map((service) => ({
        group,
        service,
        title: plan.groups.length > 1 ? `${group.name}.${service.name}` : service.name,
      })),
  );
  if (all.length === 0) throw new RosettaError('config', 'the configuration has no soap service');
  const served = all.filter(({ service }) => service.brokers.length > 0);
  const usual = served.length > 0 ? served : all;
  const chosen = name === undefined ? usual : all.filter(({ service, title }) => [service.name, title].includes(name));
  if (chosen.length !== 1) {
    const titles = all.map(({ title }) => title).join(', ');
    throw new RosettaError('config', `choose a soap service with --name; there are ${titles}`);
  }
  const [{ group, service, title }] = chosen;
  const signatures = [...signaturesOf(group, service).values()];
  if (signatures.length === 0) throw new RosettaError('config', `the service ${quote(title)} has no operations`);
  if (signatures.some(isDescribed)) {
    throw new RosettaError('config', `the service ${quote(title)} has a WSDL already, as its contract`);
  }
  const { url = 'http://localhost/', namespace } = service.connector as SoapConnectorSettings;
  return generateWsdl(signatures, { name: service.name, namespace, address: withoutSecrets(url) });
}
