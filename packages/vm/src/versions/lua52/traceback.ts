import { frameAt, functionOf, nameOfFrame } from '../../runtime/errors/levels';
import { FrameKind, isVisible } from '../../runtime/state/frames';
import type { Frame, VisibleFrame } from '../../runtime/state/frames';
import type { Machine } from '../../runtime/state/machine';
import { LuaTable } from '../../values/table';
import { forEachEntry } from '../../values/traversal';
import type { LuaValue } from '../../values/value';
import { describeUnnamed, placeOf } from '../older/messages';

/** A stack with more levels is cut: after this level, and ahead of the last few. */
const MOST_LEVELS = 23;
const LAST_OF_FIRST = 10;
const LAST_LEVELS = 11;

/** A function's name as a global, or as a field of one. */
export function nameAmongGlobals(vm: Machine, callee: LuaValue): string | undefined {
  let direct: string | undefined;
  let nested: string | undefined;
  forEachEntry(vm.globals, (name, value) => {
    if (typeof name !== 'string') return;
    if (value === callee) direct ??= name;
    if (!(value instanceof LuaTable)) return;
    forEachEntry(value, (field, inner) => {
      vm.charge(1);
      if (inner === callee && typeof field === 'string') nested ??= `${name}.${field}`;
    });
  });
  return direct ?? nested;
}

function describeLevel(vm: Machine, frame: VisibleFrame): string {
  const isLua = frame.kind === FrameKind.Lua;
  const name = nameOfFrame(vm, frame)?.name ?? (isLua ? undefined : nameAmongGlobals(vm, functionOf(frame)));
  const description = name === undefined ? (describeUnnamed(frame) ?? '?') : `function '${name}'`;
  return `${placeOf(frame)} in ${description}${isLua && frame.isTail ? '\n\t(...tail calls...)' : ''}`;
}

export function traceback52(vm: Machine, top: Frame | undefined, level: number): string {
  const frames: VisibleFrame[] = [];
  for (let frame: Frame | undefined = frameAt(top, level); frame !== undefined; frame = frame.parent) {
    if (isVisible(frame)) frames.push(frame);
  }
  vm.charge(frames.length);
  const describe = (some: VisibleFrame[]): string => some.map((frame) => describeLevel(vm, frame)).join('');
  if (level + frames.length <= MOST_LEVELS || level > LAST_OF_FIRST + 1) return `stack traceback:${describe(frames)}`;
  const first = describe(frames.slice(0, LAST_OF_FIRST + 1 - level));
  return `stack traceback:${first}\n\t...${describe(frames.slice(-LAST_LEVELS))}`;
}
