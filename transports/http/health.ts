import { randomUUID } from 'node:crypto';
import { RosettaError } from '../../rosetta/error.js';
import { type Lease, listen } from './server/listener.js';
import type { HttpReply } from './server/protocol.js';
import { Site } from './server/site.js';
import { basePathOf, baseUrlOf, hostOf, isSecure, parseHttpUrl, portOf, withPort } from './url.js';

const DRAIN_TIMEOUT = 2000;

const json = (status: number, value: object): HttpReply => ({
  status,
  payload: { contentType: 'application/json', body: Buffer.from(JSON.stringify(value)) },
  headers: { 'cache-control': 'no-store' },
});

/** Serves /healthz and /readyz below a URL, whose port and path a broker may share. */
export async function serveHealth(
  url: string,
  report: () => { ready: boolean },
): Promise<{ url: string; close(): Promise<void> }> {
  const base = parseHttpUrl(url);
  if (isSecure(base))
    throw new RosettaError('config', 'health is served without TLS, so its URL must start with http://');
  const probes = {
    healthz: (): HttpReply => json(200, { live: true }),
    readyz(): HttpReply {
      const state = report();
      return json(state.ready ? 200 : 503, state);
    },
  };
  const place = { host: hostOf(base), port: portOf(base), tls: undefined, identity: randomUUID(), version: probes };
  const leases: Lease[] = [];
  const close = async (): Promise<void> => {
    for (const lease of leases.splice(0)) await lease.release(Date.now() + DRAIN_TIMEOUT);
  };
  try {
    for (const [name, serve] of Object.entries(probes)) {
      const site = new Site(`${basePathOf(base)}/${name}`, { methods: ['GET', 'HEAD'], serve });
      leases.push(await listen({ ...place, site }));
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { url: baseUrlOf(withPort(base, leases[0].port)), close };
}
