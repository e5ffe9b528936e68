import { Effect, EVENTS_54, Op54, Operand, type Instruction } from '@perilune/vm/bytecode';
import { constantText, upvalueName, type Description, type Place } from './description';

const CONSTANT_KINDS = [Operand.Constant, Operand.StringConstant, Operand.NumberConstant, Operand.IntegerConstant];

/** An extra argument counts in units of this. */
const EXTRA_UNIT = 256;

/** The names and values of the upvalues, constants and functions among the operands. */
function references({ info, a, b, c, bKind, cKind }: Instruction, place: Place): string[] {
  const { proto } = place;
  const operands = [
    [info.a, a],
    [bKind, b],
    [cKind, c],
  ];
  return operands.flatMap(([kind, value]) => {
    if (kind === Operand.Upvalue) return upvalueName(proto, value);
    if (kind === Operand.Proto) return place.address(proto.protos[value]);
    return CONSTANT_KINDS.includes(kind) ? constantText(proto, value) : [];
  });
}

function valueCount(operand: number): string {
  return operand === 0 ? 'all' : String(operand - 1);
}

function remarks(instruction: Instruction, place: Place, extraUnit: number): string[] {
  const { b, c, k, target } = instruction;
  const opcode: Op54 = instruction.opcode;
  if (target !== undefined) return [`${opcode === Op54.ForPrep ? 'exit to' : 'to'} ${target + 1}`];
  switch (opcode) {
    case Op54.LoadKX:
      return [constantText(place.proto, place.next().b)];
    case Op54.LoadNil:
      return [`${b + 1} out`];
    case Op54.NewTable:
    case Op54.SetList:
      return opcode === Op54.NewTable || k ? [String(c + place.next().b * extraUnit)] : [];
    case Op54.MMBin:
      return [EVENTS_54[c]];
    case Op54.MMBinI:
    case Op54.MMBinK:
      return [EVENTS_54[c], ...references(instruction, place), ...(k ? ['flip'] : [])];
    case Op54.Call:
      return [`${valueCount(b)} in`, `${valueCount(c)} out`];
    case Op54.TailCall:
      return [`${b - 1} in`];
    case Op54.Return:
      return [`${valueCount(b)} out`];
    case Op54.Vararg:
      return [`${valueCount(c)} out`];
    default:
      return references(instruction, place);
  }
}

export function describe54(instruction: Instruction, place: Place, extraUnit = EXTRA_UNIT): Description {
  const { opcode, info, a, b, c, k } = instruction;
  const kinds = [info.a, info.b, info.c];
  const operands = [a, b, c].filter((_, i) => kinds[i] !== Operand.Unused);
  if ((info.effects & Effect.FlagOperand) !== 0) operands.push(Number(k));
  const showsFlag = info.c === Operand.RegisterOrConstant || opcode === Op54.TailCall || opcode === Op54.Return;
  return { operands, flagged: k && showsFlag, remarks: remarks(instruction, place, extraUnit) };
}
