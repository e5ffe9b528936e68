/** Loop headers, and numeric and generic `for` loops. */
import { Flag } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { VARIOUS } from '../code/sites';
import { B_SHIFT, C_SHIFT, typeOf, withResult } from '../code/types';
import { call } from '../runtime/calls/calls';
import { poll } from '../runtime/control/safe-points';
import { nextIndex, prepareLoop } from '../runtime/operators/loops';
import { Resumption } from '../runtime/state/frames';
import type { LuaFrame } from '../runtime/state/frames';
import { isFunction, NativeFunction } from '../runtime/state/functions';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { showsCalls } from '../runtime/state/thread';
import { LuaTable } from '../values/table';
import { advance, END, keyAt, positionOf, valueAt } from '../values/traversal';
import type { LuaValue } from '../values/value';
import { storeResults } from './calls';
import type { Next } from './handler';

export function loopHeader(at: Instruction, _registers: Registers, frame: LuaFrame): Next {
  return --frame.vm.fuel >= 0 && --at.seen >= 0 ? at.next : pauseLoop(at, frame);
}

/** Visits a safe point or the JIT, whichever is due. */
function pauseLoop(at: Instruction, frame: LuaFrame): Next {
  const { vm } = frame;
  if (vm.fuel < 0 && vm.isUnwinding(poll(vm))) return frame.suspend(at, Resumption.Retry);
  if (at.seen > 0) return at.next;
  at.seen = 0;
  const next = vm.engine.jit.enter(frame, at);
  return next === at ? at.next : next;
}

/** `seen` has the types of the start, the limit and the step. */
export function forPrepare(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const { a } = at;
  at.seen |= typeOf(registers[a]) | (typeOf(registers[a + 1]) << B_SHIFT) | (typeOf(registers[a + 2]) << C_SHIFT);
  const runs = prepareLoop(frame.vm, registers, a);
  if (runs === null) return frame.suspend(at, Resumption.Finish);
  return runs ? at.next : at.target;
}

export function forLoop(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const { a } = at;
  const index = registers[a];
  const limit = registers[a + 1];
  const step = registers[a + 2];
  if (Number.isInteger(index) && Number.isInteger(step) && typeof limit === 'number') {
    const next = (index as number) + (step as number);
    if ((step as number) > 0 ? next > limit : next < limit) return at.next;
    registers[a] = registers[a + 3] = next;
    return at.target;
  }
  const next = nextIndex(frame.vm, index, limit, step);
  if (next === undefined) return at.next;
  registers[a] = registers[a + 3] = next;
  return at.target;
}

/** `seen` has the types of the first variable, while it is not nil, and of the second. */
export function finishIterate(at: Instruction, registers: Registers, vm: Machine, outcome: Outcome): Next {
  storeResults(vm, registers, at.b, at.c, outcome);
  const key = registers[at.b];
  if (key === undefined) return at.target;
  return beginTurn(at, registers, key);
}

function beginTurn(at: Instruction, registers: Registers, key: LuaValue): Next {
  const seen = withResult(at.seen, key);
  at.seen = at.c > 1 ? seen | (withResult(seen >> B_SHIFT, registers[at.b + 1]) << B_SHIFT) : seen;
  registers[at.kc as number] = key;
  return at.next;
}

/** Begins a turn with a key and its value. */
function visit(at: Instruction, registers: Registers, key: LuaValue, value: LuaValue): Next {
  const { b, c } = at;
  registers[b] = key;
  if (c > 1) registers[b + 1] = value;
  for (let place = 2; place < c; place++) registers[b + place] = undefined;
  return beginTurn(at, registers, key);
}

function isPlainlyIndexed(vm: Machine, table: LuaTable): boolean {
  const handler = table.metatable?.getField(vm.events.__index);
  return handler === undefined || handler instanceof LuaTable;
}

/** `next` and the iterator of `ipairs` are done here while they can be, with the cursor as the place in the table. */
export function iterate(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const { vm } = frame;
  const iterator = registers[at.a];
  const table = registers[at.a + 1];
  const control = registers[at.kc as number];
  const cursor = at.kb as number;
  const intrinsic = iterator instanceof NativeFunction ? iterator.intrinsic : undefined;
  at.met =
    intrinsic !== undefined && (at.met === undefined || at.met === iterator) ? (iterator as NativeFunction) : VARIOUS;
  if (intrinsic === 'next') at.flags |= Flag.SawArray;
  if (intrinsic === 'next' && table instanceof LuaTable && !(vm.tracing && showsCalls(vm.thread.hook))) {
    const known = registers[cursor];
    const from = known === END || known === undefined ? positionOf(table, control) : (known as number);
    if (from !== END) {
      const position = (registers[cursor] = advance(table, from));
      return position === END ? at.target : visit(at, registers, keyAt(table, position), valueAt(table, position));
    }
  } else if (intrinsic === 'ipairs step' && table instanceof LuaTable && typeof control === 'number' && !vm.tracing) {
    const value = (control | 0) === control ? table.getInteger(control + 1) : undefined;
    if (table.floats.length > 0) at.flags |= Flag.SawFloats;
    if (value !== undefined) return visit(at, registers, control + 1, value);
    if ((control | 0) === control && table.metatable === undefined) return at.target;
  }
  if (!isFunction(iterator)) at.flags |= Flag.SawOther;
  if (!(table instanceof LuaTable) || !isPlainlyIndexed(vm, table)) at.flags |= Flag.SawMetamethod;
  registers[cursor] = END;
  const outcome = call(vm, iterator, table, control);
  if (outcome === null && vm.count < 0) return frame.suspend(at, Resumption.Finish);
  return finishIterate(at, registers, vm, outcome);
}
