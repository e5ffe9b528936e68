import { FrameKind, isVisible } from '../state/frames';
import type { Frame, VisibleFrame } from '../state/frames';
import type { Machine } from '../state/machine';
import { currentLine, frameAt, functionOf, globalNames, nameOfFrame, placeName } from './levels';

/** A long traceback shows this many levels from each end. */
const FIRST_LEVELS = 10;
const LAST_LEVELS = 11;

function functionDescription(vm: Machine, frame: VisibleFrame, global: string | undefined): string {
  if (global !== undefined) return `function '${global}'`;
  const name = nameOfFrame(vm, frame);
  if (name !== undefined) return `${name.kind} '${name.name}'`;
  if (frame.kind !== FrameKind.Lua) return '?';
  const { proto } = frame.closure.unit;
  return proto.lineDefined === 0 ? 'main chunk' : `function <${placeName(frame)}:${proto.lineDefined}>`;
}

function levelDescription(vm: Machine, frame: VisibleFrame, global: string | undefined): string {
  const description =
    vm.version.messages.describeFunction?.(vm, frame, global) ?? functionDescription(vm, frame, global);
  if (frame.kind !== FrameKind.Lua) return `\n\t[C]: in ${description}`;
  const line = currentLine(frame);
  const place = placeName(frame) + (line > 0 ? `:${line}` : '');
  return `\n\t${place}: in ${description}${frame.isTail ? '\n\t(...tail calls...)' : ''}`;
}

/** The traceback of a chain of frames on the heap, from `level` outward. */
export function traceback(vm: Machine, top: Frame | undefined, level: number): string {
  if (vm.version.messages.traceback !== undefined) return vm.version.messages.traceback(vm, top, level);
  const frames: VisibleFrame[] = [];
  for (let frame: Frame | undefined = frameAt(top, level); frame !== undefined; frame = frame.parent) {
    if (isVisible(frame)) frames.push(frame);
  }
  vm.charge(frames.length);
  // The reference counts one level fewer than it leaves out.
  const skipped = frames.length - FIRST_LEVELS - LAST_LEVELS - 1;
  const shown = skipped <= 0 ? frames : [...frames.slice(0, FIRST_LEVELS), ...frames.slice(-LAST_LEVELS)];
  const names = globalNames(vm, shown.map(functionOf));
  const lines = shown.map((frame) => levelDescription(vm, frame, names.get(functionOf(frame))));
  if (skipped > 0) lines.splice(FIRST_LEVELS, 0, `\n\t${vm.version.messages.skippedLevels(skipped)}`);
  return `stack traceback:${lines.join('')}`;
}
