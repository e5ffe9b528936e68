/** Makes the frame for a call. */
import type { Body } from '../code/body';
import { decode } from '../code/decode';
import { withResult } from '../code/types';
import { LuaFrame } from '../runtime/state/frames';
import type { LuaClosure } from '../runtime/state/functions';
import type { Unit } from '../runtime/state/unit';
import { nils, NO_VALUES } from '../values/arrays';
import type { LuaValue } from '../values/value';

function prepare(unit: Unit): Body {
  const covered = unit.vm.observers.onCoveredChunk !== undefined;
  if (covered) unit.counters = new Float64Array(unit.proto.code.length + 1);
  return (unit.body = decode(unit.proto, covered));
}

export function bodyOf(unit: Unit): Body {
  return unit.body ?? prepare(unit);
}

export function newFrame(closure: LuaClosure, args: readonly LuaValue[]): LuaFrame {
  const { unit } = closure;
  const { instructions, registerCount, proto } = bodyOf(unit);
  const registers = nils(registerCount);
  const types = unit.parameterTypes;
  for (let index = 0; index < types.length; index++) {
    types[index] = withResult(types[index], (registers[index] = index < args.length ? args[index] : undefined));
  }
  const varargs = proto.isVararg && args.length > types.length ? args.slice(types.length) : NO_VALUES;
  return new LuaFrame(unit.vm, closure, registers, varargs, instructions[0]);
}
