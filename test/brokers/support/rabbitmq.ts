// The benchmark uses this too, so it imports nothing of the test runner.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePorts, HOST } from '../../support/ports.js';
import { broker, Daemon, PASSWORD, USER } from './daemon.js';

/** With `certificate`, it also listens for TLS, on `tlsPort`. */
export async function rabbitMqIn(folder: string, certificate?: { cert: string; key: string }) {
  const [port, tlsPort, epmdPort, distributionPort] = await freePorts(4);
  const tls = certificate
    ? [
        `listeners.ssl.1 = ${HOST}:${tlsPort}`,
        `ssl_options.certfile = ${certificate.cert}`,
        `ssl_options.keyfile = ${certificate.key}`,
      ]
    : [];
  const files = {
    'rabbitmq.conf': [
      `listeners.tcp.1 = ${HOST}:${port}`,
      `default_user = ${USER}`,
      `default_pass = ${PASSWORD}`,
      ...tls,
      '',
    ].join('\n'),
    plugins: '[].',
    'env.conf': '',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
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
