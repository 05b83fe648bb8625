import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { start } from '../../src/index.js';
import { folderWith } from '../support/project.js';
import { contentsOf } from './ingest-helpers.js';

const XML = `<elemenope><initializationGroup name="files">
  <main maintenanceInterval="10" defaultService="local" defaultOperation="job"/>
  <operations><operationGroup name="all">
    <operation name="take" class="com.createtank.elemenope.operations.IngestFileSystemOperation" directory="in"
      stagingArea="staging" archivePath="archive" deleteFile="true" filenameOnly="false" fileFilterExtensions="xml,csv" settleTime="5"/>
    <operation name="job" class="com.createtank.elemenope.bpm.ElemenopeProcessChainOperation" operationGroup="all" operationList="take"/>
  </operationGroup></operations>
  <services><service name="local">
    <connector class="com.createtank.elemenope.transports.DirectCallConnector"/>
    <broker class="com.createtank.elemenope.transports.DirectCallBroker" operationGroup="all"/>
    <dispatcher class="com.createtank.elemenope.transports.DirectCallDispatcher"/>
  </service></services>
</initializationGroup></elemenope>`;

it('the maintenance loop of an elemenope.xml ingests from the folders beside it', async () => {
  const folder = folderWith({
    'app.json': JSON.stringify({ elemenope: { file: 'elemenope.xml' }, log: { level: 'silent' } }),
    'elemenope.xml': XML,
    'in/a.XML': 'taken',
    'in/b.txt': 'left',
  });
  utimesSync(join(folder, 'in/a.XML'), 1, 1);
  const app = await start(join(folder, 'app.json'));
  onTestFinished(() => app.stop());
  await vi.waitFor(() => expect(readdirSync(join(folder, 'in'))).toEqual(['b.txt']), 60_000);
  await app.stop();
  expect(Object.values(contentsOf(join(folder, 'archive')))).toEqual(['taken']);
  expect(contentsOf(join(folder, 'staging'))).toEqual({});
});
