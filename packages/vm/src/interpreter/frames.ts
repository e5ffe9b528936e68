/** Makes the frame for a call. */
import { withResult } from '../code/types';
import { bodyOf } from '../jit/bodies';
import { LuaFrame } from '../runtime/state/frames';
import type { LuaClosure } from '../runtime/state/functions';
import type { Unit } from '../runtime/state/unit';
import { nils, NO_VALUES } from '../values/arrays';
import type { LuaValue } from '../values/value';

/** What comes before a function's first call, in whichever tier that is going to be. */
export function introduce(unit: Unit): void {
  unit.hasBeenCalled = true;
  unit.vm.heap.noteNames(unit.proto.constants);
  unit.vm.engine.jit.adopt(unit);
}

export function newFrame(closure: LuaClosure, args: readonly LuaValue[]): LuaFrame {
  const { unit } = closure;
  if (!unit.hasBeenCalled) introduce(unit);
  const { instructions, registerCount, proto } = bodyOf(unit);
  const registers = nils(registerCount);
  const types = unit.parameterTypes;
  for (let index = 0; index < types.length; index++) {
    types[index] = withResult(types[index], (registers[index] = index < args.length ? args[index] : undefined));
  }
  const varargs = proto.isVararg && args.length > types.length ? args.slice(types.length) : NO_VALUES;
  return new LuaFrame(unit.vm, closure, registers, varargs, instructions[0]);
}
