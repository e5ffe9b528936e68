import type { Machine } from '../../runtime/state/machine';
import { workOfBytes } from '../../values/meter';

/** V8 finds a text of up to this length in linear time. With a longer one, it can take hours and cannot be stopped. */
const LONGEST_NEEDLE = 250;

function indexOfShort(vm: Machine, text: string, needle: string, offset: number): number {
  const found = text.indexOf(needle, offset);
  vm.spend(workOfBytes((found < 0 ? text.length : found) - offset));
  return found;
}

/** `text.indexOf(needle, offset)`, paid for. */
export function indexOfText(vm: Machine, text: string, needle: string, offset: number): number {
  if (needle.length <= LONGEST_NEEDLE) return indexOfShort(vm, text, needle, offset);
  const head = needle.slice(0, LONGEST_NEEDLE);
  for (let found = offset; ; found++) {
    found = indexOfShort(vm, text, head, found);
    if (found < 0 || found + needle.length > text.length) return -1;
    vm.beforeScanning(needle);
    if (text.slice(found, found + needle.length) === needle) return found;
  }
}
