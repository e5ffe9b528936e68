import type { Proto } from '../../bytecode/proto';
import type { LuaValue } from '../../values/value';
import type { LuaFrame } from './frames';
import type { Box, LuaClosure, Outcome } from './functions';
import type { Unit } from './unit';

/** What runs bytecode: the interpreter, and the JIT behind it. */
export interface Engine {
  /** A unit for a chunk's main function. */
  load(proto: Proto): Unit;
  /** Calls a closure in the interpreter, with any number of arguments. */
  interpret(closure: LuaClosure, args: readonly LuaValue[]): Outcome;
  resume(frame: LuaFrame, outcome: Outcome): Outcome;
  /** Drops code that took a variable for a constant. All frames must be exposed. */
  forgetConstant(box: Box): void;
  /** Drops code that knew which variables a closure captures. All frames must be exposed. */
  forgetUpvalues(closure: LuaClosure): void;
  readonly statistics: { readonly compilations: number; readonly exits: number };
}
