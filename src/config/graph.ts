import type { GroupPlan, Plan } from '../services/plan.js';

/** Mermaid reads its own syntax, Markdown and HTML in a label, so all but plain characters are written by number. */
const escaped = (text: string): string => text.replace(/[^\p{L}\p{N} ,./-]/gu, (sign) => `#${sign.codePointAt(0)};`);

const label = (...lines: string[]): string => `"${lines.map(escaped).join('<br>') || ' '}"`;

/** A Mermaid flowchart of the services, the operations behind their brokers, and failover. It shows no settings. */
export function graphOf({ groups }: Plan): string {
  const lines = groups.flatMap((group, index) => {
    const content = linesOf(group, `g${index}`);
    if (groups.length === 1) return content;
    return [`subgraph g${index}[${label(group.name)}]`, ...content.map((line) => `  ${line}`), 'end'];
  });
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

function linesOf({ services, operations }: GroupPlan, prefix: string): string[] {
  const served = [...new Set(services.flatMap(({ brokers }) => brokers.map((broker) => broker.operationGroup)))];
  const serviceId = (name: string): string => `${prefix}s${services.findIndex((service) => service.name === name)}`;
  const groupId = (name: string): string => `${prefix}o${served.indexOf(name)}`;
  const namesIn = (group: string): string =>
    operations.flatMap((operation) => (operation.group === group ? operation.name : [])).join(', ');
  return [
    ...services.map(
      ({ name, transportName, format }) => `${serviceId(name)}[${label(name, `${transportName}, ${format}`)}]`,
    ),
    ...served.map((group) => `${groupId(group)}([${label(group, namesIn(group))}])`),
    ...services.flatMap(({ name, brokers, dispatcher: { failoverList = [] } }) => [
      ...brokers.map(({ operationGroup }) => `${serviceId(name)} --> ${groupId(operationGroup)}`),
      ...failoverList.map((next, rank) => `${serviceId(name)} -. "failover ${rank + 1}" .-> ${serviceId(next)}`),
    ]),
  ];
}
