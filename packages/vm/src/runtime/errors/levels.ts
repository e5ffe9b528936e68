/** Reads frames that are on the heap: levels, positions and the names of running functions. */
import { shortSource } from '../../bytecode/chunk-name';
import type { Proto } from '../../bytecode/proto';
import { calleeName } from '../../code/names';
import type { Name } from '../../code/names';
import { LITTLE_WORK, meter } from '../../values/meter';
import { LuaTable } from '../../values/table';
import { advance, END, keyAt, START, valueAt } from '../../values/traversal';
import type { LuaValue } from '../../values/value';
import { FrameKind, isVisible, nativeFrame, Role } from '../state/frames';
import type { Frame, LuaFrame, NativeFrame, VisibleFrame } from '../state/frames';
import { isFunction, NativeFunction } from '../state/functions';
import type { LuaFunction } from '../state/functions';
import type { Machine } from '../state/machine';
import type { Unit } from '../state/unit';

export const FINALIZER: Name = { kind: 'metamethod', name: '__gc' };
const HOOK: Name = { kind: 'hook', name: '?' };

/** Stands for a function that a tail call has replaced, where those count as levels. */
export const LOST_FRAME = nativeFrame(new NativeFunction(() => undefined, undefined), []) as NativeFrame;

/** The frame `level` levels out from `top`. */
export function frameAt(top: Frame | undefined, level: number): VisibleFrame | undefined {
  let frame = top;
  let passed = 0;
  for (; frame !== undefined && !(isVisible(frame) && level-- === 0); frame = frame.parent) {
    passed++;
    if (frame.kind !== FrameKind.Lua || !frame.isTail || level < 0 || !frame.vm.version.names.keepsLostLevels) continue;
    if ((level -= frame.tailCalls) < 0) return LOST_FRAME;
  }
  if (passed > LITTLE_WORK) meter.charge(passed);
  return frame as VisibleFrame | undefined;
}

export function functionOf(frame: VisibleFrame): LuaFunction {
  return frame.kind === FrameKind.Lua ? frame.closure : frame.callee;
}

export function sourceOf(proto: Proto): string {
  return proto.source ?? '=?';
}

/** What messages call a chunk. */
export function shortName(vm: Machine, source: string): string {
  return (vm.version.names.shortSource ?? shortSource)(source);
}

export function shortNameOf(unit: Unit): string {
  return (unit.shortName ??= shortName(unit.vm, sourceOf(unit.proto)));
}

export function placeName(frame: LuaFrame): string {
  return shortNameOf(frame.closure.unit);
}

/** The line that a frame is at, or -1 in a stripped chunk. */
export function currentLine(frame: LuaFrame): number {
  return frame.closure.unit.proto.lines[frame.at.pc] ?? -1;
}

/** `source:line: `, or nothing for a native or stripped function. */
export function position(frame: VisibleFrame | undefined): string {
  if (frame?.kind !== FrameKind.Lua || currentLine(frame) <= 0) return '';
  return `${placeName(frame)}:${currentLine(frame)}: `;
}

/** The name that a Lua frame's current instruction has for the function that it calls. */
export function nameOfCallee(vm: Machine, caller: LuaFrame): Name | undefined {
  const name = calleeName(caller.body, caller.at);
  return name?.kind === 'metamethod' ? { ...name, name: vm.version.names.metamethod(name.name) } : name;
}

/** What the caller calls a frame's function. */
export function nameOfFrame(vm: Machine, frame: VisibleFrame): Name | undefined {
  const name = usualName(vm, frame);
  const { callee } = vm.version.names;
  return name !== undefined && callee !== undefined ? callee(name) : name;
}

function usualName(vm: Machine, frame: VisibleFrame): Name | undefined {
  const { collection, nativeHooks } = vm.version.names;
  if (collection === 'interrupted function' && frame === vm.thread.interrupted) return FINALIZER;
  if (frame.kind === FrameKind.Lua && frame.isTail) return undefined;
  for (let caller = frame.parent; caller !== undefined; caller = caller.parent) {
    if (caller.kind === FrameKind.Lua) return nameOfCallee(vm, caller);
    if (caller.role === Role.Hook) return nativeHooks || frameAt(caller, 0)?.kind === FrameKind.Lua ? HOOK : undefined;
    if (caller.role === Role.Finalizer) return collection === 'finalizer' ? FINALIZER : undefined;
    if (caller.kind === FrameKind.Native) break;
  }
  return undefined;
}

/** The names of some functions as fields of loaded modules, such as `string.rep` or `print`, found in one walk. */
export function globalNames(vm: Machine, targets: readonly LuaValue[]): Map<LuaValue, string> {
  const { loaded } = vm;
  const names = new Map<LuaValue, string>();
  const isWanted = (value: LuaValue): boolean => isFunction(value) && targets.includes(value) && !names.has(value);
  let work = 0;
  for (let outer = advance(loaded, START); outer !== END; outer = advance(loaded, outer), work++) {
    const moduleName = keyAt(loaded, outer);
    const module = valueAt(loaded, outer);
    if (typeof moduleName !== 'string') continue;
    if (isWanted(module)) names.set(module, moduleName);
    if (!(module instanceof LuaTable)) continue;
    for (let inner = advance(module, START); inner !== END; inner = advance(module, inner), work++) {
      const value = valueAt(module, inner);
      const key = isWanted(value) ? keyAt(module, inner) : undefined;
      if (typeof key === 'string') names.set(value, moduleName === '_G' ? key : `${moduleName}.${key}`);
    }
  }
  vm.charge(work);
  return names;
}

export function globalName(vm: Machine, target: LuaValue): string | undefined {
  return globalNames(vm, [target]).get(target);
}
