import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILT_IN_CAPABILITIES } from '../../src/testing/transport-suite/built-in.js';
import type { QueueMessage } from '../../transports/queue/driver.js';
import { fileName, Layout } from '../../transports/spool/layout.js';
import { decodeMessage, encodeMessage } from '../../transports/spool/message-file.js';
import { folderWith } from '../support/project.js';
import { runSuite } from './run-suite.js';

const settingsFor = (place: object) => ({
  connector: { transport: 'spool', directory: folderWith(), ...place },
  broker: { maxAttempts: 3, retryDelay: 5 },
});

runSuite({
  capabilities: BUILT_IN_CAPABILITIES.spool,
  settings: () => settingsFor({ queue: 'suite' }),
  topicSettings: () => settingsFor({ topic: 'suite' }),
  inject({ connector: { directory } }, body, contentType) {
    const [draft, ready] = [join(folderWith(), 'draft'), new Layout(directory).queue('suite', 'ready')];
    writeFileSync(draft, encodeMessage({ body, contentType, headers: {} }));
    mkdirSync(ready, { recursive: true });
    renameSync(draft, join(ready, fileName({ time: Date.now(), unique: 'foreign', deliveries: 0 })));
  },
  deadLetters({ connector: { directory } }) {
    const folder = new Layout(directory).queue('suite.dead', 'ready');
    const names = existsSync(folder) ? readdirSync(folder) : [];
    return names.map((name) => (decodeMessage(readFileSync(join(folder, name))) as QueueMessage).body);
  },
});
