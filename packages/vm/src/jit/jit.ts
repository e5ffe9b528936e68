import type { Instruction } from '../code/instruction';
import type { LuaFrame } from '../runtime/frames';
import type { Box, LuaClosure, Outcome } from '../runtime/functions';
import type { Machine } from '../runtime/machine';
import type { JitOptions } from './options';

/** The way back from compiled code. */
export interface Fallback {
  finish(frame: LuaFrame, outcome: Outcome): Instruction | null;
  run(frame: LuaFrame, at: Instruction): Outcome;
}

export class Jit {
  readonly statistics = { compilations: 0, exits: 0 };

  constructor(
    vm: Machine,
    options: JitOptions,
    readonly fallback: Fallback,
  ) {
    if (options.stress) {
      vm.stressed = true;
      vm.fuel = vm.fuelBatch = 7;
      vm.depthLimit = 600;
    }
  }

  compileIfHot(_closure: LuaClosure): boolean {
    return false;
  }

  enter(_frame: LuaFrame, at: Instruction): Instruction | null {
    return at;
  }

  forgetConstant(_box: Box): void {}

  forgetUpvalues(_closure: LuaClosure): void {}
}
