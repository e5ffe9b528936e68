/** Lua BitOp: operations on 32 bits, with signed results. An operand is rounded to a whole number, and wrapped. */
import type { LuaFunction, LuaValue, NativeModule } from '@perilune/vm/native';
import { registered } from './shared/versions';

const DIGITS = 8;

function swapBytes(bits: number): number {
  return (bits << 24) | ((bits & 0xff00) << 8) | ((bits >>> 8) & 0xff00) | (bits >>> 24);
}

/** A negative count asks for capital letters. */
function toHexadecimal(bits: number, count: number): string {
  const all = (bits >>> 0).toString(16).padStart(DIGITS, '0');
  const digits = all.slice(Math.max(DIGITS - Math.abs(count), 0));
  return count < 0 ? digits.toUpperCase() : digits;
}

/** JavaScript's shifts use the low five bits of a count, as these must. */
function rotateLeft(bits: number, count: number): number {
  return (bits << count) | (bits >>> -count);
}

export const openBit: NativeModule = (lua) => {
  const { checkDouble, isNumber, roundToBits } = lua;

  function checkBits(value: LuaValue, position: number): number {
    return typeof value === 'number' && (value | 0) === value ? value | 0 : roundToBits(checkDouble(value, position));
  }

  function logical(operator: (a: number, b: number) => number): LuaFunction {
    return lua.associative(
      (a, b) => (isNumber(a) && isNumber(b) ? operator(checkBits(a, 1), checkBits(b, 2)) : undefined),
      (args) => {
        // Of several bad operands after the first, the last is blamed.
        let bits = checkBits(args[0], 1);
        for (let position = args.length; position > 1; position--) {
          bits = operator(bits, checkBits(args[position - 1], position));
        }
        return bits;
      },
    );
  }

  const bit = lua.newModule({
    tobit: (x) => checkBits(x, 1),
    bnot: (x) => ~checkBits(x, 1),
    band: logical((a, b) => a & b),
    bor: logical((a, b) => a | b),
    bxor: logical((a, b) => a ^ b),
    lshift: (x, count) => checkBits(x, 1) << checkBits(count, 2),
    rshift: (x, count) => (checkBits(x, 1) >>> checkBits(count, 2)) | 0,
    arshift: (x, count) => checkBits(x, 1) >> checkBits(count, 2),
    rol: (x, count) => rotateLeft(checkBits(x, 1), checkBits(count, 2)),
    ror: (x, count) => rotateLeft(checkBits(x, 1), -checkBits(count, 2)),
    bswap: (x) => swapBytes(checkBits(x, 1)),
    tohex: lua.variadic((args) =>
      lua.countString(toHexadecimal(checkBits(args[0], 1), args.length > 1 ? checkBits(args[1], 2) : DIGITS)),
    ),
  });
  return registered(lua, 'bit', bit);
};
