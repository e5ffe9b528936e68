/** The Lua versions that the compiler and the VM speak. */
export type LuaVersion = '5.1' | '5.2' | '5.3' | '5.4' | '5.5';

/** A constant of a function: nil, a boolean, a byte string, an integer (`bigint`) or a float (`number`). Before 5.3, every number is a float. */
export type Constant = undefined | boolean | string | bigint | number;

/** Where a new closure finds one of its upvalues. */
export interface UpvalueDescription {
  /** Absent in a stripped chunk. */
  name: string | undefined;
  /** True for a register of the enclosing function, false for one of its upvalues. */
  inStack: boolean;
  index: number;
  /** The kind of the captured variable as chunks store it since 5.4 (regular, constant, to be closed); 0 before. */
  kind: number;
}

/** A local variable's name and the instructions over which it is active: `startPc <= pc < endPc`. */
export interface LocalDescription {
  name: string;
  startPc: number;
  endPc: number;
}

/** What the register after the parameters of a vararg function starts with: 5.1's `arg`, or the vararg table of 5.5. */
export const enum VarargLocal {
  /** It is a register like the others. */
  None,
  Nil,
  /** A table of the extra arguments, with their count as `n`. In 5.5, `...` then reads that table. */
  Table,
}

/**
 * One compiled function, holding exactly the bytecode that the reference `luac` emits. It is never changed once
 * built, so states may share it. Every string in it is a byte string: one character, 0 to 255, per byte.
 */
export interface Proto {
  version: LuaVersion;
  /** The chunk name, such as `@file.lua`; absent in a stripped chunk. */
  source: string | undefined;
  lineDefined: number;
  lastLineDefined: number;
  parameterCount: number;
  isVararg: boolean;
  /** 5.1 and 5.5. Absent means `None`. */
  varargLocal?: VarargLocal;
  maxStackSize: number;
  /** The 32-bit instruction words. */
  code: Int32Array;
  constants: Constant[];
  /** In 5.1, one more comes last, which has no name and is in no chunk: it stands for the function's environment. */
  upvalues: UpvalueDescription[];
  protos: Proto[];
  /** The source line of each instruction; empty in a stripped chunk. */
  lines: Int32Array;
  /** Since 5.4: instructions whose line a chunk states in full, although the difference from the last might do. */
  absoluteLinePcs?: readonly number[];
  /** Empty in a stripped chunk. */
  locals: LocalDescription[];
  /** @internal What it weighs with the functions inside it, if that is known without looking. */
  readonly weight?: number;
}

/** The longest string that the bytecode treats as short: only such a one can be the key of a field instruction. */
export const MAX_SHORT_STRING = 40;
