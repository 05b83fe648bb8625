import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll } from 'vitest';
import { freePorts, HOST, isListening } from '../../support/ports.js';
import { folderWith } from '../../support/project.js';

const running = new Set<Daemon>();
afterAll(() => Promise.all([...running].map((daemon) => daemon.kill())));
process.on('exit', () => {
  for (const daemon of running) daemon.kill();
});

/** A process of ours, in a group of its own so that its children end with it. It is killed when the test file ends. */
class Daemon {
  private child: ChildProcess;

  constructor(
    private readonly folder: string,
    private readonly ports: number[],
    private readonly command: string[],
    readonly env = {},
  ) {}

  async start() {
    const logFile = join(this.folder, `${this.ports[0]}.log`);
    const log = openSync(logFile, 'a');
    const [program, ...args] = this.command;
    this.child = spawn(program, args, {
      cwd: this.folder,
      env: { ...process.env, ...this.env },
      detached: true,
      stdio: ['ignore', log, log],
    });
    await once(this.child, 'spawn');
    running.add(this);
    for (const port of this.ports) {
      while (!(await isListening(port))) {
        if (this.child.exitCode !== null)
          throw new Error(`${program} ended:\n${readFileSync(logFile, 'utf8').slice(-3000)}`);
        await sleep(50);
      }
    }
    return this;
  }

  async kill() {
    if (!running.delete(this) || this.child.exitCode !== null) return;
    process.kill(-this.child.pid, 'SIGKILL');
    await once(this.child, 'exit');
    while (await isListening(this.ports[0])) await sleep(20);
  }
}

export const USER = 'tester';
export const PASSWORD = 'p@ss/word-1';

function broker(scheme: string, port: number, daemon: Daemon, more = {}) {
  const urlAt = (at: number) => `${scheme}://${USER}:${encodeURIComponent(PASSWORD)}@${HOST}:${at}`;
  const restart = () => daemon.kill().then(() => daemon.start());
  return { port, url: urlAt(port), urlAt, env: daemon.env, kill: () => daemon.kill(), restart, ...more };
}

/** With `certificate`, it also listens for TLS, on `tlsPort`. */
export async function rabbitMq(certificate?: { cert: string; key: string }) {
  const [port, tlsPort, epmdPort, distributionPort] = await freePorts(4);
  const tls = certificate
    ? [
        `listeners.ssl.1 = ${HOST}:${tlsPort}`,
        `ssl_options.certfile = ${certificate.cert}`,
        `ssl_options.keyfile = ${certificate.key}`,
      ]
    : [];
  const folder = folderWith({
    'rabbitmq.conf': [
      `listeners.tcp.1 = ${HOST}:${port}`,
      `default_user = ${USER}`,
      `default_pass = ${PASSWORD}`,
      ...tls,
      '',
    ].join('\n'),
    plugins: '[].',
    'env.conf': '',
  });
  await new Daemon(folder, [epmdPort], ['epmd', '-address', HOST, '-port', String(epmdPort)]).start();
  const daemon = new Daemon(folder, [port], ['/usr/lib/rabbitmq/bin/rabbitmq-server'], {
    HOME: folder,
    ERL_EPMD_ADDRESS: HOST,
    ERL_EPMD_PORT: String(epmdPort),
    RABBITMQ_NODENAME: 'test@localhost',
    RABBITMQ_DIST_PORT: String(distributionPort),
    RABBITMQ_CONF_ENV_FILE: join(folder, 'env.conf'),
    RABBITMQ_CONFIG_FILE: join(folder, 'rabbitmq.conf'),
    RABBITMQ_ENABLED_PLUGINS_FILE: join(folder, 'plugins'),
    RABBITMQ_MNESIA_BASE: join(folder, 'data'),
    RABBITMQ_LOG_BASE: join(folder, 'log'),
    // Without these, Erlang's schedulers spin and take a small machine's cores from the tests.
    RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS:
      '-kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none',
    RABBITMQ_CTL_ERL_ARGS: '-kernel inet_dist_use_interface {127,0,0,1}',
  });
  return broker('amqp', port, await daemon.start(), { tlsPort });
}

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
  const folder = folderWith({
    'redis.conf': `bind ${HOST}\n${listening}\nsave ""\nappendonly yes\nappendfsync always\nuser default off\nuser ${USER} on >${PASSWORD} ~* &* +@all\n`,
  });
  return broker(
    certificate ? 'rediss' : 'redis',
    port,
    await new Daemon(folder, [port], ['redis-server', 'redis.conf']).start(),
  );
}
