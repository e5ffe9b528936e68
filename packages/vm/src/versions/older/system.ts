/** The io and os libraries, where 5.1 and 5.2 are alike and 5.3 is not. */
import { checkDouble } from '../../runtime/calls/arguments';
import { argumentError } from '../../runtime/errors/faults';
import type { Machine } from '../../runtime/state/machine';
import { bodyOf, defineLibrary, libraryNamed, removeFields } from '../../stdlib/library';
import { untilZero } from '../../stdlib/system';
import type { LuaTable } from '../../values/table';
import type { LuaValue } from '../../values/value';
import { held } from './numbers';

export function fileMethods(vm: Machine): LuaTable {
  return vm.registry.getString('FILE*') as LuaTable;
}

/** @param letters those that may follow the star */
export function formatChecker(letters: string): (format: LuaValue, position: number) => void {
  return (format, position) => {
    if (typeof format !== 'string' || format[0] !== '*') throw argumentError(position, 'invalid option');
    if (format.length < 2 || !letters.includes(format[1])) throw argumentError(position, 'invalid format');
  };
}

export function openOlderIo(vm: Machine): void {
  removeFields(fileMethods(vm), '__name');
}

export function openOlderOs(vm: Machine): void {
  const date = bodyOf(libraryNamed(vm, 'os'), 'date');
  defineLibrary(vm, 'os', {
    date: (format, when) => date(typeof format === 'string' ? untilZero(format) : format, when),
    difftime: (end, start) => {
      const from = start === undefined ? 0 : checkDouble(start, 2);
      return held(Math.trunc(checkDouble(end, 1)) - Math.trunc(from));
    },
  });
}
