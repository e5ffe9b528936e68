/** The string functions that need no pattern or format. */
import { checkFunction, checkIndex, checkString, optionalIndex, optionalString } from '../../runtime/calls/arguments';
import { newString, reserveString } from '../../runtime/calls/natives';
import { dumpChunk } from '../../runtime/control/loading';
import { argumentError, libraryError } from '../../runtime/errors/faults';
import { LuaClosure } from '../../runtime/state/functions';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { workOfBytes } from '../../values/meter';
import { isTruthy } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { reserveResults, storedResults } from '../results';
import { reversed, switchCase } from './bytes';
import { endOffset, startOffset } from './positions';

/** The reference's limit on the size of what `rep` and `pack` are asked for. */
export const LARGEST_SIZE = 0x7fffffff;

const BYTES_PER_CHUNK = 4096;
/** Beyond this length, JavaScript's own change of case and the test before it are no faster than ours. */
const LONGEST_CASED = 256;
const NOT_ASCII = /[^\0-\x7f]/;

/** The string of `length` bytes that `byteAt` gives. */
function fromBytes(length: number, byteAt: (offset: number) => number): string {
  let text = '';
  for (let start = 0; start < length; start += BYTES_PER_CHUNK) {
    const bytes = new Array<number>(Math.min(BYTES_PER_CHUNK, length - start));
    for (let index = 0; index < bytes.length; index++) bytes[index] = byteAt(start + index);
    text += String.fromCharCode.apply(null, bytes);
  }
  return text;
}

function checkByte(value: LuaValue, position: number): number {
  const code = checkIndex(value, position);
  if (code < 0 || code > 255) throw argumentError(position, 'value out of range');
  return code;
}

function areBytes(values: readonly LuaValue[]): values is readonly number[] {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value !== 'number' || (value & 255) !== value) return false;
  }
  return true;
}

export function byte(vm: Machine, subject: LuaValue, first: LuaValue, last: LuaValue): Outcome {
  const text = checkString(subject, 1);
  const position = optionalIndex(first, 2, 1);
  const start = startOffset(position, text.length);
  const count = endOffset(optionalIndex(last, 3, position), text.length) - start;
  if (count === 1) return text.charCodeAt(start);
  if (count <= 0) return vm.none();
  reserveResults(count, 'string slice too long');
  const results = vm.results;
  for (let index = 0; index < count; index++) results[index] = text.charCodeAt(start + index);
  return storedResults(vm, count);
}

export function char(vm: Machine, args: readonly LuaValue[]): Outcome {
  if (args.length === 1) return String.fromCharCode(checkByte(args[0], 1));
  if (args.length <= BYTES_PER_CHUNK && areBytes(args)) return newString(vm, String.fromCharCode(...args));
  const text = fromBytes(args.length, (index) => checkByte(args[index], index + 1));
  return newString(vm, text);
}

export function sub(vm: Machine, subject: LuaValue, first: LuaValue, last: LuaValue): Outcome {
  const text = checkString(subject, 1);
  const start = startOffset(checkIndex(first, 2), text.length);
  const end = endOffset(optionalIndex(last, 3, -1), text.length);
  return vm.heap.substring(text, start, end);
}

export function rep(vm: Machine, subject: LuaValue, times: LuaValue, between: LuaValue): Outcome {
  const text = checkString(subject, 1);
  const count = checkIndex(times, 2);
  const separator = optionalString(between, 3, '');
  const size = (text.length + separator.length) * count;
  if (size <= 0) return '';
  if (size > LARGEST_SIZE) throw libraryError('resulting string too large');
  reserveString(vm, size - separator.length);
  vm.spend(workOfBytes(size));
  return newString(vm, separator === '' ? text.repeat(count) : (text + separator).repeat(count - 1) + text);
}

export function reverse(vm: Machine, subject: LuaValue): Outcome {
  return newString(vm, reversed(vm, checkString(subject, 1)));
}

function isShortAscii(text: string): boolean {
  return text.length <= LONGEST_CASED && !NOT_ASCII.test(text);
}

export function lower(vm: Machine, subject: LuaValue): Outcome {
  const text = checkString(subject, 1);
  return newString(vm, isShortAscii(text) ? text.toLowerCase() : switchCase(vm, text, 65));
}

export function upper(vm: Machine, subject: LuaValue): Outcome {
  const text = checkString(subject, 1);
  // V8 has no fast path for `toUpperCase`, and single characters are common.
  if (text.length === 1) return switchCase(vm, text, 97);
  return newString(vm, isShortAscii(text) ? text.toUpperCase() : switchCase(vm, text, 97));
}

export function dump(vm: Machine, value: LuaValue, strip: LuaValue): Outcome {
  const closure = checkFunction(value, 1);
  if (!(closure instanceof LuaClosure)) throw libraryError('unable to dump given function');
  const chunk = dumpChunk(closure, isTruthy(strip));
  vm.spend(chunk.length);
  return newString(vm, chunk);
}
