/** How messages at run time make room for the name of a chunk. */
const RUN_TIME_SIZE = 60;
const FILE_MARGIN = 8;
const TEXT_MARGIN = 17;

/** As `shortSource`, by the measures of Lua 5.1. */
export function shortSource51(source: string, size = RUN_TIME_SIZE): string {
  const zero = source.slice(0, size).indexOf('\0');
  if (zero >= 0) source = source.slice(0, zero);
  if (source[0] === '=') return source.slice(1, size);
  if (source[0] === '@') {
    const room = size - FILE_MARGIN;
    return source.length - 1 > room ? `...${source.slice(-room)}` : source.slice(1);
  }
  const start = source.slice(0, size - TEXT_MARGIN).split(/[\n\r]/, 1)[0];
  return `[string "${start}${start.length < source.length ? '...' : ''}"]`;
}
