/** The constants of the C API that differ between versions. The addon has those that only C needs. */
import { Operator } from '@perilune/vm/vocabulary';
import type { Machine } from '@perilune/vm/vocabulary';

export const enum Code {
  Ok,
  Yielded,
  RuntimeError,
  SyntaxError,
  MemoryError,
  FinalizerError,
}

export interface Interface {
  /** Such as 504. */
  readonly number: number;
  readonly registryIndex: number;
  /** The pseudo-index just before that of the first upvalue. */
  readonly upvalueBase: number;
  /** The status for an error in a message handler. That for a file that cannot be read is the next. */
  readonly handlerError: number;
  /** The key under which `luaL_ref` keeps the first free reference. */
  readonly freeList: number;
  /** By the codes of `lua_arith`. */
  readonly operators: readonly Operator[];
  /** The options of `collectgarbage`, by the codes of `lua_gc`. `bytes` is the rest of the count. */
  readonly collectorOptions: readonly string[];
}

export const ENVIRONMENT_INDEX_51 = -10001;
export const GLOBALS_INDEX_51 = -10002;

export function interfaceOf(vm: Machine): Interface {
  const number = 500 + Number(vm.version.name.slice(2));
  const registryIndex = number === 501 ? -10000 : number < 505 ? -1001000 : -1073742823;
  const leading = [Operator.Add, Operator.Subtract, Operator.Multiply];
  const bitwise = [Operator.BitAnd, Operator.BitOr, Operator.BitXor, Operator.ShiftLeft, Operator.ShiftRight];
  const divisions = [Operator.Modulo, Operator.Power, Operator.Divide, Operator.FloorDivide];
  const modes = ['generational', 'incremental'];
  return {
    number,
    registryIndex,
    upvalueBase: number === 501 ? GLOBALS_INDEX_51 : registryIndex,
    handlerError: number === 502 || number === 503 ? Code.FinalizerError + 1 : Code.FinalizerError,
    freeList: number < 504 ? 0 : number === 504 ? 3 : 1,
    operators:
      number < 503
        ? [...leading, Operator.Divide, Operator.Modulo, Operator.Power, Operator.Negate]
        : [...leading, ...divisions, ...bitwise, Operator.Negate, Operator.BitNot],
    collectorOptions: ['stop', 'restart', 'collect', 'count', 'bytes', 'step'].concat(
      number === 505
        ? ['isrunning', ...modes, 'param']
        : ['setpause', 'setstepmul', number === 502 ? 'setmajorinc' : '', number > 501 ? 'isrunning' : ''],
      number === 502 || number === 504 ? modes : [],
    ),
  };
}
