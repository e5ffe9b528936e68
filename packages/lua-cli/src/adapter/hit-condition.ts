const COMPARISONS: Readonly<Record<string, (hits: number, count: number) => boolean>> = {
  '==': (hits, count) => hits === count,
  '>': (hits, count) => hits > count,
  '>=': (hits, count) => hits >= count,
  '<': (hits, count) => hits < count,
  '<=': (hits, count) => hits <= count,
  '%': (hits, count) => hits % count === 0,
};

/** Reads a hit count such as `5`, `>= 5` or `% 5`. Gives nothing if it is none. */
export function hitTest(condition = ''): ((hits: number) => boolean) | undefined {
  if (condition.trim() === '') return () => true;
  const match = /^\s*(?:==?|([<>]=?|%))?\s*(\d+)\s*$/.exec(condition);
  return match === null ? undefined : (hits) => COMPARISONS[match[1] ?? '=='](hits, Number(match[2]));
}
