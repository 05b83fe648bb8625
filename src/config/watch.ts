import { statSync } from 'node:fs';

function versionOf(file: string): string {
  try {
    const { dev, ino, size, mtimeNs, ctimeNs } = statSync(file, { bigint: true });
    return [dev, ino, size, mtimeNs, ctimeNs].join();
  } catch {
    return 'unreadable';
  }
}

/**
 * Notices changed files by looking at them. Unlike the system's notifications, that works the same for a file that is
 * rewritten, one that is replaced by a rename, a link that is swapped anywhere on its path, and a network drive.
 */
export class FileVersions {
  private known = new Map<string, string>();
  private lastSeen = '';

  /** Follows these files from now on. Those that it already follows keep their versions. */
  follow(files: readonly string[]): void {
    this.known = new Map(files.map((file) => [file, this.known.get(file) ?? versionOf(file)]));
  }

  /** True once for each change, when it is the same in two looks in a row, so that a file being written is left alone. */
  haveChanged(): boolean {
    const current = new Map([...this.known.keys()].map((file) => [file, versionOf(file)]));
    const seen = [...current.values()].join(' ');
    const isSettled = seen === this.lastSeen;
    this.lastSeen = seen;
    if (!isSettled || seen === [...this.known.values()].join(' ')) return false;
    this.known = current;
    return true;
  }
}
