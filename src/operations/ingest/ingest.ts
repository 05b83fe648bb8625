import { mkdir, readFile, realpath } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { RosettaError } from '../../../rosetta/error.js';
import type { Attributes, Components, Context } from '../../services/operation.js';
import { asStep } from '../step.js';
import { enter, newMark, settling } from '../trail.js';
import { Claim } from './claim.js';
import { type Arrival, Inbox } from './inbox.js';
import { type IngestSettings, ingestSettings, type Recipient } from './settings.js';

/** Takes one file a call from a folder. Each file is delivered at least once. */
export class Ingest {
  private readonly mark = newMark();
  private settings!: IngestSettings;
  private inbox!: Inbox;

  setConfigurationAttributes(attributes: Attributes): void {
    this.settings = ingestSettings(attributes);
  }

  async setComponents(components: Components): Promise<void> {
    const { settings } = this;
    const directory = await madeFolder(components.directory, settings.directory);
    const stagingArea = await madeFolder(components.directory, settings.stagingArea);
    const archivePath = settings.archivePath && (await madeFolder(components.directory, settings.archivePath));
    if (new Set([directory, stagingArea, archivePath]).size < 3) {
      throw new RosettaError('config', "ingest's directory, stagingArea and archivePath must be different folders");
    }
    this.settings = { ...settings, directory, stagingArea, archivePath };
    this.inbox = new Inbox(directory, settings.endings, settings.settleTime);
  }

  async execute(_input: unknown, context: Context): Promise<unknown> {
    const remembered = this.inbox.remembered();
    const claim =
      (remembered.length > 0 && (await this.claimOldest(remembered))) ||
      (await this.claimOldest(await this.inbox.settled(context.logger)));
    if (!claim) return undefined;
    const { archivePath, filenameOnly, deleteFile, recipient } = this.settings;
    const pending = { confirm: () => claim.finish(deleteFile && !filenameOnly), cancel: () => claim.release() };
    return settling(pending, context, async () => {
      const path = await claim.stage();
      if (archivePath !== undefined) await claim.archive(path, archivePath);
      const content = filenameOnly ? basename(path) : await readFile(path);
      context.logger.info({ file: basename(path) }, 'ingesting');
      // A caller that has gone would never see the file.
      context.signal.throwIfAborted();
      return recipient ? this.handOn(recipient, claim, content, context) : content;
    });
  }

  private async claimOldest(arrivals: readonly Arrival[]): Promise<Claim | undefined> {
    const { directory, stagingArea } = this.settings;
    const abandoned = await Claim.abandoned(directory, stagingArea);
    const candidates = [
      ...arrivals.map((arrival) => ({
        time: arrival.time,
        take: () => Claim.of(arrival, stagingArea).finally(() => this.inbox.forget(arrival)),
      })),
      ...abandoned.map(({ time, claim }) => ({ time, take: () => claim.takeOver() })),
    ];
    for (const { take } of candidates.sort((one, other) => one.time - other.time)) {
      const claim = await take();
      if (claim) return claim;
    }
    return undefined;
  }

  private handOn({ method, address }: Recipient, claim: Claim, content: unknown, context: Context): Promise<unknown> {
    const [service, operation] = address;
    const headers = { ...enter(this.mark, context), 'file-name': claim.originalName.replace(/\p{Cc}/gu, '?') };
    return asStep(`handing ${headers['file-name']} to ${service}:${operation}`, context, () =>
      context.components
        .dispatcher(service)
        [method](operation, content, { id: claim.id, headers, signal: context.signal }),
    );
  }
}

async function madeFolder(base: string, path: string): Promise<string> {
  await mkdir(resolve(base, path), { recursive: true });
  return realpath(resolve(base, path));
}
