import type { Library } from './library.js';
import type { ConnectionSettings } from './protocol.js';

// The most that MQ allows. The channel's own limit then decides, and not the package's default of 4 MiB.
const MAX_MESSAGE_LENGTH = 104_857_600;

/** An MQCNO. */
export function connectOptions(mq: Library, settings: ConnectionSettings, needsKeys: boolean): Record<string, unknown> {
  const { transportType, connectionName, channel, ccdtUrl, username, password, tls } = settings;
  const { MQCNO_CLIENT_BINDING, MQCNO_LOCAL_BINDING, MQCNO_RECONNECT_DISABLED } = mq.MQC;
  const binding = transportType && { bindings: MQCNO_LOCAL_BINDING, client: MQCNO_CLIENT_BINDING }[transportType];
  return Object.assign(new mq.MQCNO(), {
    Options: (binding ?? 0) | MQCNO_RECONNECT_DISABLED,
    CCDTUrl: ccdtUrl,
    ClientConn:
      connectionName &&
      Object.assign(new mq.MQCD(), {
        ConnectionName: connectionName,
        ChannelName: channel,
        MaxMsgLength: MAX_MESSAGE_LENGTH,
        SSLCipherSpec: tls?.cipherSpec,
        SSLPeerName: tls?.peerName,
        CertificateLabel: tls?.certificateLabel,
      }),
    SecurityParms: username && Object.assign(new mq.MQCSP(), { UserId: username, Password: password }),
    SSLConfig:
      tls && needsKeys
        ? Object.assign(new mq.MQSCO(), {
            KeyRepository: tls.keyRepository,
            KeyRepoPassword: tls.keyRepositoryPassword,
            CertificateLabel: tls.certificateLabel,
          })
        : undefined,
  });
}
