/** The library functions that are 5.2's own. */
import {
  checkAny,
  checkDouble,
  checkOption,
  checkString,
  checkTable,
  optionalIndex,
} from '../../runtime/calls/arguments';
import { apply } from '../../runtime/calls/calls';
import { native, setFields, variadic, yieldable } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { protect } from '../../runtime/control/protect';
import { argumentError, argumentTypeError } from '../../runtime/errors/faults';
import type { Task } from '../../runtime/state/frames';
import { isFunction } from '../../runtime/state/functions';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { checkFile } from '../../stdlib/io/files';
import { bodyOf, defineLibrary, libraryNamed } from '../../stdlib/library';
import { naturalLogarithm } from '../../stdlib/math/floats';
import { unsignedInteger } from '../../stdlib/string/conversions';
import type { Directive } from '../../stdlib/string/directives';
import { quote } from '../../stdlib/string/format';
import { toNumber } from '../../values/convert';
import { LightUserdata, LuaUserdata } from '../../values/userdata';
import { float, toDouble, TWO_TO_63 } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { openModule } from '../older/module';
import { held } from '../older/numbers';
import { openFloatRandom } from '../older/random';
import { OlderFormatter, openOlderString } from '../older/string';
import { fileMethods } from '../older/system';
import { checkInt, optionalInt } from '../older/table';

const OPTIONS = ['stop', 'restart', 'collect', 'count', 'step', 'setpause', 'setstepmul', 'isrunning'];
const IDLE_OPTIONS = ['generational', 'incremental', 'setmajorinc'];

function* withBytes(vm: Machine, counting: Outcome): Task {
  const kilobytes = yield counting;
  return vm.pair(kilobytes, (toDouble(kilobytes as number) * 1024) % 1024);
}

function tonumber(vm: Machine, value: LuaValue, base: LuaValue): Outcome {
  vm.beforeScanning(value);
  if (base === undefined) return toNumber(value);
  const text = checkString(value, 1);
  const radix = checkInt(base, 2);
  if (radix < 2 || radix > 36) throw argumentError(2, 'base out of range');
  const [, sign, digits] = /^[ \t-\r]*([-+]?)([0-9a-zA-Z]+)[ \t-\r]*$/.exec(text) ?? [];
  let sum = digits === undefined ? NaN : 0;
  for (const character of digits ?? '') {
    const digit = parseInt(character, 36);
    vm.spend(1);
    sum = digit < radix ? sum * radix + digit : NaN;
  }
  return Number.isNaN(sum) ? undefined : held(sign === '-' ? -sum : sum);
}

export function openBase52(vm: Machine): void {
  const collect = bodyOf(vm.globals, 'collectgarbage');
  let majorIncrease = 200;
  defineLibrary(vm, '_G', {
    collectgarbage: (name, argument) => {
      const option = checkOption(name, 1, [...OPTIONS, ...IDLE_OPTIONS], 'collect');
      const amount = optionalInt(argument, 2, 0);
      if (option === 'count') return perform(vm, withBytes(vm, collect(option)));
      if (option !== 'setmajorinc') return OPTIONS.includes(option) ? collect(option, amount) : 0;
      const previous = majorIncrease;
      majorIncrease = amount;
      return previous;
    },
    loadstring: vm.globals.getString('load'),
    tonumber: native(vm, (value, base) => tonumber(vm, value, base), 1),
    xpcall: yieldable(
      variadic(vm, (args) => {
        const handler = checkAny(args, 2);
        return protect(vm, apply(vm, args[0], args.slice(2)), isFunction(handler) ? handler : false);
      }),
    ),
  });
}

export function openPackage52(vm: Machine): void {
  openModule(vm, {
    enter(closure, module) {
      if (closure.unit.proto.upvalues.length === 0) return;
      vm.engine.forgetConstant(closure.upvalue(0));
      closure.upvalue(0).value = module;
    },
    isOption: isFunction,
    givesModule: true,
  });
}

class Formatter52 extends OlderFormatter {
  protected override special(directive: Directive, value: LuaValue, position: number): string | undefined {
    const { conversion } = directive;
    if (conversion === 'q') return quote(this.vm, checkString(value, position));
    if (conversion === 'd' || conversion === 'i') {
      const number = checkDouble(value, position);
      if (!(number >= -TWO_TO_63 && number < TWO_TO_63)) throw argumentError(position, 'not a number in proper range');
    } else if (conversion !== '' && 'ouxX'.includes(conversion)) {
      const number = checkDouble(value, position);
      if (!(number > -1 && number < 2 * TWO_TO_63))
        throw argumentError(position, 'not a non-negative number in proper range');
      if (number >= TWO_TO_63) return unsignedInteger(directive, BigInt(number));
    }
    return undefined;
  }
}

export function openString52(vm: Machine): void {
  openOlderString(vm, new Formatter52(vm));
  const gsub = bodyOf(libraryNamed(vm, 'string'), 'gsub');
  defineLibrary(vm, 'string', {
    // The limit is unsigned.
    gsub: (subject, pattern, replacement, most) =>
      gsub(subject, pattern, replacement, optionalIndex(most, 4, 0) < 0 ? undefined : most),
  });
}

export function openIo52(vm: Machine): void {
  const methods = fileMethods(vm);
  const seek = bodyOf(methods, 'seek');
  setFields(vm, methods, {
    seek: (file, origin, distance) => {
      checkFile(file, 1);
      if (distance !== undefined && !Number.isSafeInteger(checkDouble(distance, 3)))
        throw argumentError(3, 'not an integer in proper range');
      return seek(file, origin, distance);
    },
  });
}

function log(x: LuaValue, base: LuaValue): Outcome {
  const value = checkDouble(x, 1);
  if (base === undefined) return float(naturalLogarithm(value));
  const radix = checkDouble(base, 2);
  return float(radix === 10 ? Math.log10(value) : naturalLogarithm(value) / naturalLogarithm(radix));
}

export function openMath52(vm: Machine): void {
  defineLibrary(vm, 'math', { log });
  // Adding this much rounds to even, as the reference's conversion does, and leaves the low 32 bits alone.
  const checkSeed = (value: LuaValue, position: number): number => checkDouble(value, position) + 3 * 2 ** 51;
  openFloatRandom(vm, { checkBound: checkDouble, checkSeed, dropsFirst: true });
}

export function openDebug52(vm: Machine): void {
  defineLibrary(vm, 'debug', {
    setuservalue: (userdata, value) => {
      if (userdata instanceof LightUserdata) throw argumentError(1, 'full userdata expected, got light userdata');
      if (!(userdata instanceof LuaUserdata)) throw argumentTypeError(1, 'userdata');
      userdata.userValues[0] = value === undefined ? undefined : checkTable(value, 2);
      return userdata;
    },
  });
}
