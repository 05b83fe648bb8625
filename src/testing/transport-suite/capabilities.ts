/** What a transport may promise beyond what all must do. The suite tests each promise that is made. */
export const CAPABILITIES = {
  remote: 'The caller and the service can be in different processes.',
  headers: "The message id and the caller's headers reach the operation.",
  errorCodes: 'An error keeps its code. Otherwise only its text is certain to arrive.',
  errorDetails: "An error keeps its path, and a fault its cause's data.",
  anyFormat: "A broker reads every format, and replies in the caller's.",
  cancellation: "The operation knows the caller's deadline, and its signal is aborted when the caller gives up.",
  queued: 'A message waits while no service is running, and is served however late.',
  durable: 'An accepted message survives a restart of the broker.',
  ordered: 'One consumer with a concurrency of 1 gets the messages of one sender in order, unless one is retried.',
  competingConsumers: 'Several services can share the messages of one queue.',
  publishSubscribe: 'Each subscription to a topic gets every message.',
  redelivery: 'A sent message whose operation fails or is cut off comes again, with the same id.',
  deadLetters: 'A message that cannot be read, or fails every attempt, is set aside with its bytes.',
} as const;

export type Capability = keyof typeof CAPABILITIES;

/** One that is left out is not promised. */
export type Capabilities = Readonly<Partial<Record<Capability, boolean>>>;

/** A Markdown table with a row for each capability and a column for each transport. */
export function guaranteesTable(transports: Readonly<Record<string, Capabilities>>): string {
  const header = ['capability', 'meaning', ...Object.keys(transports)];
  const rows = Object.entries(CAPABILITIES).map(([name, meaning]) => [
    `\`${name}\``,
    meaning,
    ...Object.values(transports).map((flags) => (flags[name as Capability] ? 'yes' : 'no')),
  ]);
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}
