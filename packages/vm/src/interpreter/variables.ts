/** Registers, upvalues, closures and to-be-closed variables. */
import { ALL, Flag } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { localName } from '../code/names';
import { Type, typeOf, withResult } from '../code/types';
import { asRun } from '../runtime/calls/value-runs';
import { closeValue } from '../runtime/control/protect';
import { raise, runtimeError } from '../runtime/errors/faults';
import type { LuaFrame } from '../runtime/state/frames';
import { blankClosure, Box } from '../runtime/state/functions';
import { metafield } from '../runtime/state/metatables';
import { Size } from '../values/heap';
import { isTruthy } from '../values/value';
import { proceed } from './handler';
import type { Next } from './handler';

/** Registers as their shadows are used. */
type Shadows = (Box | undefined)[];

export function move(at: Instruction, registers: Registers): Next {
  registers[at.a] = registers[at.b];
  return at.next;
}

export function constant(at: Instruction, registers: Registers): Next {
  registers[at.a] = at.kb;
  return at.next;
}

export function getUpvalue(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  at.seen = withResult(at.seen, (registers[at.a] = frame.closure.upvalue(at.c).value));
  return at.next;
}

export function setUpvalue(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  frame.closure.upvalue(at.c).value = registers[at.b];
  return at.next;
}

export function loadBox(at: Instruction, registers: Registers): Next {
  const box = (registers as Shadows)[at.b];
  if (box !== undefined) registers[at.a] = box.value;
  at.seen = withResult(at.seen, registers[at.a]);
  return at.next;
}

export function storeBox(at: Instruction, registers: Registers): Next {
  const box = (registers as Shadows)[at.c];
  if (box !== undefined) box.value = registers[at.b];
  return at.next;
}

export function closure(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const unit = frame.closure.unit.child(at.c);
  const made = blankClosure(unit);
  const { shadows } = frame.body;
  const { upvalues } = unit.proto;
  at.seen = Type.Function;
  registers[at.a] = made;
  for (let own = 0; own < upvalues.length; own++) {
    const { inStack, index } = upvalues[own];
    const box = inStack
      ? ((registers as Shadows)[shadows[index] as number] ??= new Box(registers[index]))
      : frame.closure.upvalue(index);
    made.setUpvalue(own, box);
  }
  if (frame.vm.version.language.cachesClosures) registers[at.a] = unit.reuse(made);
  frame.vm.heap.allocate(Size.Closure + upvalues.length * Size.Upvalue);
  return at.next;
}

export function vararg(at: Instruction, registers: Registers, { varargs }: LuaFrame): Next {
  at.seen |= typeOf(varargs.length > 0 ? varargs[0] : undefined);
  if (varargs.length !== 1) at.flags |= Flag.SawMany;
  if (at.c === ALL) registers[at.a] = asRun(varargs);
  for (let index = 0; index < at.c; index++)
    registers[at.a + index] = index < varargs.length ? varargs[index] : undefined;
  return at.next;
}

export function checkClose(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const value = registers[at.a];
  at.seen |= typeOf(value);
  if (!isTruthy(value) || metafield(frame.vm, value, '__close') !== undefined) return at.next;
  const name = localName(frame.body.proto, at.a, at.pc) ?? '?';
  return proceed(at, frame, raise(frame.vm, runtimeError(`variable '${name}' got a non-closable value`)));
}

export function close(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const value = registers[at.a];
  at.seen |= typeOf(value);
  return isTruthy(value) ? proceed(at, frame, closeValue(frame.vm, value, undefined)) : at.next;
}

export function cover(at: Instruction, _registers: Registers, frame: LuaFrame): Next {
  (frame.closure.unit.counters as Float64Array)[at.c]++;
  return at.next;
}
