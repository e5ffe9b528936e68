import type { Proto } from '../../bytecode/proto';
import type { Instruction } from '../../code/instruction';
import type { LuaValue } from '../../values/value';
import type { Archive } from './archive';
import type { LuaFrame } from './frames';
import type { Box, Code, LuaClosure, Outcome } from './functions';
import type { Unit } from './unit';

/** What the runtime and the interpreter ask of the JIT. */
export interface Tiering {
  /** Takes note of the size of a chunk that has been loaded. */
  noteChunk(bytes: number): void;
  /** Gives a function the code that its archive has for it, if any, at its first call. */
  adopt(unit: Unit): void;
  /** Gives a closure compiled code if its function is hot, and says whether it did. */
  compileIfHot(closure: LuaClosure): boolean;
  /** Runs a frame in compiled code from an instruction, if that is hot. Gives what the interpreter is to do next. */
  enter(frame: LuaFrame, at: Instruction): Instruction | null;
  /** Drops all of a function's code, and holds none of it against the next. */
  forgetCode(unit: Unit): void;
}

/** What runs bytecode: the interpreter, and the JIT behind it. */
export interface Engine {
  /** The `code` of every closure that has no compiled code. */
  readonly entry: Code;
  readonly jit: Tiering;
  /** A unit for a chunk's main function. */
  load(proto: Proto, archive: Archive | undefined): Unit;
  /** Calls a closure in the interpreter, with any number of arguments. */
  interpret(closure: LuaClosure, args: readonly LuaValue[]): Outcome;
  resume(frame: LuaFrame, outcome: Outcome): Outcome;
  /** Drops code that took a variable for a constant. All frames must be exposed. */
  forgetConstant(box: Box): void;
  /** Drops code that knew which variables a closure captures. All frames must be exposed. */
  forgetUpvalues(closure: LuaClosure): void;
  readonly statistics: { readonly compilations: number; readonly exits: number };
}
