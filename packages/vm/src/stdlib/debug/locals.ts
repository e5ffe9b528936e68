/** `debug.getlocal` and `debug.setlocal`. */
import { VarargLocal } from '../../bytecode/proto';
import { Op } from '../../code/instruction';
import { localName } from '../../code/names';
import { checkIndex } from '../../runtime/calls/arguments';
import { argumentError } from '../../runtime/errors/faults';
import { frameAt } from '../../runtime/errors/levels';
import { FrameKind, Resumption } from '../../runtime/state/frames';
import type { LuaFrame, VisibleFrame } from '../../runtime/state/frames';
import { Box, isFunction, LuaClosure } from '../../runtime/state/functions';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import type { LuaThread } from '../../runtime/state/thread';
import type { LuaValue } from '../../values/value';
import { transferOf } from './getinfo';
import type { Target } from './target';

export interface Variable {
  readonly name: string;
  readonly value: LuaValue;
  assign(value: LuaValue): void;
}

export function element(name: string, values: readonly LuaValue[], index: number): Variable | undefined {
  if (index < 0 || index >= values.length) return undefined;
  return { name, value: values[index], assign: (value) => void ((values as LuaValue[])[index] = value) };
}

export function register(frame: LuaFrame, name: string, index: number): Variable {
  const { registers, body, vm } = frame;
  const box: unknown = registers[body.shadows[index] ?? index];
  if (!(box instanceof Box)) {
    const value = Array.isArray(registers[index]) ? undefined : registers[index];
    return { name, value, assign: (assigned) => void (registers[index] = assigned) };
  }
  const assign = (value: LuaValue): void => {
    vm.engine.forgetConstant(box);
    box.value = value;
  };
  return { name, value: box.value, assign };
}

function findVariable(vm: Machine, thread: LuaThread, frame: VisibleFrame, number: number): Variable | undefined {
  const { names } = vm.version;
  if (frame.kind !== FrameKind.Lua) return element(names.nativeTemporary, frame.args, number - 1);
  const { at, body } = frame;
  const hidesVarargs = vm.version.language.hasEnvironments || body.proto.varargLocal === VarargLocal.Table;
  if (number <= 0) return hidesVarargs ? undefined : element(names.vararg, frame.varargs, -number - 1);
  const name = localName(body.proto, number - 1, at.pc);
  if (name !== undefined && number <= body.proto.maxStackSize) return register(frame, name, number - 1);
  const transfer = transferOf(thread, frame);
  const passing = transfer && element(names.temporary, transfer.values, number - transfer.first);
  if (passing !== undefined) return passing;
  const isCalling = frame.resumption === Resumption.Finish && (at.op === Op.Call || at.op === Op.TailCall);
  return number <= (isCalling ? at.a : body.proto.maxStackSize)
    ? register(frame, names.temporary, number - 1)
    : undefined;
}

function checkFrame({ thread, args, shift }: Target): VisibleFrame {
  const frame = frameAt(thread.top, checkIndex(args[0], shift + 1));
  if (frame === undefined) throw argumentError(shift + 1, 'level out of range');
  return frame;
}

export function getLocal(vm: Machine, target: Target): Outcome {
  const subject = target.args[0];
  const number = checkIndex(target.args[1], target.shift + 2);
  if (isFunction(subject))
    return subject instanceof LuaClosure && number > 0 ? localName(subject.unit.proto, number - 1, 0) : undefined;
  const variable = findVariable(vm, target.thread, checkFrame(target), number);
  return variable && vm.pair(variable.name, variable.value);
}

export function setLocal(vm: Machine, target: Target): Outcome {
  const { thread, args, shift } = target;
  checkIndex(args[0], shift + 1);
  if (args.length < 3 && vm.version.debug.hasOlderChecks) {
    checkFrame(target);
    throw argumentError(shift + 3, 'value expected');
  }
  const number = checkIndex(args[1], shift + 2);
  const frame = checkFrame(target);
  if (args.length < 3) throw argumentError(shift + 3, 'value expected');
  const variable = findVariable(vm, thread, frame, number);
  // A native function has already read its arguments, and may share them with its caller.
  if (frame.kind === FrameKind.Lua) variable?.assign(args[2]);
  return variable?.name;
}
