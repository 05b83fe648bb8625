import { layoutOf } from '../../rosetta/engines/protobuf/layout/build.js';
import { RosettaError } from '../../rosetta/error.js';
import type { Generated } from '../../schemas/generate/generated.js';
import { generateProto } from '../../schemas/generate/proto/index.js';
import { updateLock } from '../../schemas/generate/proto/lock.js';
import { lockAt, lockPathOf, lockText } from '../../schemas/proto/lock-file.js';
import { writeOutput } from './files.js';
import { loadModel, type SchemaFlags } from './schema-flags.js';

/** Brings the lock up to date first, so that no .proto file is handed out with numbers that are not recorded. */
export async function generateLockedProto(files: string[], flags: SchemaFlags): Promise<Generated> {
  const model = await loadModel(files, { ...flags, lock: false });
  if (flags.lock === false) return generateProto(model);
  if (flags.lock === '-') throw new RosettaError('config', '--lock needs a file, since it is read as well as written');
  const path = flags.lock ?? lockPathOf(files[0], flags.root);
  const stored = lockAt(path);
  const earlier = stored ?? model.protoLock;
  const needsLock = earlier || flags.lock || layoutOf(model).fingerprint !== undefined;
  if (!needsLock) return generateProto(model);

  const { lock, warnings } = updateLock(model, earlier);
  const { text, omissions } = generateProto({ ...model, protoLock: lock });
  if (!stored || lockText(stored) !== lockText(lock)) {
    await writeOutput(path, lockText(lock));
    process.stderr.write(
      `${path}: ${stored ? 'updated' : 'created'}; keep it with the schema, as it holds the field numbers\n`,
    );
  }
  return { text, omissions: [...warnings, ...omissions] };
}
