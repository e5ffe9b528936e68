/** A profile as a table, and in the format of Chrome's developer tools. */
import { resolve } from 'node:path';
import { shortSource } from '@perilune/vm/bytecode';
import type { CallNode, Profile, ProfiledFunction } from '@perilune/vm/internal';
import { builtin, fromBytes } from '@perilune/vm/node';
import { formatTable, percent } from './output';
import { functionNames, readSource, splitLines } from './sources';

const MOST_ROWS = 20;

/** Says what functions are called and where they are. */
class Describer {
  private readonly sources = new Map<string, string[]>();

  constructor(private readonly folder: string) {}

  /** The name in the definition is better than a caller's, which may be `callback`. */
  name(callee: ProfiledFunction): string {
    if (callee.source !== undefined && callee.line === 0) return '(main chunk)';
    const defined = functionNames(this.linesOf(callee)[callee.line - 1]);
    return (defined.length === 1 ? defined[0] : undefined) ?? fromBytes(callee.name ?? '(anonymous)');
  }

  place({ source, line }: ProfiledFunction): string {
    if (source === undefined) return '[C]';
    return fromBytes(source.startsWith('@') ? source.slice(1) : shortSource(source)) + (line > 0 ? `:${line}` : '');
  }

  url(callee: ProfiledFunction): string {
    const path = this.pathOf(callee);
    if (path !== undefined) return builtin('url').pathToFileURL(path).href;
    return callee.source === undefined ? '' : fromBytes(shortSource(callee.source));
  }

  private pathOf({ source }: ProfiledFunction): string | undefined {
    return source?.startsWith('@') ? resolve(this.folder, fromBytes(source.slice(1))) : undefined;
  }

  private linesOf(callee: ProfiledFunction): string[] {
    const path = this.pathOf(callee);
    if (path === undefined) return [];
    if (!this.sources.has(path)) this.sources.set(path, splitLines(readSource(path) ?? ''));
    return this.sources.get(path) as string[];
  }
}

function addTo<Key>(sums: Map<Key, number>, key: Key, amount: number): void {
  sums.set(key, (sums.get(key) ?? 0) + amount);
}

/** The time in each function itself, and the time with it anywhere on the stack. */
function timesOf({ root, samples }: Profile): Record<'own' | 'total', Map<ProfiledFunction, number>> {
  const byNode = new Map<CallNode, number>();
  for (const { node, duration } of samples) addTo(byNode, node, duration);
  const times = { own: new Map<ProfiledFunction, number>(), total: new Map<ProfiledFunction, number>() };
  const active = new Set<ProfiledFunction>();
  function visit(node: CallNode, callee: ProfiledFunction): number {
    const isOutermost = !active.has(callee);
    active.add(callee);
    let time = byNode.get(node) ?? 0;
    addTo(times.own, callee, time);
    for (const [inner, child] of node.children) time += visit(child, inner);
    if (isOutermost && active.delete(callee)) addTo(times.total, callee, time);
    return time;
  }
  for (const [callee, node] of root.children) visit(node, callee);
  return times;
}

export function profileSummary(profile: Profile, folder: string): string {
  if (profile.samples.length === 0) return 'The script ended before the profiler took a sample.\n';
  const describer = new Describer(folder);
  const { own, total } = timesOf(profile);
  const whole = profile.samples.reduce((sum, { duration }) => sum + duration, 0);
  const cells = (time: number): string[] => [`${time.toFixed(0)} ms`, percent(time, whole)];
  const rows = [...own]
    .filter(([callee]) => callee.source !== undefined)
    .sort(([, left], [, right]) => right - left)
    .slice(0, MOST_ROWS)
    .map(([callee, time]) => [
      ...cells(time),
      ...cells(total.get(callee) as number),
      describer.name(callee),
      describer.place(callee),
    ]);
  return formatTable('rrrrll', [['Self', '', 'Total', '', 'Function', 'Defined at'], ...rows]);
}

export function cpuProfile({ root, samples }: Profile, folder: string): string {
  const describer = new Describer(folder);
  const ids = new Map([[root, 1]]);
  for (const node of ids.keys()) for (const child of node.children.values()) ids.set(child, ids.size + 1);
  const scripts = new Map([['', 0]]);
  const nodes = [...ids].map(([{ callee, children, lines }, id]) => {
    const url = callee === undefined ? '' : describer.url(callee);
    if (!scripts.has(url)) scripts.set(url, scripts.size);
    return {
      id,
      // Call frames count lines from 0, and position ticks from 1.
      callFrame: {
        functionName: callee === undefined ? '(root)' : describer.name(callee),
        scriptId: `${scripts.get(url)}`,
        url,
        lineNumber: url === '' ? -1 : Math.max((callee as ProfiledFunction).line - 1, 0),
        columnNumber: url === '' ? -1 : 0,
      },
      hitCount: [...lines.values()].reduce((sum, ticks) => sum + ticks, 0),
      children: [...children.values()].map((child) => ids.get(child)),
      positionTicks: [...lines].filter(([line]) => line > 0).map(([line, ticks]) => ({ line, ticks })),
    };
  });
  // Viewers take a sample to last until the next, so each is placed at the start of the time that it stands for.
  const durations = samples.map(({ duration }) => Math.round(duration * 1000));
  return JSON.stringify({
    nodes,
    startTime: 0,
    endTime: durations.reduce((sum, duration) => sum + duration, 0),
    samples: samples.map(({ node }) => ids.get(node)),
    timeDeltas: durations.map((_, index) => durations[index - 1] ?? 0),
  });
}
