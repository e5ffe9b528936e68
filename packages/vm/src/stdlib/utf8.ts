import { checkIndex, checkString, optionalIndex } from '../runtime/calls/arguments';
import { native, newString, variadic } from '../runtime/calls/natives';
import { argumentError, libraryError } from '../runtime/errors/faults';
import type { NativeFunction, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { toInteger } from '../values/convert';
import { BLOCK_BYTES, workOfBytes } from '../values/meter';
import { isTruthy } from '../values/value';
import type { LuaValue } from '../values/value';
import { defineLibrary } from './library';
import { reserveResults, storedResults } from './results';
import { absolutePosition } from './string/positions';
import { TextBuilder } from './text-builder';

const LAST_UNICODE = 0x10ffff;
const INVALID_CODE = 'invalid UTF-8 code';
const INVALID = -1;

/** The least code that needs a sequence of each length. */
const LEAST_CODE = [0, 0, 0x80, 0x800, 0x10000, 0x200000, 0x4000000];

/** Which codes are valid. */
const enum Repertoire {
  Scalars,
  WithSurrogates,
  Everything,
}

function isContinuation(text: string, offset: number): boolean {
  return offset < text.length && (text.charCodeAt(offset) & 0xc0) === 0x80;
}

/** The length of the sequence that starts with a byte. */
function sequenceLength(lead: number): number {
  return lead < 0x80 ? 1 : Math.clz32(~lead << 24);
}

/** The code of the sequence at `offset`, or INVALID. */
function decode(text: string, offset: number, repertoire: Repertoire): number {
  const lead = text.charCodeAt(offset);
  if (lead < 0x80) return lead;
  const length = sequenceLength(lead);
  if (length < 2 || length >= LEAST_CODE.length) return INVALID;
  let code = lead & (0x7f >> length);
  for (let index = offset + 1; index < offset + length; index++) {
    if (!isContinuation(text, index)) return INVALID;
    code = (code << 6) | (text.charCodeAt(index) & 0x3f);
  }
  if (code < LEAST_CODE[length] || (code > LAST_UNICODE && repertoire !== Repertoire.Everything)) return INVALID;
  return repertoire === Repertoire.Scalars && code >= 0xd800 && code <= 0xdfff ? INVALID : code;
}

function encode(code: number): string {
  if (code < 0x80) return String.fromCharCode(code);
  let tail = '';
  let room = 0x40;
  for (; code >= room; code >>= 6, room >>= 1) tail = String.fromCharCode(0x80 | (code & 0x3f)) + tail;
  return String.fromCharCode(0x100 - room * 2 + code) + tail;
}

function repertoireFor(vm: Machine, lax: LuaValue): Repertoire {
  if (!vm.version.utf8.hasLaxMode) return Repertoire.WithSurrogates;
  return isTruthy(lax) ? Repertoire.Everything : Repertoire.Scalars;
}

function checkCode(vm: Machine, value: LuaValue, position: number): number {
  const code = checkIndex(value, position);
  if (code < 0 || code > vm.version.utf8.lastCode) throw argumentError(position, 'value out of range');
  return code;
}

function char(vm: Machine, args: readonly LuaValue[]): Outcome {
  if (args.length === 1) return newString(vm, encode(checkCode(vm, args[0], 1)));
  const text = new TextBuilder(vm);
  for (let index = 0; index < args.length; index++) text.add(encode(checkCode(vm, args[index], index + 1)));
  return text.outcome();
}

function len(vm: Machine, subject: LuaValue, start: LuaValue, end: LuaValue, lax: LuaValue): Outcome {
  const text = checkString(subject, 1);
  const first = absolutePosition(optionalIndex(start, 2, 1), text.length);
  const last = absolutePosition(optionalIndex(end, 3, -1), text.length);
  if (first < 1 || first > text.length + 1) throw argumentError(2, `initial position ${vm.version.utf8.outsideString}`);
  if (last > text.length) throw argumentError(3, `final position ${vm.version.utf8.outsideString}`);
  const repertoire = repertoireFor(vm, lax);
  let count = 0;
  for (let offset = first - 1; offset < last;) {
    const blockEnd = Math.min(offset + BLOCK_BYTES, last);
    vm.spend(workOfBytes(blockEnd - offset));
    for (; offset < blockEnd; count++) {
      const lead = text.charCodeAt(offset);
      if (lead >= 0x80 && decode(text, offset, repertoire) === INVALID) return vm.pair(undefined, offset + 1);
      offset += sequenceLength(lead);
    }
  }
  return count;
}

function codepoint(vm: Machine, subject: LuaValue, start: LuaValue, end: LuaValue, lax: LuaValue): Outcome {
  const text = checkString(subject, 1);
  const first = absolutePosition(optionalIndex(start, 2, 1), text.length);
  const last = absolutePosition(optionalIndex(end, 3, first), text.length);
  if (first < 1) throw argumentError(2, vm.version.utf8.outsideRange);
  if (last > text.length) throw argumentError(3, vm.version.utf8.outsideRange);
  reserveResults(last - first + 1, 'string slice too long');
  const repertoire = repertoireFor(vm, lax);
  let count = 0;
  for (let offset = first - 1; offset < last; offset += sequenceLength(text.charCodeAt(offset))) {
    const code = decode(text, offset, repertoire);
    if (code === INVALID) {
      vm.spend(count);
      throw libraryError(INVALID_CODE);
    }
    vm.results[count++] = code;
  }
  return storedResults(vm, count);
}

function startOfSequence(vm: Machine, text: string, offset: number): number {
  for (; offset > 0 && isContinuation(text, offset); offset--) vm.spend(1);
  return offset;
}

function skipContinuations(vm: Machine, text: string, offset: number): number {
  for (; isContinuation(text, offset); offset++) vm.spend(1);
  return offset;
}

function characterPosition(vm: Machine, subject: LuaValue, which: LuaValue, start: LuaValue): Outcome {
  const text = checkString(subject, 1);
  const count = checkIndex(which, 2);
  let offset = absolutePosition(optionalIndex(start, 3, count >= 0 ? 1 : text.length + 1), text.length) - 1;
  if (offset < 0 || offset > text.length) throw argumentError(3, `position ${vm.version.utf8.outsideRange}`);
  if (count === 0) return startOfSequence(vm, text, offset) + 1;
  if (isContinuation(text, offset)) throw libraryError('initial position is a continuation byte');
  for (let steps = count < 0 ? -count : count - 1; steps > 0; steps--) {
    if (steps % 16 === 0) vm.spend(1);
    if (offset === (count < 0 ? 0 : text.length)) return undefined;
    offset = count < 0 ? startOfSequence(vm, text, offset - 1) : skipContinuations(vm, text, offset + 1);
  }
  return offset + 1;
}

function codeIterator(vm: Machine, repertoire: Repertoire): NativeFunction {
  return native(vm, (subject, control) => {
    const text = checkString(subject, 1);
    const previous = Number(toInteger(control) ?? 0);
    if (previous < 0 && vm.version.utf8.codesChecksStart) return vm.none();
    const offset = previous > 0 || vm.version.utf8.codesChecksStart ? skipContinuations(vm, text, previous) : 0;
    if (offset >= text.length) return vm.none();
    const code = decode(text, offset, repertoire);
    if (code === INVALID || isContinuation(text, offset + sequenceLength(text.charCodeAt(offset)))) {
      throw libraryError(INVALID_CODE);
    }
    return vm.pair(offset + 1, code);
  });
}

export function openUtf8(vm: Machine): void {
  const iterators: NativeFunction[] = [];
  defineLibrary(vm, 'utf8', {
    char: variadic(vm, (args) => char(vm, args)),
    charpattern: `[\0-\x7f\xc2-${vm.version.utf8.lastLead}][\x80-\xbf]*`,
    codepoint: (text, first, last, lax) => codepoint(vm, text, first, last, lax),
    codes: (subject, lax) => {
      const text = checkString(subject, 1);
      if (vm.version.utf8.codesChecksStart && isContinuation(text, 0)) throw argumentError(1, INVALID_CODE);
      const repertoire = repertoireFor(vm, lax);
      return vm.triple((iterators[repertoire] ??= codeIterator(vm, repertoire)), text, 0);
    },
    len: (text, first, last, lax) => len(vm, text, first, last, lax),
    offset: (text, count, start) => characterPosition(vm, text, count, start),
  });
}
