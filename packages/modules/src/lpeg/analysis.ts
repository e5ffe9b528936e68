/**
 * What can be told about a pattern without running it. Apart from `fixedLength` and `hasCaptures`, these follow a
 * call only where nothing need have been consumed before it, so they end on any grammar without left recursion.
 */
import { ANY_BYTE, ANYTHING, byteSet, NOTHING, rangeSet } from './byte-set';
import type { ByteSet } from './byte-set';
import { CaptureKind, childrenOf } from './pattern';
import type { Facts, Head, Pattern } from './pattern';

function memoized<Key extends keyof Facts>(
  key: Key,
  compute: (pattern: Pattern) => NonNullable<Facts[Key]>,
): (pattern: Pattern) => NonNullable<Facts[Key]> {
  return (pattern) => (pattern.facts[key] ??= compute(pattern));
}

/** Whether it may succeed without consuming anything. */
export const isNullable = memoized('isNullable', (pattern): boolean => {
  switch (pattern.kind) {
    case 'succeed':
    case 'repeat':
    case 'not':
    case 'and':
    case 'behind':
      return true;
    case 'sequence':
      return pattern.items.every(isNullable);
    case 'choice':
      return pattern.items.some(isNullable);
    case 'capture':
      return isNullable(pattern.body);
    case 'call':
      return isNullable(pattern.rule.body);
    default:
      return false;
  }
});

/** The pattern that a capture or call succeeds and fails with, unless Lua code has a say. */
function wrapped(pattern: Pattern): Pattern | undefined {
  if (pattern.kind === 'call') return pattern.rule.body;
  return pattern.kind === 'capture' && pattern.capture.kind !== CaptureKind.MatchTime ? pattern.body : undefined;
}

export const neverFails = memoized('neverFails', (pattern): boolean => {
  if (pattern.kind === 'sequence') return pattern.items.every(neverFails);
  // `+` drops what comes after an alternative that never fails, so the last is the one to ask.
  if (pattern.kind === 'choice') return neverFails(pattern.items[pattern.items.length - 1]);
  const inner = pattern.kind === 'and' ? pattern.body : wrapped(pattern);
  return inner ? neverFails(inner) : pattern.kind === 'succeed' || pattern.kind === 'repeat';
});

/** Whether the next byte alone decides if it succeeds. */
export const failsOnlyAtHead = memoized('failsOnlyAtHead', (pattern): boolean => {
  if (pattern.kind === 'choice') return pattern.items.every(failsOnlyAtHead);
  if (pattern.kind === 'sequence') {
    return pattern.items.every((item, index) => (index === 0 ? failsOnlyAtHead(item) : neverFails(item)));
  }
  const inner = wrapped(pattern);
  return inner ? failsOnlyAtHead(inner) : pattern.kind === 'set' || pattern.kind === 'fail';
});

function taking(takes: ByteSet): Head {
  return { takes, passes: NOTHING, calls: false };
}

function predicateHead(body: Pattern, passes: ByteSet): Head {
  const { calls } = headOf(body);
  return { takes: calls ? starts(body) : NOTHING, passes, calls };
}

function encode(codepoint: number): Uint8Array {
  // Surrogates come out as U+FFFD, which has their length but not their first byte.
  return new TextEncoder().encode(
    String.fromCodePoint(codepoint >= 0xd800 && codepoint <= 0xdfff ? 0xd7ff : codepoint),
  );
}

const headOf = memoized('head', (pattern): Head => {
  switch (pattern.kind) {
    case 'fail':
    case 'reference':
      return taking(NOTHING);
    case 'succeed':
    case 'behind':
      return { takes: NOTHING, passes: ANYTHING, calls: false };
    case 'set':
      return taking(pattern.set);
    case 'literal':
      return taking(byteSet(pattern.text.charCodeAt(0)));
    case 'skip':
      return taking(ANY_BYTE);
    case 'codepoint':
      return taking(rangeSet(encode(pattern.first)[0], encode(pattern.last)[0]));
    case 'sequence': {
      let [takes, passes, calls] = [NOTHING, ANYTHING, false];
      for (const item of pattern.items) {
        const head = headOf(item);
        takes |= passes & head.takes;
        passes &= head.passes;
        calls ||= head.calls;
        if (passes === NOTHING) break;
      }
      return { takes, passes, calls };
    }
    case 'choice':
      return pattern.items.map(headOf).reduce((left, right) => ({
        takes: left.takes | right.takes,
        passes: left.passes | right.passes,
        calls: left.calls || right.calls,
      }));
    case 'repeat':
      return { ...headOf(pattern.body), passes: ANYTHING };
    case 'not':
      return predicateHead(pattern.body, failsOnlyAtHead(pattern.body) ? ANYTHING ^ starts(pattern.body) : ANYTHING);
    case 'and':
      return predicateHead(pattern.body, starts(pattern.body));
    case 'call':
      return headOf(pattern.rule.body);
    case 'capture': {
      const head = headOf(pattern.body);
      if (pattern.capture.kind !== CaptureKind.MatchTime || head.passes === NOTHING) return head;
      return { takes: head.takes | head.passes, passes: head.passes, calls: true };
    }
  }
});

/** What must come next if trying a pattern, and then something that starts with `follow`, is to be of any use. */
export function starts(pattern: Pattern, follow: ByteSet = ANYTHING): ByteSet {
  const { takes, passes } = headOf(pattern);
  return takes | (passes & follow);
}

/** The bytes in front of which a pattern surely consumes just that byte, and captures nothing. */
export function plainBytes(pattern: Pattern): ByteSet {
  if (pattern.kind === 'set') return pattern.set;
  if (pattern.kind === 'call') return plainBytes(pattern.rule.body);
  if (pattern.kind !== 'choice' && pattern.kind !== 'sequence') return NOTHING;
  let [plain, unclaimed] = [NOTHING, ANY_BYTE];
  for (const [index, item] of pattern.items.entries()) {
    if (pattern.kind === 'choice') {
      plain |= plainBytes(item) & unclaimed;
      unclaimed &= ~starts(item);
    } else if (index === pattern.items.length - 1) {
      plain = plainBytes(item) & unclaimed;
    } else if (item.kind === 'not') {
      unclaimed &= ~starts(item.body);
    } else {
      break;
    }
  }
  return plain;
}

/** The number of bytes that every match consumes, or NaN. */
export function fixedLength(root: Pattern): number {
  const lengths = new Map<Pattern, number>();
  function measure(pattern: Pattern): number {
    if (!lengths.has(pattern)) {
      // A rule that is met again while it is being measured has no fixed length.
      lengths.set(pattern, NaN);
      lengths.set(pattern, compute(pattern));
    }
    return lengths.get(pattern) as number;
  }
  function compute(pattern: Pattern): number {
    const agree = (left: number, right: number): number => (left === right ? left : NaN);
    switch (pattern.kind) {
      case 'set':
        return 1;
      case 'literal':
        return pattern.text.length;
      case 'skip':
        return pattern.count;
      case 'codepoint':
        return agree(encode(pattern.first).length, encode(pattern.last).length);
      case 'sequence':
        return pattern.items.reduce((sum, item) => sum + measure(item), 0);
      case 'choice':
        return pattern.items.map(measure).reduce(agree);
      case 'repeat':
        return agree(measure(pattern.body), 0);
      case 'call':
      case 'capture':
      case 'reference': {
        const inner = wrapped(pattern);
        return inner ? measure(inner) : NaN;
      }
      default:
        return 0;
    }
  }
  return measure(root);
}

/** The first part of a pattern that passes a test. */
export function find(root: Pattern, test: (part: Pattern) => boolean, intoRules = false): Pattern | undefined {
  const seen = new Set<Pattern>();
  const pending = [root];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (seen.has(part)) continue;
    if (test(part)) return part;
    seen.add(part);
    if (intoRules && part.kind === 'call') pending.push(part.rule.body);
    for (const child of childrenOf(part).toReversed()) pending.push(child);
  }
  return undefined;
}

export function hasCaptures(pattern: Pattern): boolean {
  return find(pattern, (part) => part.kind === 'capture', true) !== undefined;
}
