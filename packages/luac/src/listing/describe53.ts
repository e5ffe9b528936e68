import { Layout, Operand, type Instruction } from '@perilune/vm/bytecode';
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
  if (target !== undefined) return [`to ${target + 1}`];
  if (info.name === 'CLOSURE') return [place.address(proto.protos[b])];
  if (info.name === 'SETLIST') return [String(c === 0 ? proto.code[pc + 1] : c)];
  if (info.name === 'EXTRAARG') return [constantText(proto, b)];

  const values = [
    [bKind, b],
    [cKind, c],
  ].map(([kind, value]) => (kind === Operand.Constant ? constantText(proto, value) : '-'));
  const constants = values.filter((value) => value !== '-');
  if (info.a === Operand.Upvalue) return [upvalueName(proto, a), ...constants];
  if (info.b === Operand.Upvalue) return [upvalueName(proto, b), ...constants];
  return info.b === Operand.RegisterOrConstant && constants.length > 0 ? values : constants;
}

/** Goes by the names of instructions, so that it serves the older versions too. */
export function describe53(instruction: Instruction, place: Place): Description {
  const { info, a, b, c, bKind, cKind } = instruction;
  const operands = info.a === Operand.Unused ? [] : [a];
  if (bKind !== Operand.Unused) operands.push(shown(bKind, b, info.layout));
  if (cKind !== Operand.Unused) operands.push(shown(cKind, c, info.layout));
  return {
    operands,
    flagged: false,
    remarks: remarks(instruction, place),
    absorbsNext: info.name === 'SETLIST' && c === 0,
  };
}

/** The older listings say nothing of the operands of a remainder. */
export function describe52(instruction: Instruction, place: Place): Description {
  const description = describe53(instruction, place);
  return instruction.info.name === 'MOD' ? { ...description, remarks: [] } : description;
}
