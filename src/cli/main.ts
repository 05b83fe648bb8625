#!/usr/bin/env node
import type { RosettaError } from '../../rosetta/error.js';
import { fileError } from './files.js';
import { run } from './program.js';
import { EXIT, reportError } from './report.js';

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe once it has seen enough.
    if (error.code === 'EPIPE') return;
    if (stream === process.stdout) reportError(fileError(error, 'write', '<stdout>') as RosettaError);
    process.exitCode = EXIT.badData;
  });
}

const code = await run(process.argv.slice(2));
process.exitCode ||= code;
