/** Lua 5.2's library of operations on unsigned 32-bit integers, which the stock build of 5.3 keeps. */
import { checkIndex, checkInteger, optionalIndex } from '../runtime/calls/arguments';
import { variadic } from '../runtime/calls/natives';
import { argumentError, libraryError } from '../runtime/errors/faults';
import type { Machine } from '../runtime/state/machine';
import type { LuaValue } from '../values/value';
import { defineLibrary } from './library';

const BITS = 32;

/** The low 32 bits of an integer argument, as a signed number. */
function checkBits(value: LuaValue, position: number): number {
  const number = checkInteger(value, position);
  return typeof number === 'number' ? number | 0 : Number(BigInt.asIntN(BITS, number));
}

function combine(args: readonly LuaValue[], identity: number, operator: (a: number, b: number) => number): number {
  let result = identity;
  for (let index = 0; index < args.length; index++) result = operator(result, checkBits(args[index], index + 1));
  return result >>> 0;
}

const and = (a: number, b: number): number => a & b;
const or = (a: number, b: number): number => a | b;
const xor = (a: number, b: number): number => a ^ b;

/** A negative count shifts to the right. */
function shiftLeft(bits: number, count: number): number {
  if (count <= -BITS || count >= BITS) return 0;
  return count < 0 ? bits >>> -count : (bits << count) >>> 0;
}

function shiftArithmetically(bits: number, count: number): number {
  return count < 0 ? shiftLeft(bits, -count) : (bits >> Math.min(count, BITS - 1)) >>> 0;
}

function rotateLeft(count: number, bits: number): number {
  return ((bits << count) | (bits >>> -count)) >>> 0;
}

/** The mask of the field whose first bit is the argument at `position`, and whose width is the next. */
function checkField(first: LuaValue, size: LuaValue, position: number): number {
  const start = checkIndex(first, position);
  const width = optionalIndex(size, position + 1, 1);
  if (start < 0) throw argumentError(position, 'field cannot be negative');
  if (width <= 0) throw argumentError(position + 1, 'width must be positive');
  if (start + width > BITS) throw libraryError('trying to access non-existent bits');
  return (-1 >>> (BITS - width)) << start;
}

export function openBit32(vm: Machine): void {
  defineLibrary(vm, 'bit32', {
    arshift: (x, count) => shiftArithmetically(checkBits(x, 1), checkIndex(count, 2)),
    band: variadic(vm, (args) => combine(args, -1, and)),
    bnot: (x) => ~checkBits(x, 1) >>> 0,
    bor: variadic(vm, (args) => combine(args, 0, or)),
    btest: variadic(vm, (args) => combine(args, -1, and) !== 0),
    bxor: variadic(vm, (args) => combine(args, 0, xor)),
    extract: (x, first, width) => (checkBits(x, 1) & checkField(first, width, 2)) >>> checkIndex(first, 2),
    lrotate: (x, count) => rotateLeft(checkBits(count, 2), checkBits(x, 1)),
    lshift: (x, count) => shiftLeft(checkBits(x, 1), checkIndex(count, 2)),
    replace: (x, value, first, width) => {
      const bits = checkBits(x, 1);
      const field = checkBits(value, 2);
      const mask = checkField(first, width, 3);
      return ((bits & ~mask) | ((field << checkIndex(first, 3)) & mask)) >>> 0;
    },
    rrotate: (x, count) => rotateLeft(-checkBits(count, 2), checkBits(x, 1)),
    rshift: (x, count) => shiftLeft(checkBits(x, 1), -checkIndex(count, 2)),
  });
}
