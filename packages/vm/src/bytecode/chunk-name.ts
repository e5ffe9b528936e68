/** The longest short source, in bytes. */
const LIMIT = 59;
const ELLIPSIS = '...';
/** How much of a source text fits in `[string "..."]`. */
const TEXT_LIMIT = LIMIT - '[string "..."]'.length;

/** How messages name a chunk: `=name` as it is, `@file` by the end of its path, source text by its start. */
export function shortSource(source: string): string {
  const zero = source.slice(0, LIMIT + 1).indexOf('\0');
  if (zero >= 0) source = source.slice(0, zero);
  if (source[0] === '=') return source.slice(1, LIMIT + 1);
  if (source[0] === '@') {
    return source.length <= LIMIT + 1 ? source.slice(1) : ELLIPSIS + source.slice(ELLIPSIS.length - LIMIT);
  }
  const start = source.slice(0, TEXT_LIMIT);
  const newline = start.indexOf('\n');
  if (newline < 0 && source.length < TEXT_LIMIT) return `[string "${source}"]`;
  return `[string "${newline < 0 ? start : start.slice(0, newline)}${ELLIPSIS}"]`;
}
