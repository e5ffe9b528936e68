/** The threads of a stopped program, and their stacks. */
import { currentLine, globalName, nameOfFrame, placeName } from '../runtime/errors/levels';
import { FrameKind, isVisible } from '../runtime/state/frames';
import type { LuaFrame, VisibleFrame } from '../runtime/state/frames';
import { LuaClosure, NativeFunction } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { LuaThread, Status } from '../runtime/state/thread';
import { LuaTable } from '../values/table';
import { advance, END, keyAt, START, valueAt } from '../values/traversal';
import type { LuaValue } from '../values/value';
import { localsOf, upvaluesOf } from './variables';

/** The search for coroutines goes outward from the running code, and gives up after this many values. */
const MOST_SEARCHED = 200_000;

export class Level {
  constructor(
    private readonly vm: Machine,
    private readonly visible: VisibleFrame,
  ) {}

  /** Nothing for a native function. */
  get frame(): LuaFrame | undefined {
    return this.visible.kind === FrameKind.Lua ? this.visible : undefined;
  }

  get line(): number {
    return this.frame === undefined ? 0 : Math.max(currentLine(this.frame), 0);
  }

  get name(): string {
    const { vm, visible } = this;
    const called = nameOfFrame(vm, visible)?.name;
    if (visible.kind !== FrameKind.Lua) return `${globalName(vm, visible.callee) ?? called ?? '?'} [C]`;
    const { lineDefined } = visible.closure.unit.proto;
    return lineDefined === 0 ? 'main chunk' : (called ?? `function <${placeName(visible)}:${lineDefined}>`);
  }
}

/** From the innermost outward. The host's own way in is left out. */
export function framesOf(vm: Machine, thread: LuaThread): Level[] {
  thread.revealYield();
  const levels: Level[] = [];
  for (let frame = thread.top; frame !== undefined; frame = frame.parent) {
    if (isVisible(frame)) levels.push(new Level(vm, frame));
  }
  while (thread.isRoot && levels.length > 0 && levels.at(-1)?.frame === undefined) levels.pop();
  return levels;
}

function* referentsOf(object: LuaValue): Generator<LuaValue> {
  if (object instanceof LuaTable) {
    for (let position = advance(object, START); position !== END; position = advance(object, position)) {
      yield keyAt(object, position);
      yield valueAt(object, position);
    }
  } else if (object instanceof LuaClosure) {
    for (const { value } of upvaluesOf(object)) yield value;
  } else if (object instanceof NativeFunction) {
    yield* object.upvalues;
  } else if (object instanceof LuaThread) {
    for (let frame = object.top; frame !== undefined; frame = frame.parent) {
      if (frame.kind !== FrameKind.Lua) continue;
      yield frame.closure;
      for (const { value } of localsOf(frame)) yield value;
    }
  }
}

/** The main thread, those that are waiting for the running one, that itself, and the suspended ones within reach. */
export function findThreads(vm: Machine): LuaThread[] {
  const active: LuaThread[] = [];
  for (let thread: LuaThread | undefined = vm.thread; thread !== undefined; thread = thread.resumer)
    active.unshift(thread);
  const objects = new Set<LuaValue>([...active, vm.globals]);
  let left = MOST_SEARCHED;
  for (const object of objects) {
    for (const value of referentsOf(object)) {
      if (left-- <= 0) break;
      if (typeof value === 'object') objects.add(value);
    }
  }
  return [...objects].filter(
    (object): object is LuaThread =>
      object instanceof LuaThread && object.status !== Status.Dead && object.status !== Status.Fresh,
  );
}
