/**
 * Environments. A Lua function's is its last upvalue, which its closures inherit as they do `_ENV`. That box never
 * changes: to get another environment, a function gets another box. A userdata's is its user value.
 */
import { checkTable } from '../../runtime/calls/arguments';
import { argumentError, libraryError } from '../../runtime/errors/faults';
import { frameAt, functionOf, LOST_FRAME } from '../../runtime/errors/levels';
import { Box, isFunction, LuaClosure, NativeFunction } from '../../runtime/state/functions';
import type { LuaFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { LuaThread } from '../../runtime/state/thread';
import { withFrames } from '../../stdlib/debug/target';
import { defineLibrary } from '../../stdlib/library';
import { perState } from '../../stdlib/per-state';
import { LuaTable } from '../../values/table';
import { LuaUserdata } from '../../values/userdata';
import { isNumber, toDouble } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { checkInt, optionalInt } from '../older/table';

export const CANNOT_CHANGE = "'setfenv' cannot change environment of given object";

/** Those of the native functions that have been given one. */
const nativeEnvironments = perState((vm) => {
  const environments = new Map<NativeFunction, LuaTable>();
  vm.collector.roots.add(() => environments.values());
  return environments;
});

export function environmentOf(vm: Machine, value: LuaValue): LuaTable | undefined {
  if (value instanceof LuaClosure) return value.upvalue(value.unit.proto.upvalues.length - 1).value as LuaTable;
  if (value instanceof LuaThread) return value.environment ?? vm.globals;
  if (value instanceof NativeFunction) return nativeEnvironments(vm).get(value) ?? vm.globals;
  if (!(value instanceof LuaUserdata)) return undefined;
  return value.userValues[0] instanceof LuaTable ? value.userValues[0] : vm.globals;
}

/** Says whether the value is one that has an environment. If it is a Lua function, all frames must be exposed. */
export function setEnvironment(vm: Machine, value: LuaValue, table: LuaTable): boolean {
  if (value instanceof LuaClosure) {
    if (value.unit.hasBeenCalled) vm.engine.forgetUpvalues(value);
    value.setUpvalue(value.unit.proto.upvalues.length - 1, new Box(table));
  } else if (value instanceof LuaThread) value.environment = table;
  else if (value instanceof NativeFunction) nativeEnvironments(vm).set(value, table);
  else if (value instanceof LuaUserdata) value.userValues[0] = table;
  else return false;
  return true;
}

function functionAt(vm: Machine, level: number): LuaFunction {
  if (level < 0) throw argumentError(1, 'level must be non-negative');
  const frame = frameAt(vm.thread.top, level);
  if (frame === undefined) throw argumentError(1, 'invalid level');
  if (frame === LOST_FRAME) throw libraryError(`no function environment for tail call at level ${level}`);
  return functionOf(frame);
}

function getfenv(vm: Machine, subject: LuaValue): Outcome {
  const visible = (owner: LuaFunction): Outcome =>
    owner instanceof LuaClosure ? environmentOf(vm, owner) : vm.environment;
  if (isFunction(subject)) return visible(subject);
  const level = optionalInt(subject, 1, 1);
  return withFrames(vm, () => visible(functionAt(vm, level)));
}

function setfenv(vm: Machine, subject: LuaValue, table: LuaTable): Outcome {
  function assign(): Outcome {
    const owner = isFunction(subject) ? subject : functionAt(vm, checkInt(subject, 1));
    if (isNumber(subject) && toDouble(subject) === 0) {
      vm.thread.environment = table;
      return vm.none();
    }
    if (!(owner instanceof LuaClosure)) throw libraryError(CANNOT_CHANGE);
    setEnvironment(vm, owner, table);
    return owner;
  }
  return subject instanceof LuaClosure && !subject.unit.hasBeenCalled ? assign() : withFrames(vm, assign);
}

export function openEnvironments(vm: Machine): void {
  defineLibrary(vm, '_G', {
    getfenv: (subject) => getfenv(vm, subject),
    setfenv: (subject, table) => setfenv(vm, subject, checkTable(table, 2)),
  });
}
