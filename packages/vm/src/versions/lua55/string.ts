/** The string functions that are 5.5's own. A packed string may have any size that is an integer. */
import { checkString } from '../../runtime/calls/arguments';
import { variadic } from '../../runtime/calls/natives';
import { argumentError, memoryError } from '../../runtime/errors/faults';
import { LuaClosure } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { bodyOf, defineLibrary, libraryNamed, variadicBodyOf } from '../../stdlib/library';
import { integer, MAX_INTEGER, MAX_STRING_LENGTH } from '../../values/value';

/** Up to this, a size keeps every alignment. */
const ALIGNMENT = 16n;
const LARGE_TEXT = /c(\d{7,})/g;

/** A format whose large strings are cut down, and the bytes that it has lost. */
function withSmallSizes(format: string): [format: string, excess: bigint] {
  let excess = 0n;
  const small = format.replace(LARGE_TEXT, (option, digits: string) => {
    const size = BigInt(digits);
    if (size > MAX_INTEGER) return option;
    excess += size - (size % ALIGNMENT);
    return `c${size % ALIGNMENT}`;
  });
  return [small, excess];
}

export function openString55(vm: Machine): void {
  const library = libraryNamed(vm, 'string');
  const [dump, packsize] = [bodyOf(library, 'dump'), bodyOf(library, 'packsize')];
  const pack = variadicBodyOf(library, 'pack');
  const totalOf = (small: string, excess: bigint): bigint => BigInt(packsize(small) as number) + excess;
  defineLibrary(vm, 'string', {
    dump: (value, strip) => {
      if (!(value instanceof LuaClosure)) throw argumentError(1, 'Lua function expected');
      return dump(value, strip);
    },
    pack: variadic(vm, (args) => {
      const format = checkString(args[0], 1);
      vm.beforeScanning(format);
      const [small, excess] = format.includes('c') ? withSmallSizes(format) : [format, 0n];
      if (excess <= MAX_STRING_LENGTH) return pack(args);
      throw totalOf(small.replace(/s\d*|z/g, ''), excess) > MAX_INTEGER
        ? argumentError(1, 'result too long')
        : memoryError();
    }),
    packsize: (format) => {
      vm.beforeScanning(format);
      const total = totalOf(...withSmallSizes(checkString(format, 1)));
      if (total > MAX_INTEGER) throw argumentError(1, 'format result too large');
      return integer(total);
    },
  });
}
