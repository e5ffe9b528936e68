/**
 * Functions, and how they are called.
 *
 * Any function is called as `f.code(a, b, ...)` and gives an Outcome. One result is returned as it is. Otherwise
 * the outcome is `null`, and the machine's `count` says what happened: that many results are in `results`, or,
 * if it is negative, the stack is *unwinding* and the caller must save its frame and return `null` in turn.
 */
import { NO_VALUES, nils } from '../../values/arrays';
import type { LuaObject, LuaValue } from '../../values/value';
import type { Unit } from './unit';

export type Outcome = LuaValue | null;
export type Code = (...args: LuaValue[]) => Outcome;
export type LuaFunction = LuaClosure | NativeFunction;

/** The home of a captured variable. */
export class Box {
  constructor(public value: LuaValue) {}
}

export const INLINE_UPVALUES = 3;

export class LuaClosure implements LuaObject {
  /** @internal Compiled code, or the way into the interpreter. */
  code: Code;
  /** @internal */ readonly unit: Unit;
  mark: number;
  /** @internal */ u0: Box | undefined;
  /** @internal */ u1: Box | undefined;
  /** @internal */ u2: Box | undefined;
  /** @internal */ moreUpvalues: Box[];

  /** @internal */
  constructor(unit: Unit, u0?: Box, u1?: Box, u2?: Box, moreUpvalues = NO_VALUES as unknown as Box[]) {
    this.code = unit.entry;
    this.unit = unit;
    this.mark = 0;
    this.u0 = u0;
    this.u1 = u1;
    this.u2 = u2;
    this.moreUpvalues = moreUpvalues;
  }

  get type(): 'function' {
    return 'function';
  }

  /** @internal */
  upvalue(index: number): Box {
    if (index < 2) return (index === 0 ? this.u0 : this.u1) as Box;
    return index === 2 ? (this.u2 as Box) : this.moreUpvalues[index - INLINE_UPVALUES];
  }

  /** @internal */
  setUpvalue(index: number, box: Box): void {
    if (index === 0) this.u0 = box;
    else if (index === 1) this.u1 = box;
    else if (index === 2) this.u2 = box;
    else this.moreUpvalues[index - INLINE_UPVALUES] = box;
  }
}

/** @internal A closure whose upvalues the caller is about to set. */
export function blankClosure(unit: Unit): LuaClosure {
  const closure = new LuaClosure(unit);
  const count = unit.proto.upvalues.length;
  if (count > INLINE_UPVALUES) closure.moreUpvalues = nils(count - INLINE_UPVALUES) as unknown as Box[];
  unit.noteClosure(closure);
  return closure;
}

/** @internal What `math.random` does, on unboxed numbers. */
export interface Draws {
  fraction(): number;
  /** Both bounds have 32 bits, and are in order. */
  between(lower: number, upper: number): number;
}

/** A function written in JavaScript: what the reference calls a C function. Made by `native` and `variadic`. */
export class NativeFunction implements LuaObject {
  mark = 0;
  /** Lua values that the function holds. The collector keeps them alive, and the debug library sees them. */
  upvalues: LuaValue[] = NO_VALUES;
  /** Whether a coroutine may yield from Lua code that this function calls. */
  yieldable = false;
  /** @internal Names a library function that the JIT may replace with its own code, such as `math.floor`. */
  intrinsic: string | undefined = undefined;
  /** @internal For a function from one float to another, such as `math.sin`: the same on unboxed numbers. */
  onDoubles: ((x: number) => number) | undefined = undefined;

  /** @internal For `math.random`. */
  draws: Draws | undefined = undefined;

  /** @internal What it was made of, for a version that has something to add. */
  body: ((...args: never[]) => Outcome) | undefined = undefined;

  /** @internal */
  constructor(
    /** @internal */ readonly code: Code,
    /** @internal Takes any number of arguments. */ readonly codeForList:
      ((args: readonly LuaValue[]) => Outcome) | undefined,
  ) {}

  get type(): 'function' {
    return 'function';
  }
}

export function isFunction(value: LuaValue): value is LuaFunction {
  return value instanceof LuaClosure || value instanceof NativeFunction;
}
