import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { freePorts, HOST } from '../../support/ports.js';
import { folderWith } from '../../support/project.js';
import { broker, Daemon, killDaemons, PASSWORD, USER } from './daemon.js';
import { rabbitMqIn } from './rabbitmq.js';

export { PASSWORD, USER };

afterAll(killDaemons);

export const rabbitMq = (certificate?: { cert: string; key: string }) => rabbitMqIn(folderWith(), certificate);

export async function activeMq() {
  const [port, openWirePort] = await freePorts(2);
  const folder = folderWith();
  mkdirSync(join(folder, 'lib'));
  // Without these the broker cannot give a MapMessage to a STOMP client.
  for (const jar of ['xstream.jar', 'jettison.jar']) symlinkSync(`/usr/share/java/${jar}`, join(folder, 'lib', jar));
  writeFileSync(
    join(folder, 'activemq.xml'),
    `<beans xmlns="http://www.springframework.org/schema/beans" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
      xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans-2.0.xsd
        http://activemq.apache.org/schema/core http://activemq.apache.org/schema/core/activemq-core.xsd">
      <broker xmlns="http://activemq.apache.org/schema/core" brokerName="test" useJmx="false" dataDirectory="${folder}/data">
        <plugins><simpleAuthenticationPlugin><users>
          <authenticationUser username="${USER}" password="${PASSWORD}" groups="users"/>
        </users></simpleAuthenticationPlugin></plugins>
        <transportConnectors>
          <transportConnector name="openwire" uri="tcp://${HOST}:${openWirePort}"/>
          <transportConnector name="stomp" uri="stomp://${HOST}:${port}"/>
        </transportConnectors>
      </broker>
    </beans>`,
  );
  const properties = { home: '/usr/share/activemq', base: folder, conf: folder, data: join(folder, 'data') };
  const flags = Object.entries(properties).map(([name, value]) => `-Dactivemq.${name}=${value}`);
  const command = [
    'java',
    '-Xmx512m',
    '-XX:TieredStopAtLevel=1',
    ...flags,
    '-jar',
    '/usr/share/activemq/bin/activemq.jar',
    'start',
    `xbean:file:${folder}/activemq.xml`,
  ];
  return broker('stomp', port, await new Daemon(folder, [port, openWirePort], command).start(), { openWirePort });
}

export async function nats(certificate?: { cert: string; key: string }) {
  const [port] = await freePorts(1);
  const folder = folderWith();
  const tls = certificate ? ['--tls', '--tlscert', certificate.cert, '--tlskey', certificate.key] : [];
  const command = [
    '/usr/sbin/nats-server',
    '-a',
    HOST,
    '-p',
    String(port),
    '-js',
    '-sd',
    folder,
    '--user',
    USER,
    '--pass',
    PASSWORD,
    ...tls,
  ];
  return broker(certificate ? 'tls' : 'nats', port, await new Daemon(folder, [port], command).start());
}

export async function redis(certificate?: { cert: string; key: string }) {
  const [port] = await freePorts(1);
  const listening = certificate
    ? `port 0\ntls-port ${port}\ntls-cert-file ${certificate.cert}\ntls-key-file ${certificate.key}\ntls-auth-clients no`
    : `port ${port}`;
  // Redis replays its log's transactions as the default user, and drops those that this user may not run.
  const folder = folderWith({
    'redis.conf': `bind ${HOST}\n${listening}\nsave ""\nappendonly yes\nappendfsync always\nuser default off ~* &* +@all\nuser ${USER} on >${PASSWORD} ~* &* +@all\n`,
  });
  return broker(
    certificate ? 'rediss' : 'redis',
    port,
    await new Daemon(folder, [port], ['redis-server', 'redis.conf']).start(),
  );
}
