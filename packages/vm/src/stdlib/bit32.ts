/**
 * Lua 5.2's library of operations on unsigned 32-bit integers. The stock build of 5.3 keeps it, and the other versions
 * have it as a module. Where there are integers, an operand must be one. Elsewhere it is rounded to one.
 */
import { ROUNDER } from '../numbers/float-bits';
import { checkDouble, checkIndex, checkInteger } from '../runtime/calls/arguments';
import { argumentError, libraryError } from '../runtime/errors/faults';
import type { Machine } from '../runtime/state/machine';
import type { LuaValue } from '../values/value';
import { associative } from './associative';
import { defineLibrary } from './library';
import type { Fields } from './package/native-api';

const BITS = 32;
const LARGEST_ROUNDED = 2251799813685248;

type Operator = (a: number, b: number) => number;
type Check = (value: LuaValue, position: number) => number;

/** The low 32 bits of the nearest whole number, signed. Beyond 2^51 they are what C's conversion by ROUNDER leaves. */
export function roundToBits(value: number): number {
  if (Math.abs(value) < LARGEST_ROUNDED) return (value + ROUNDER - ROUNDER) | 0;
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value + ROUNDER);
  return view.getInt32(4);
}

function checkRounded(value: LuaValue, position: number): number {
  return isWord(value) ? value | 0 : roundToBits(checkDouble(value, position));
}

/** The low 32 bits of an integer argument, as a signed number. */
function checkLowBits(value: LuaValue, position: number): number {
  const number = checkInteger(value, position);
  return typeof number === 'number' ? number | 0 : Number(BigInt.asIntN(BITS, number));
}

/** Whether a value is a whole number of 32 bits, with a sign or without. */
function isWord(value: LuaValue): value is number {
  return typeof value === 'number' && (value >>> 0 === value || (value | 0) === value);
}

/** A negative count shifts to the right. */
function shiftLeft(count: number, bits: number): number {
  if (count <= -BITS || count >= BITS) return 0;
  return count < 0 ? bits >>> -count : (bits << count) >>> 0;
}

function shiftArithmetically(bits: number, count: number): number {
  return count < 0 ? shiftLeft(-count, bits) : (bits >> Math.min(count, BITS - 1)) >>> 0;
}

function rotateLeft(count: number, bits: number): number {
  return ((bits << count) | (bits >>> -count)) >>> 0;
}

export function bit32Functions(vm: Machine): Fields {
  const [checkBits, checkCount]: Check[] = vm.version.numbers.hasIntegers
    ? [checkLowBits, checkIndex]
    : [checkRounded, checkLowBits];

  /** The mask of the field whose first bit is the argument at `position`, and whose width is the next. */
  function checkField(first: LuaValue, size: LuaValue, position: number): number {
    const start = checkCount(first, position);
    const width = size === undefined ? 1 : checkCount(size, position + 1);
    if (start < 0) throw argumentError(position, 'field cannot be negative');
    if (width <= 0) throw argumentError(position + 1, 'width must be positive');
    if (start + width > BITS) throw libraryError('trying to access non-existent bits');
    return (-1 >>> (BITS - width)) << start;
  }

  function logical(identity: number, operator: Operator, finish: (bits: number) => LuaValue): LuaValue {
    return associative(
      vm,
      (a, b) => (isWord(a) && isWord(b) ? finish(operator(a, b)) : undefined),
      (args) => finish(args.reduce<number>((bits, arg, index) => operator(bits, checkBits(arg, index + 1)), identity)),
    );
  }

  const and = (a: number, b: number): number => a & b;
  const or = (a: number, b: number): number => a | b;
  const xor = (a: number, b: number): number => a ^ b;
  const unsigned = (bits: number): number => bits >>> 0;

  return {
    arshift: (x, count) => shiftArithmetically(checkBits(x, 1), checkCount(count, 2)),
    band: logical(-1, and, unsigned),
    bnot: (x) => ~checkBits(x, 1) >>> 0,
    bor: logical(0, or, unsigned),
    btest: logical(-1, and, (bits) => bits !== 0),
    bxor: logical(0, xor, unsigned),
    extract: (x, first, width) => (checkBits(x, 1) & checkField(first, width, 2)) >>> checkCount(first, 2),
    lrotate: (x, count) => rotateLeft(checkLowBits(count, 2), checkBits(x, 1)),
    lshift: (x, count) => shiftLeft(checkCount(count, 2), checkBits(x, 1)),
    replace: (x, value, first, width) => {
      const bits = checkBits(x, 1);
      const field = checkBits(value, 2);
      const mask = checkField(first, width, 3);
      return ((bits & ~mask) | ((field << checkCount(first, 3)) & mask)) >>> 0;
    },
    rrotate: (x, count) => rotateLeft(-checkLowBits(count, 2), checkBits(x, 1)),
    rshift: (x, count) => shiftLeft(-checkCount(count, 2), checkBits(x, 1)),
  };
}

export function openBit32(vm: Machine): void {
  defineLibrary(vm, 'bit32', bit32Functions(vm));
}
