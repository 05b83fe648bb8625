import { createRequire } from 'node:module';
import type { Service } from '../contract.js';
import { loadClient, queueTransport } from '../queue/index.js';
import { ccsidOfRecords } from './content.js';
import { ImsBridge } from './ims.js';
import { MqLink } from './link.js';
import { connectionIn, type MqSettings, mistake, noTopics, SETTINGS } from './settings.js';

const FOR_IMS = ['transactions', 'commitMode', 'securityScope', 'imsPassword', 'lterm', 'mapName'] as const;

function check(settings: MqSettings, { format, options }: Service): void {
  const { jmsTarget, imsBridgeTarget, ccsid } = settings;
  if (jmsTarget && imsBridgeTarget) throw mistake('expected jmsTarget or imsBridgeTarget, found both');
  const stray = imsBridgeTarget ? undefined : FOR_IMS.find((name) => settings[name] !== undefined);
  if (stray) throw mistake(`${stray} has no effect without imsBridgeTarget`);
  if (imsBridgeTarget && (format === 'msgpack' || format === 'protobuf'))
    throw mistake(`the IMS bridge takes records or text, not ${format}`);
  if (format === 'record' && ccsid !== undefined && ccsid !== ccsidOfRecords(options))
    throw mistake(
      `ccsid is ${ccsid}, but records are in ${ccsidOfRecords(options)}; set the service's options.codePage`,
    );
}

export default queueTransport({
  settings: SETTINGS,
  async driver(settings, service) {
    if (settings.topic !== undefined) throw noTopics();
    check(settings, service);
    const connection = connectionIn(settings, service);
    // It is loaded only in the client's process.
    await loadClient('ibmmq', async () => createRequire(import.meta.url).resolve('ibmmq'));
    const ims = settings.imsBridgeTarget ? new ImsBridge(settings, service) : undefined;
    const { queueManager = 'the default queue manager', connectionName } = connection;
    return {
      address: connectionName ? `${queueManager} at ${connectionName}` : queueManager,
      canDelay: false,
      connect: (events) => MqLink.open({ connection, settings, service, ims }, events),
    };
  },
});
