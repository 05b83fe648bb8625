import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { direct, run } from '../services/helpers.js';
import { folderWith } from '../support/project.js';

const fail = () => Promise.reject(new Error('the ledger is closed'));

/** The folders of one test. */
export function site(attributes = {}) {
  const root = folderWith();
  const [directory, stagingArea, archive] = ['in', 'staging', 'archive'].map((name) => join(root, name));
  mkdirSync(directory);
  const all = { directory, stagingArea, settleTime: 0, ...attributes };
  return {
    directory,
    stagingArea,
    archive,
    attributes: all,
    drop(name: string, content = name, secondsAgo = 3600) {
      const time = Date.now() / 1000 - secondsAgo;
      writeFileSync(join(directory, name), content);
      utimesSync(join(directory, name), time, time);
    },
    /** Starts ingest beside other operations, and gives a function that calls one and gives its result as text. */
    async start(more = {}, operations = {}) {
      const app = await run({
        operations: { all: { ingest: { use: 'ingest', ...all, ...more }, fail, ...operations } },
        services: { main: direct('all') },
      });
      return async (name = 'ingest') => (await app.dispatcher('main').dispatch(name))?.toString();
    },
  };
}

/** Every file of a folder, hidden ones too. */
export const contentsOf = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

export async function takeAll(take) {
  const taken = [];
  for (let next = await take(); next !== undefined; next = await take()) taken.push(next);
  return taken;
}
