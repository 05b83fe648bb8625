/** For spreading into a node, which has no `doc` at all when there is nothing to say. */
export function docOf(...paragraphs: (string | null | undefined)[]): { doc?: string } {
  const doc = paragraphs.filter(Boolean).join('\n\n').trim();
  return doc ? { doc } : {};
}
