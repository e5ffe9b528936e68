import { Layout, Op53, Operand, type Instruction } from '@perilune/vm/bytecode';
import { constantText, upvalueName, type Description, type Place } from './description';

const CONSTANT_BIT = 256;

/** Constants count down from -1. So do plain numbers that happen to have the bit which marks a constant. */
function shown(kind: Operand, value: number, layout: Layout): number {
  if (kind === Operand.Constant || layout === Layout.Ax) return -1 - value;
  return layout === Layout.ABC && value >= CONSTANT_BIT ? -1 - (value - CONSTANT_BIT) : value;
}

function remarks(instruction: Instruction, place: Place): string[] {
  const { proto, pc } = place;
  const { info, a, b, c, bKind, cKind, target } = instruction;
  const opcode: Op53 = instruction.opcode;
  if (target !== undefined) return [`to ${target + 1}`];
  if (opcode === Op53.Closure) return [place.address(proto.protos[b])];
  if (opcode === Op53.SetList) return [String(c === 0 ? proto.code[pc + 1] : c)];
  if (opcode === Op53.ExtraArg) return [constantText(proto.constants[b])];

  const values = [
    [bKind, b],
    [cKind, c],
  ].map(([kind, value]) => (kind === Operand.Constant ? constantText(proto.constants[value]) : '-'));
  const constants = values.filter((value) => value !== '-');
  if (info.a === Operand.Upvalue) return [upvalueName(proto, a), ...constants];
  if (info.b === Operand.Upvalue) return [upvalueName(proto, b), ...constants];
  return info.b === Operand.RegisterOrConstant && constants.length > 0 ? values : constants;
}

export function describe53(instruction: Instruction, place: Place): Description {
  const { opcode, info, a, b, c, bKind, cKind } = instruction;
  const operands = info.a === Operand.Unused ? [] : [a];
  if (bKind !== Operand.Unused) operands.push(shown(bKind, b, info.layout));
  if (cKind !== Operand.Unused) operands.push(shown(cKind, c, info.layout));
  return {
    operands,
    flagged: false,
    remarks: remarks(instruction, place),
    absorbsNext: opcode === Op53.SetList && c === 0,
  };
}
