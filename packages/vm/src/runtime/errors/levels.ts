/** Reads frames that are on the heap: levels, positions and the names of running functions. */
import { shortSource } from '../../bytecode/chunk-name';
import type { Proto } from '../../bytecode/proto';
import { calleeName } from '../../code/names';
import type { Name } from '../../code/names';
import { LuaTable } from '../../values/table';
import { forEachEntry } from '../../values/traversal';
import { FrameKind, isVisible, Role } from '../state/frames';
import type { Frame, LuaFrame, VisibleFrame } from '../state/frames';
import type { LuaFunction } from '../state/functions';
import type { Machine } from '../state/machine';

const FINALIZER: Name = { kind: 'metamethod', name: '__gc' };
const HOOK: Name = { kind: 'hook', name: '?' };

/** The frame `level` visible frames out from `top`. */
export function frameAt(top: Frame | undefined, level: number): VisibleFrame | undefined {
  for (let frame = top; frame !== undefined; frame = frame.parent) {
    if (isVisible(frame) && level-- === 0) return frame;
  }
  return undefined;
}

export function functionOf(frame: VisibleFrame): LuaFunction {
  return frame.kind === FrameKind.Lua ? frame.closure : frame.callee;
}

export function sourceOf(proto: Proto): string {
  return proto.source ?? '=?';
}

/** The line that a frame is at, or -1 in a stripped chunk. */
export function currentLine(frame: LuaFrame): number {
  return frame.closure.unit.proto.lines[frame.at.pc] ?? -1;
}

/** `source:line: `, or nothing for a native or stripped function. */
export function position(frame: VisibleFrame | undefined): string {
  if (frame?.kind !== FrameKind.Lua || currentLine(frame) <= 0) return '';
  return `${shortSource(sourceOf(frame.closure.unit.proto))}:${currentLine(frame)}: `;
}

/** The name that a Lua frame's current instruction has for the function that it calls. */
export function nameOfCallee(vm: Machine, caller: LuaFrame): Name | undefined {
  const name = calleeName(caller.body, caller.at);
  return name?.kind === 'metamethod' ? { ...name, name: vm.version.names.metamethod(name.name) } : name;
}

/** What the caller calls a frame's function. */
export function nameOfFrame(vm: Machine, frame: VisibleFrame): Name | undefined {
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

/** A function's name as a field of a loaded module, such as `string.rep` or `print`. */
export function globalName(vm: Machine, target: LuaFunction): string | undefined {
  let found: string | undefined;
  forEachEntry(vm.loaded, (moduleName, module) => {
    if (found !== undefined || typeof moduleName !== 'string') return;
    if (module === target) found = moduleName;
    if (!(module instanceof LuaTable)) return;
    forEachEntry(module, (key, value) => {
      if (value === target && typeof key === 'string') found ??= moduleName === '_G' ? key : `${moduleName}.${key}`;
    });
  });
  return found;
}
