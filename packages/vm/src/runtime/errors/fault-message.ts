/** Words a fault, now that the frames where it happened are on the heap. */
import { listRegisters } from '../../code/effects';
import { Op } from '../../code/instruction';
import { registerName } from '../../code/names';
import type { Name } from '../../code/names';
import { Access, OPERATIONS } from '../../code/operations';
import { LightUserdata } from '../../values/userdata';
import { rawEquals } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { FrameKind } from '../state/frames';
import type { Frame, LuaFrame, VisibleFrame } from '../state/frames';
import type { Machine } from '../state/machine';
import { displayTypeName } from '../state/metatables';
import { NO_POSITION } from './faults';
import type { Detail, Fault } from './faults';
import { currentLine, frameAt, functionOf, globalName, nameOfCallee, nameOfFrame, placeName, position } from './levels';
import { badOperand, NOT_INTEGRAL } from './messages';

/** The registers that can be to blame for an instruction's failure, the likeliest first. */
function suspects({ body, at }: LuaFrame): number[] {
  const registers = listRegisters(body, at, OPERATIONS[at.op].blames);
  // Pieces are joined from the right, two at a time.
  return at.op === Op.Concat ? [...registers.splice(-2), ...registers.reverse()] : registers;
}

function operandName(vm: Machine, frame: LuaFrame, culprit: LuaValue): Name | undefined {
  const { at, registers } = frame;
  for (const register of suspects(frame)) {
    if (!Object.is(registers[register], culprit) && !rawEquals(registers[register], culprit)) continue;
    return registerName(frame.body, at, register);
  }
  const isConstant =
    OPERATIONS[at.op].blames === Access.Operands &&
    typeof culprit === 'string' &&
    (at.kb === culprit || at.kc === culprit);
  return isConstant && vm.version.names.constantOperands ? { kind: 'constant', name: culprit } : undefined;
}

function describe(name: Name | undefined): string {
  return name === undefined ? '' : ` (${name.kind} '${name.name}')`;
}

function culpritName(
  vm: Machine,
  frame: VisibleFrame | undefined,
  culprit: LuaValue,
  isCall: boolean,
): Name | undefined {
  if (frame?.kind !== FrameKind.Lua) return undefined;
  if (!isCall) return operandName(vm, frame, culprit);
  const direct = frame.at.op === Op.Call || frame.at.op === Op.TailCall;
  return direct || vm.version.names.implicitCallees ? nameOfCallee(vm, frame) : undefined;
}

function argumentMessage(vm: Machine, frame: VisibleFrame | undefined, index: number, problem: string): string {
  if (frame === undefined) return `bad argument #${index} (${problem})`;
  const name = nameOfFrame(vm, frame);
  if (index <= frame.extraArguments) return `bad extra argument #${index} to '${name?.name ?? '?'}' (${problem})`;
  index -= frame.extraArguments;
  const { unnamedFunction = globalName } = vm.version.names;
  if (name?.kind === 'method' && --index === 0) return `calling '${name.name}' on bad self (${problem})`;
  return `bad argument #${index} to '${name?.name ?? unnamedFunction(vm, functionOf(frame)) ?? '?'}' (${problem})`;
}

function argumentTypeName(vm: Machine, frame: VisibleFrame | undefined, index: number): string {
  if (frame?.kind !== FrameKind.Native || index > frame.args.length) return 'no value';
  const value = frame.args[index - 1];
  return value instanceof LightUserdata ? 'light userdata' : displayTypeName(vm, value);
}

function detailMessage(vm: Machine, detail: Detail, text: string, frame: VisibleFrame | undefined): string {
  switch (detail.kind) {
    case 'argument':
      return argumentMessage(vm, frame, detail.position, text);
    case 'argument type': {
      const problem = `${detail.expected} expected, got ${argumentTypeName(vm, frame, detail.position)}`;
      return argumentMessage(vm, frame, detail.position, problem);
    }
    case 'operand': {
      const name = culpritName(vm, frame, detail.culprit, detail.action === 'call');
      const type = displayTypeName(vm, detail.culprit);
      return (
        vm.version.messages.badOperand?.(detail.action, type, name) ?? badOperand(detail.action, type, describe(name))
      );
    }
    case 'not integral':
      return `number${describe(culpritName(vm, frame, detail.culprit, false))} ${NOT_INTEGRAL}`;
  }
}

/** The language's own errors give a position even in a stripped chunk. */
function ownPosition(frame: VisibleFrame | undefined): string {
  if (frame?.kind !== FrameKind.Lua) return '';
  const { source } = frame.closure.unit.proto;
  if (source === undefined) return `?:${frame.vm.version.names.unknownLine ?? currentLine(frame)}: `;
  return `${placeName(frame)}:${currentLine(frame)}: `;
}

/** The Lua value of a fault that happened in the chain of frames from `top`. */
export function faultValue(vm: Machine, fault: Fault, top: Frame | undefined): LuaValue {
  const { value, level, detail } = fault;
  if (level === NO_POSITION) return value;
  const message =
    detail === undefined ? (value as string) : detailMessage(vm, detail, value as string, frameAt(top, 0));
  const frame = frameAt(top, level);
  const worded = fault.isOwn ? vm.version.messages.reword?.(message) : undefined;
  return (level === 0 ? ownPosition(frame) : position(frame)) + (worded ?? message);
}
