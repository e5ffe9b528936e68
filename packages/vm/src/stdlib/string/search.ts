/** `find`, `match` and `gmatch`. */
import { checkString, optionalIndex } from '../../runtime/calls/arguments';
import { native } from '../../runtime/calls/natives';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { Size } from '../../values/heap';
import { LuaUserdata } from '../../values/userdata';
import { isTruthy } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { storedResults } from '../results';
import type { Matcher } from './patterns/matcher';
import { ITEM_BYTES } from './patterns/pattern';
import type { Pattern } from './patterns/pattern';
import { indexOfText } from './plain-search';
import { startOffset } from './positions';

const FEW_ITEMS = 8;

/** The outcome of returning `before` results that are stored already, and then the captures of the last match. */
function withCaptures(vm: Machine, matcher: Matcher, pattern: Pattern, text: string, before: number): Outcome {
  const count = pattern.captures.length;
  if (count <= 1 && before === 0) return matcher.capture(pattern, text, 0);
  const results = vm.results;
  for (let index = 0; index < count; index++) results[before + index] = matcher.capture(pattern, text, index);
  return storedResults(vm, before + count);
}

export function find(
  vm: Machine,
  matcher: Matcher,
  subject: LuaValue,
  wanted: LuaValue,
  start: LuaValue,
  plain: LuaValue,
): Outcome {
  const text = checkString(subject, 1);
  const source = checkString(wanted, 2);
  const offset = startOffset(optionalIndex(start, 3, 1), text.length);
  if (offset > text.length) return undefined;
  const pattern = isTruthy(plain) ? undefined : matcher.patterns.get(source);
  if (pattern === undefined || pattern.plain) {
    const found = indexOfText(vm, text, source, offset);
    return found < 0 ? undefined : vm.pair(found + 1, found + source.length);
  }
  if (!matcher.search(pattern, text, offset)) return undefined;
  const range = vm.pair(matcher.start + 1, matcher.end);
  return pattern.captures.length === 0 ? range : withCaptures(vm, matcher, pattern, text, 2);
}

export function match(vm: Machine, matcher: Matcher, subject: LuaValue, wanted: LuaValue, start: LuaValue): Outcome {
  const text = checkString(subject, 1);
  const pattern = matcher.patterns.get(checkString(wanted, 2));
  const offset = startOffset(optionalIndex(start, 3, 1), text.length);
  if (offset > text.length || !matcher.search(pattern, text, offset)) return undefined;
  return withCaptures(vm, matcher, pattern, text, 0);
}

/** An upvalue by which the collector finds what an iterator's pattern weighs. */
function weighed(vm: Machine, pattern: Pattern): LuaValue {
  const userdata = new LuaUserdata(pattern);
  vm.heap.allocate((userdata.size = pattern.items.length * ITEM_BYTES));
  return userdata;
}

export function gmatch(vm: Machine, matcher: Matcher, subject: LuaValue, wanted: LuaValue, start: LuaValue): Outcome {
  const text = checkString(subject, 1);
  const source = checkString(wanted, 2);
  // An anchor would stop the iteration, so a caret stands for itself.
  const pattern = matcher.patterns.get(source[0] === '^' ? `%${source}` : source);
  let offset = vm.version.string.gmatchTakesStart ? startOffset(optionalIndex(start, 3, 1), text.length) : 0;
  let previousEnd = -1;
  const iterator = native(vm, () => {
    if (offset > text.length || !matcher.search(pattern, text, offset, previousEnd)) return vm.none();
    offset = matcher.end;
    if (!vm.version.string.matchesEmptyAtEnds) previousEnd = offset;
    else if (matcher.start === offset) offset++;
    return withCaptures(vm, matcher, pattern, text, 0);
  });
  iterator.upvalues = [text, source];
  vm.heap.allocate(Size.Native + Size.Userdata);
  if (pattern.items.length > FEW_ITEMS) iterator.upvalues.push(weighed(vm, pattern));
  return iterator;
}
