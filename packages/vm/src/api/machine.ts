import type { LuaVersion } from '../bytecode/proto';
import { MarkingCollector } from '../gc/collector';
import { Interpreter } from '../interpreter/interpreter';
import type { JitOptions } from '../jit/options';
import { Machine } from '../runtime/state/machine';
import { versionNamed } from '../versions/index';

export interface MachineOptions {
  /** 5.4 unless given. */
  version?: LuaVersion;
  jit?: JitOptions;
}

/** A state with its interpreter, JIT and collector, and no libraries. */
export function createMachine({ version = '5.4', jit = {} }: MachineOptions = {}): Machine {
  const vm = new Machine(versionNamed(version));
  vm.collector = new MarkingCollector(vm);
  vm.engine = new Interpreter(vm, jit);
  return vm;
}
