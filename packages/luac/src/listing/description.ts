/** What a listing says about an instruction, whatever its layout, and the parts of it that the versions share. */
import {
  formatGeneral,
  type Instruction,
  type LuaVersion,
  type Proto,
  type UpvalueDescription,
} from '@perilune/vm/bytecode';

export interface Description {
  operands: number[];
  /** Whether a `k` follows the last operand. */
  flagged: boolean;
  /** What the operands mean; its parts are joined by spaces. */
  remarks: string[];
  /** Whether the next word is shown in the remarks, and gets no row of its own. */
  absorbsNext?: boolean;
}

/** What a description may refer to. */
export interface Place {
  readonly proto: Proto;
  readonly pc: number;
  /** The instruction that follows. */
  next(): Instruction;
  address(proto: Proto): string;
}

const ESCAPES: Record<string, string> = {
  '"': '"',
  '\\': '\\',
  '\x07': 'a',
  '\b': 'b',
  '\f': 'f',
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
  '\v': 'v',
};

export function escapeByte(byte: string): string {
  return `\\${ESCAPES[byte] ?? String(byte.charCodeAt(0)).padStart(3, '0')}`;
}

function floatText(value: number, version: LuaVersion): string {
  const text = formatGeneral(value, version < '5.5' ? 14 : 15, false);
  return version >= '5.3' && /^-?\d+$/.test(text) ? `${text}.0` : text;
}

export function constantText({ constants, version }: Proto, index: number): string {
  const value = constants[index];
  if (typeof value === 'string') return `"${value.replace(/[^ -~]|["\\]/g, escapeByte)}"`;
  return typeof value === 'number' ? floatText(value, version) : String(value ?? 'nil');
}

/** Without the entry that stands for the environment in 5.1. */
export function listedUpvalues({ upvalues, version }: Proto): UpvalueDescription[] {
  return version === '5.1' ? upvalues.slice(0, -1) : upvalues;
}

export function upvalueName(proto: Proto, index: number): string {
  return proto.upvalues[index].name ?? '-';
}
