/** Instructions taken apart by their opcode tables, for tools that treat the versions alike. */
import { Layout, Operand, type OpcodeInfo } from './opcode-info';
import { a53, ax53, b53, bx53, c53, Field53, opcode53, OPCODES_53, sBx53 } from './opcodes53';
import { a54, ax54, b54, bx54, c54, k54, Op54, opcode54, OPCODES_54, sB54, sBx54, sC54, sJ54 } from './opcodes54';
import { PerVersion } from './per-version';
import type { LuaVersion } from './proto';

export interface Instruction {
  readonly opcode: number;
  readonly info: OpcodeInfo;
  readonly a: number;
  /** B, or the wide operand. Signed operands have their sign; constants are plain indices. */
  readonly b: number;
  readonly c: number;
  /** As in `info`, but never `RegisterOrConstant`. */
  readonly bKind: Operand;
  readonly cKind: Operand;
  /** The `k` bit of 5.4 and 5.5. */
  readonly k: boolean;
  /** Where an instruction with a jump operand leads. */
  readonly target: number | undefined;
}

function resolve(kind: Operand, isConstant: boolean): Operand {
  return kind !== Operand.RegisterOrConstant ? kind : isConstant ? Operand.Constant : Operand.Register;
}

function wideOrB54(word: number, { layout, b }: OpcodeInfo): number {
  switch (layout) {
    case Layout.ABC:
      return b === Operand.Signed ? sB54(word) : b54(word);
    case Layout.ABx:
      return bx54(word);
    case Layout.AsBx:
      return sBx54(word);
    case Layout.Ax:
      return ax54(word);
    case Layout.SJ:
      return sJ54(word);
  }
}

/** Takes apart a word that has the fields of 5.4. */
export function decodeLike54(table: readonly OpcodeInfo[], word: number, pc: number): Instruction | undefined {
  const opcode = opcode54(word);
  const info = table[opcode];
  if (info === undefined) return undefined;
  const b = wideOrB54(word, info);
  const c = info.c === Operand.Signed ? sC54(word) : c54(word);
  const k = info.layout === Layout.ABC && k54(word);
  // A loop's last instruction jumps back, and a numeric loop that is skipped is left past that instruction.
  const distance = opcode === Op54.ForLoop || opcode === Op54.TForLoop ? -b : opcode === Op54.ForPrep ? b + 1 : b;
  const target = info.b === Operand.Jump ? pc + 1 + distance : undefined;
  return { opcode, info, a: a54(word), b, c, bKind: info.b, cKind: resolve(info.c, k), k, target };
}

/** Takes apart a word that has the fields of 5.3. */
export function decodeLike53(table: readonly OpcodeInfo[], word: number, pc: number): Instruction | undefined {
  const opcode = opcode53(word);
  const info = table[opcode];
  if (info === undefined) return undefined;
  const { layout } = info;
  let b = (layout === Layout.ABC ? b53 : layout === Layout.ABx ? bx53 : layout === Layout.Ax ? ax53 : sBx53)(word);
  let c = c53(word);
  const bKind = resolve(info.b, b >= Field53.ConstantBit);
  const cKind = resolve(info.c, c >= Field53.ConstantBit);
  if (bKind !== info.b) b &= ~Field53.ConstantBit;
  if (cKind !== info.c) c &= ~Field53.ConstantBit;
  const target = info.b === Operand.Jump ? pc + 1 + b : undefined;
  return { opcode, info, a: a53(word), b, c, bKind, cKind, k: false, target };
}

export type InstructionDecoder = (code: Int32Array, pc: number) => Instruction | undefined;

export const INSTRUCTION_DECODERS = new PerVersion<InstructionDecoder>({
  '5.3': () => (code, pc) => decodeLike53(OPCODES_53, code[pc], pc),
  '5.4': () => (code, pc) => decodeLike54(OPCODES_54, code[pc], pc),
});

/** The instruction at `pc`, unless its opcode is unknown or there is none. */
export function instructionAt(version: LuaVersion, code: Int32Array, pc: number): Instruction | undefined {
  return pc >= 0 && pc < code.length ? INSTRUCTION_DECODERS.get(version)(code, pc) : undefined;
}
