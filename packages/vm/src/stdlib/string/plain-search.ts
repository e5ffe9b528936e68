import type { Machine } from '../../runtime/state/machine';

/** V8 finds a text of up to this length in linear time. With a longer one, it can take hours and cannot be stopped. */
const LONGEST_NEEDLE = 250;

/** `text.indexOf(needle, offset)`, with checkpoints where that could run for long. */
export function indexOfText(vm: Machine, text: string, needle: string, offset: number): number {
  if (needle.length <= LONGEST_NEEDLE) return text.indexOf(needle, offset);
  const head = needle.slice(0, LONGEST_NEEDLE);
  const last = text.length - needle.length;
  for (let found = text.indexOf(head, offset); found >= 0 && found <= last; found = text.indexOf(head, found + 1)) {
    if (text.slice(found, found + needle.length) === needle) return found;
    vm.checkpoint();
  }
  return -1;
}
