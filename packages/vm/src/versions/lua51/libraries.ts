/** The table, string and math functions that are 5.1's own. */
import { floatPower } from '../../numbers/arithmetic';
import { checkDouble, checkFunction, checkString, checkTable, optionalIndex } from '../../runtime/calls/arguments';
import { call } from '../../runtime/calls/calls';
import { perform } from '../../runtime/calls/tasks';
import { libraryError, runtimeError } from '../../runtime/errors/faults';
import type { Task } from '../../runtime/state/frames';
import type { Machine } from '../../runtime/state/machine';
import { bodyOf, defineLibrary, libraryNamed, removeFields } from '../../stdlib/library';
import { naturalLogarithm, scale } from '../../stdlib/math/floats';
import { align, escapeByte, unsignedInteger } from '../../stdlib/string/conversions';
import type { Directive } from '../../stdlib/string/directives';
import { quote } from '../../stdlib/string/format';
import { untilZero } from '../../stdlib/system';
import type { LuaTable } from '../../values/table';
import { advance, END, keyAt, positionOf, valueAt } from '../../values/traversal';
import { float, isTruthy, TWO_TO_63 } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { ofTwo } from '../older/math';
import { openFloatRandom } from '../older/random';
import { OlderFormatter, openOlderString } from '../older/string';
import { checkInt, checkReadable } from '../older/table';

/** The size of a library function's stack. */
export const MOST_VALUES = 8000;

function* forEach(vm: Machine, table: LuaTable, visit: LuaValue): Task {
  for (let key: LuaValue; ; vm.spend(1)) {
    const previous = positionOf(table, key);
    if (previous === END) throw runtimeError("invalid key to 'next'");
    const position = advance(table, previous);
    if (position === END) return vm.none();
    const result = yield call(vm, visit, (key = keyAt(table, position)), valueAt(table, position));
    if (result !== undefined) return result;
  }
}

function* forEachInOrder(vm: Machine, table: LuaTable, visit: LuaValue): Task {
  for (let key = 1, size = table.length(); key <= size; key++, vm.spend(1)) {
    const result = yield call(vm, visit, key, table.getInteger(key));
    if (result !== undefined) return result;
  }
  return vm.none();
}

export function openTable51(vm: Machine): void {
  removeFields(libraryNamed(vm, 'table'), 'pack', 'unpack');
  defineLibrary(vm, 'table', {
    foreach: (table, visit) => perform(vm, forEach(vm, checkReadable(vm, table), checkFunction(visit, 2))),
    foreachi: (table, visit) => perform(vm, forEachInOrder(vm, checkReadable(vm, table), checkFunction(visit, 2))),
    getn: (table) => checkReadable(vm, table).length(),
    setn: (table) => {
      checkTable(table, 1);
      throw libraryError("'setn' is obsolete");
    },
  });
}

function escape51(byte: number): string {
  if (byte === 0 || byte === 13) return byte === 0 ? '\\000' : '\\r';
  return byte === 10 || byte === 34 || byte === 92 ? escapeByte(byte, false) : String.fromCharCode(byte);
}

class Formatter51 extends OlderFormatter {
  protected override special(directive: Directive, value: LuaValue, position: number): string | undefined {
    const { conversion } = directive;
    if (conversion === 'q') return quote(this.vm, checkString(value, position), escape51);
    if (conversion === 's') return this.fit(directive, value, position);
    if (conversion === 'c') return untilZero(align(directive, String.fromCharCode(checkInt(value, position) & 255)));
    if (conversion === 'a' || conversion === 'A') throw libraryError(`invalid option '%${conversion}' to 'format'`);
    if (conversion === '' || !'ouxX'.includes(conversion)) return undefined;
    const number = checkDouble(value, position);
    return number >= TWO_TO_63 ? unsignedInteger(directive, number < 2 * TWO_TO_63 ? BigInt(number) : 0) : undefined;
  }
}

/** A pattern ends at a zero byte, and has no class `%g`. */
function pattern51(pattern: LuaValue): LuaValue {
  if (typeof pattern !== 'string' || !/\0|%[gG]/.test(pattern)) return pattern;
  return untilZero(pattern).replace(/%b..|%./gs, (item) => (item === '%g' || item === '%G' ? item[1] : item));
}

/** In a replacement, `%` before anything but a digit leaves that as it is, even the zero that ends the string in C. */
function replacement51(replacement: LuaValue): LuaValue {
  if (typeof replacement !== 'string' || !replacement.includes('%')) return replacement;
  return replacement.replace(/%(.?)/gs, (item, next: string) => (/[\d%]/.test(next) ? item : next || '\0'));
}

/** A search that starts beyond the end starts at the end. */
function start51(subject: LuaValue, start: LuaValue): LuaValue {
  return start === undefined ? start : Math.min(optionalIndex(start, 3, 1), checkString(subject, 1).length + 1);
}

export function openString51(vm: Machine): void {
  openOlderString(vm, new Formatter51(vm));
  const library = libraryNamed(vm, 'string');
  const [byte, find, gmatch, gsub, match, rep] = ['byte', 'find', 'gmatch', 'gsub', 'match', 'rep'].map((name) =>
    bodyOf(library, name),
  );
  defineLibrary(vm, 'string', {
    find: (subject, pattern, start, plain) => {
      const hasZero = typeof pattern === 'string' && pattern.includes('\0');
      const isPlain = isTruthy(plain) || (hasZero && !/^[^\0]*[$%(*+\-.?[^]/.test(pattern));
      return find(subject, isPlain ? pattern : pattern51(pattern), start51(subject, start), isPlain);
    },
    gmatch: (subject, pattern) => gmatch(subject, pattern51(pattern)),
    gsub: (subject, pattern, replacement, most) => gsub(subject, pattern51(pattern), replacement51(replacement), most),
    match: (subject, pattern, start) => match(subject, pattern51(pattern), start51(subject, start)),
    rep: (text, times) => rep(text, times),
    byte: (text, first, last) => {
      const outcome = byte(text, first, last);
      if (outcome === null && vm.count + 3 > MOST_VALUES) throw libraryError('stack overflow (string slice too long)');
      return outcome;
    },
  });
  library.setString('gfind', library.getString('gmatch'));
}

export function openMath51(vm: Machine): void {
  const library = defineLibrary(vm, 'math', {
    ldexp: ofTwo((x, power) => float(scale(x, checkInt(float(power), 2)))),
    log: (x) => float(naturalLogarithm(checkDouble(x, 1))),
    pow: ofTwo((x, y) => float(floatPower(x, y))),
  });
  library.setString('mod', library.getString('fmod'));
  openFloatRandom(vm, { checkBound: checkInt, checkSeed: checkInt, dropsFirst: false });
}
