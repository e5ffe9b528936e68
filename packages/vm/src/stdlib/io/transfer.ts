/** Moves Lua values to and from a stream: the formats of `read`, and the arguments of `write`. */
import { checkIndex, checkString } from '../../runtime/calls/arguments';
import { newString, reserveString } from '../../runtime/calls/natives';
import { argumentError, memoryError } from '../../runtime/errors/faults';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { stringToNumber } from '../../values/convert';
import { LITTLE_WORK } from '../../values/meter';
import { isNumber } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { failureResults } from '../system';
import { END_OF_FILE } from './stream';
import type { Stream } from './stream';

const LONGEST_NUMERAL = 200;
/** The reference allocates the count before it reads, and could not have more than this. */
const LARGEST_COUNT = 2 ** 40;
/** How many bytes are written or skipped between checkpoints. */
const PIECE = 1 << 20;
const LONGEST_PLAIN_WRITE = 1 << 16;

const isSpace = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13);
const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;
const isHexDigit = (byte: number): boolean => isDigit(byte) || ((byte | 32) >= 97 && (byte | 32) <= 102);

/** Takes the longest prefix of a stream that could begin a numeral. */
class NumeralScanner {
  private text = '';
  private isTooLong = false;
  private next: number;

  constructor(
    vm: Machine,
    private readonly stream: Stream,
  ) {
    for (let skipped = 1; isSpace((this.next = stream.peek())); skipped++) {
      stream.skip();
      if (skipped % PIECE === 0) vm.checkpoint();
    }
  }

  scan(): string {
    this.accept('+-');
    const hasZero = this.accept('0');
    const isHex = hasZero && this.accept('xX');
    let hasDigits = this.digits(isHex) || (hasZero && !isHex);
    if (this.accept('.') && this.digits(isHex)) hasDigits = true;
    if (hasDigits && this.accept(isHex ? 'pP' : 'eE')) {
      this.accept('+-');
      this.digits(false);
    }
    return this.isTooLong ? '' : this.text;
  }

  private take(): boolean {
    this.isTooLong = this.text.length >= LONGEST_NUMERAL;
    if (this.isTooLong) return false;
    this.text += String.fromCharCode(this.next);
    this.stream.skip();
    this.next = this.stream.peek();
    return true;
  }

  private accept(choices: string): boolean {
    return (this.next === choices.charCodeAt(0) || this.next === choices.charCodeAt(choices.length - 1)) && this.take();
  }

  private digits(isHex: boolean): boolean {
    const before = this.text.length;
    while ((isHex ? isHexDigit(this.next) : isDigit(this.next)) && this.take());
    return this.text.length > before;
  }
}

function readCount(stream: Stream, count: number): string | undefined {
  if (count < 0 || count > LARGEST_COUNT) throw memoryError();
  if (count === 0) return stream.peek() === END_OF_FILE ? undefined : '';
  return stream.read(count) || undefined;
}

/** One value in a format, or nil if there is none. */
function readValue(vm: Machine, stream: Stream, format: LuaValue, position: number): LuaValue {
  if (isNumber(format)) return readCount(stream, checkIndex(format, position));
  vm.version.io.checkFormat?.(format, position);
  const name = checkString(format, position);
  switch (name[0] === '*' ? name[1] : name[0]) {
    case 'l':
      return stream.readLine(false);
    case 'L':
      return stream.readLine(true);
    case 'n':
      return stringToNumber(new NumeralScanner(vm, stream).scan());
    case 'a':
      return stream.read(Infinity);
    default:
      throw argumentError(position, 'invalid format');
  }
}

/**
 * Reads a value for each format from index `start` on, or a line if there is none, and stops at the first that fails.
 * The outcome is a lone nil if nothing was read. Throws a SystemError.
 * @param position the argument that messages take the first format for
 */
export function readValues(
  vm: Machine,
  stream: Stream,
  formats: readonly LuaValue[],
  start: number,
  position: number,
): Outcome {
  if (formats.length <= start + 1) {
    const value = formats.length > start ? readValue(vm, stream, formats[start], position) : stream.readLine(false);
    return typeof value === 'string' ? newString(vm, value) : value;
  }
  const values: LuaValue[] = [];
  let total = 0;
  for (let index = start; index < formats.length; index++) {
    const value = readValue(vm, stream, formats[index], position + index - start);
    values.push(value);
    if (value === undefined) break;
    if (typeof value !== 'string') continue;
    reserveString(vm, (total += value.length));
    vm.heap.allocateString(value.length);
  }
  return vm.list(values);
}

/** The outcome of `read`, with formats from index `start` of its arguments. */
export function read(vm: Machine, stream: Stream, args: readonly LuaValue[], start: number): Outcome {
  try {
    return readValues(vm, stream, args, start, start + 1);
  } catch (thrown) {
    return failureResults(vm, thrown);
  }
}

/** Unlike `tostring`, writing adds no `.0` to a float. */
function writtenNumber(vm: Machine, value: LuaValue, position: number): string {
  if (typeof value === 'number' && (value | 0) === value) return `${value | 0}`;
  const text = checkString(value, position);
  return text.endsWith('.0') && !vm.version.io.writesFully ? text.slice(0, -2) : text;
}

function writeInPieces(vm: Machine, stream: Stream, bytes: string): void {
  for (let start = 0; start < bytes.length; start += PIECE) {
    vm.checkpoint();
    stream.write(bytes.slice(start, start + PIECE));
  }
}

/** The outcome of `write`, with values from index `start` of its arguments. */
export function write(vm: Machine, file: LuaValue, stream: Stream, args: readonly LuaValue[], start: number): Outcome {
  let written = 0;
  try {
    for (let index = start; index < args.length; index++) {
      const value = args[index];
      const text = typeof value === 'string' ? value : writtenNumber(vm, value, index + 1);
      if (text.length > LITTLE_WORK) vm.beforeScanning(text);
      if (text.length <= LONGEST_PLAIN_WRITE) stream.write(text);
      else writeInPieces(vm, stream, text);
      written += text.length;
    }
    return file;
  } catch (thrown) {
    const failure = failureResults(vm, thrown);
    return vm.version.io.writesFully ? vm.list([...vm.all(failure), written]) : failure;
  }
}
