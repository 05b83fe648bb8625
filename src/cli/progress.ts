const INTERVAL_MS = 250;
const ERASE_LINE = '\r\x1b[K';

let isShown = false;

/** Makes room for other output. The line comes back with the next update. */
export function clearProgress(): void {
  if (isShown) process.stderr.write(ERASE_LINE);
  isShown = false;
}

/** Passes chunks on, and shows on a terminal how far they have come. `size` is 0 where it is not known. */
export async function* withProgress(chunks: AsyncIterable<Buffer>, name: string, size: number): AsyncGenerator<Buffer> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return yield* chunks;
  let done = 0;
  let shownAt = performance.now();
  try {
    for await (const chunk of chunks) {
      done += chunk.length;
      if (performance.now() - shownAt >= INTERVAL_MS) {
        show(`${amount(done, size)}  ${name}`);
        shownAt = performance.now();
      }
      yield chunk;
    }
  } finally {
    clearProgress();
  }
}

// A line that wrapped could not be erased.
function show(line: string): void {
  process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  isShown = true;
}

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

const amount = (done: number, size: number): string =>
  size < done ? megabytes(done) : `${Math.floor((100 * done) / size)}% of ${megabytes(size)}`;
