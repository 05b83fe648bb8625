import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Format } from '../../../rosetta/formats.js';
import type { CodecOptions } from '../../../rosetta/options.js';
import type { Settings } from '../../../transports/contract.js';
import type { Configuration, OperationConfiguration, ServiceConfiguration } from '../../config/types.js';
import type { App } from '../../services/app-types.js';
import type { ServiceDispatcher } from '../../services/dispatcher-types.js';
import type { UntypedOperations } from '../../services/operation.js';
import { start } from '../../services/start.js';
import type { Capabilities } from './capabilities.js';
import type { ServiceSettings, TransportDescription } from './description.js';

export type Operations = Readonly<Record<string, OperationConfiguration>>;
export type Caller = ServiceDispatcher<UntypedOperations>;

/** How one app departs from the description. */
export interface Variation {
  readonly settings?: ServiceSettings;
  readonly format?: Format;
  readonly options?: CodecOptions;
  readonly broker?: Settings;
  /** What the caller believes the operations to be. Default: what they are. */
  readonly contract?: Operations;
  readonly drainTimeout?: number;
}

/** Holds operations until a scenario lets them go on, or has ended. */
export interface Gate {
  readonly opened: Promise<void>;
  open(): void;
}

const SERVICE = 'suite';
const DEFAULT_PATIENCE = 30_000;
const POLL_INTERVAL = 5;
const MOMENT = 100;

/** Starts the apps of one scenario, and stops them after it. */
export class Rig {
  readonly can: Capabilities;
  readonly patience: number;
  private readonly apps: App[] = [];
  private readonly gates: Gate[] = [];
  private readonly made: ServiceSettings[];
  private url: string | undefined;

  constructor(
    readonly description: TransportDescription,
    readonly format: Format,
    readonly settings: ServiceSettings,
  ) {
    this.can = description.capabilities;
    this.patience = description.patience ?? DEFAULT_PATIENCE;
    this.made = [settings];
  }

  /** A service and its caller, in two apps where the transport allows it. */
  async pair(operations: Operations, variation: Variation = {}): Promise<{ service: App; caller: Caller }> {
    const service = await this.serve(operations, variation);
    const caller = this.can.remote
      ? await this.caller({ contract: operations, ...variation })
      : service.dispatcher(SERVICE);
    return { service, caller };
  }

  async serve(operations: Operations, variation: Variation = {}): Promise<App> {
    const { settings = this.settings, contract = operations } = variation;
    const broker = { ...settings.broker, ...variation.broker, operationGroup: 'served' };
    const app = await this.start({ served: operations, contract }, variation, { broker });
    this.url = urlOf(app);
    return app;
  }

  async caller(variation: Variation = {}): Promise<Caller> {
    const { contract, settings: { connector } = this.settings } = variation;
    const where = this.url === undefined ? connector : { ...connector, url: this.url };
    const app = await this.start(contract ? { contract } : {}, variation, { connector: where });
    return app.dispatcher(SERVICE);
  }

  async topicSettings(): Promise<ServiceSettings> {
    const settings = await this.description.topicSettings?.();
    assert.ok(settings, 'a transport with publishSubscribe must give topicSettings');
    this.made.push(settings);
    return settings;
  }

  gate(): Gate {
    let open = (): void => {};
    const opened = new Promise<void>((resolve) => {
      open = resolve;
    });
    this.gates.push({ open, opened });
    return { open, opened };
  }

  async until(what: string, condition: () => unknown): Promise<void> {
    const deadline = Date.now() + this.patience;
    while (!(await condition())) {
      assert.ok(Date.now() < deadline, `waited ${this.patience} ms for ${what}`);
      await sleep(POLL_INTERVAL);
    }
  }

  /** Gives what must not happen a chance to. A slow machine may miss a fault here, but never finds a false one. */
  moment(): Promise<void> {
    return sleep(MOMENT);
  }

  async stopApps(): Promise<void> {
    for (const gate of this.gates) gate.open();
    for (const app of this.apps.splice(0).reverse()) await app.stop();
  }

  async close(): Promise<void> {
    await this.stopApps();
    for (const settings of this.made) await this.description.dispose?.(settings);
  }

  private async start(
    operations: Record<string, Operations>,
    { settings = this.settings, format = this.format, options = {}, drainTimeout = this.patience }: Variation,
    parts: Partial<ServiceConfiguration>,
  ): Promise<App> {
    const contract = operations.contract && { contract: 'contract' };
    const dispatcher = { timeout: this.patience, ...settings.dispatcher, ...contract };
    const service = { connector: settings.connector, format, options, dispatcher, ...parts };
    const app = await start<Configuration>({
      log: { level: 'silent' },
      drainTimeout,
      operations,
      services: { [SERVICE]: service },
    });
    this.apps.push(app as App);
    return app as App;
  }
}

function urlOf(app: App): string | undefined {
  try {
    return app.url(SERVICE);
  } catch {
    // Only a broker that listens has one.
    return undefined;
  }
}
