import { formatPath, type PathLocator, type PathSegment, type Position } from '../fault.js';
import { isPlainObject } from '../objects.js';
import type { UnknownField } from '../options.js';

interface Finding {
  /** The decoded object that it was found in, or undefined for the payload itself. */
  readonly owner: object | undefined;
  readonly segments: readonly PathSegment[];
  readonly value: unknown;
  readonly position?: Position;
}

/**
 * Gathers what tolerant decoding leaves out. Paths are looked up in the finished value, so decoding need not track
 * them, and what was found by a union member that then failed is not reported.
 */
export class UnknownFields {
  private readonly findings: Finding[] = [];

  constructor(private readonly listener: (field: UnknownField) => void) {}

  add(finding: Finding): void {
    this.findings.push(finding);
  }

  report(decoded: unknown, locate?: PathLocator): void {
    if (this.findings.length === 0) return;
    const paths = pathsOf(decoded, new Set(this.findings.map((finding) => finding.owner)));
    for (const { owner, segments, value, position } of this.findings) {
      const base = owner ? paths.get(owner) : [];
      if (!base) continue;
      const path = [...base, ...segments];
      this.listener({ path: formatPath(path), ...(position ?? locate?.(path)), value });
    }
  }
}

function pathsOf(root: unknown, wanted: ReadonlySet<unknown>): Map<unknown, PathSegment[]> {
  const paths = new Map<unknown, PathSegment[]>();
  // Values of type `any` can hold cycles.
  const seen = new Set<unknown>();
  const path: PathSegment[] = [];
  const visit = (value: unknown): void => {
    if (!(Array.isArray(value) || isPlainObject(value)) || seen.has(value)) return;
    seen.add(value);
    if (wanted.has(value)) paths.set(value, [...path]);
    for (const [key, item] of Object.entries(value)) {
      path.push(Array.isArray(value) ? Number(key) : key);
      visit(item);
      path.pop();
    }
  };
  visit(root);
  return paths;
}
