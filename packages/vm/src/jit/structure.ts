/**
 * Turns jumps between numbered blocks back into structured JavaScript: a labelled `for (;;)` for each loop, and a
 * labelled block that ends at each target of a forward jump. Code that jumps into the middle of a loop cannot be
 * written so, and gets a `switch` in a loop.
 */

export interface Structure {
  readonly prologue: string;
  readonly epilogue: string;
  /** What to write ahead of a block, and after it. */
  before(block: number): string;
  after(block: number): string;
  /** The statement for a jump. `isLast` says that it ends its block, so that it may fall through. */
  jump(from: number, to: number, isLast: boolean): string;
}

export interface Jump {
  readonly from: number;
  readonly to: number;
  readonly isLast: boolean;
}

/** Blocks `start` up to but not including `end`. */
interface Span {
  start: number;
  end: number;
  readonly isLoop: boolean;
}

const DISPATCH: Structure = {
  prologue: 'let block=0;dispatch:for(;;)switch(block){',
  epilogue: '}',
  before: (block) => `case ${block}:`,
  after: () => '',
  jump: (from, to, isLast) => (isLast && to === from + 1 ? '' : `block=${to};continue dispatch;`),
};

function findLoops(jumps: readonly Jump[]): Span[] {
  const ends = new Map<number, number>();
  for (const { from, to } of jumps) if (to <= from) ends.set(to, Math.max(ends.get(to) ?? 0, from + 1));
  const loops: Span[] = [];
  for (const [start, last] of [...ends].sort(([a], [b]) => b - a)) {
    let end = last;
    for (const inner of loops) if (inner.start < end) end = Math.max(end, inner.end);
    loops.unshift({ start, end, isLoop: true });
  }
  return loops;
}

/** @param suffix sets the labels of forward jumps apart from those of the code around */
export function structure(jumps: readonly Jump[], suffix: string): Structure {
  const loops = findLoops(jumps);
  const loopEnds = new Set(loops.map(({ end }) => end));
  const fallsThrough = (from: number, to: number, isLast: boolean): boolean =>
    isLast && to === from + 1 && !loopEnds.has(to);
  const starts = new Map<number, number>();
  for (const { from, to, isLast } of jumps) {
    if (to <= from) continue;
    if (loops.some(({ start, end }) => from < start && start < to && to < end)) return DISPATCH;
    if (!fallsThrough(from, to, isLast)) starts.set(to, Math.min(starts.get(to) ?? from, from));
  }
  const spans = [...loops, ...[...starts].map(([end, start]) => ({ start, end, isLoop: false }))];
  spans.sort((a, b) => a.end - b.end || Number(b.isLoop) - Number(a.isLoop) || b.start - a.start);

  const opening: string[] = [];
  const closing: string[] = [];
  const outermost: Span[] = [];
  for (const span of spans) {
    // A block that overlaps an earlier span starts ahead of it instead.
    while (outermost.length > 0 && outermost[outermost.length - 1].end > span.start) {
      span.start = Math.min(span.start, (outermost.pop() as Span).start);
    }
    outermost.push(span);
    opening[span.start] =
      (span.isLoop ? `loop${span.start}:for(;;){` : `to${span.end}${suffix}:{`) + (opening[span.start] ?? '');
    closing[span.end - 1] = `${closing[span.end - 1] ?? ''}}`;
  }
  return {
    prologue: '',
    epilogue: '',
    before: (block) => opening[block] ?? '',
    after: (block) => closing[block] ?? '',
    jump: (from, to, isLast) =>
      to <= from ? `continue loop${to};` : fallsThrough(from, to, isLast) ? '' : `break to${to}${suffix};`,
  };
}
