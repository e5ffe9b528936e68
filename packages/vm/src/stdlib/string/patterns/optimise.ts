/** Works out, for a pattern that is used much, which attempts to match cannot succeed. */
import { END, onlyMember, overlap, setOf, union } from './byte-set';
import type { ByteSet } from './byte-set';
import { Kind, Stage } from './pattern';
import type { Item, Pattern } from './pattern';

/** A pattern with more items may be "too complex", and skipping attempts could hide that error. */
const MOST_ITEMS = 150;

function canBeSkipped({ kind, operand }: Item): boolean {
  return kind === Kind.Optional || kind === Kind.Lazy || (kind === Kind.Greedy && operand === 0);
}

/** What the pattern from `item` on can start with, if that is known. */
function firstBytes(item: Item): ByteSet | undefined {
  const { set, follow } = item;
  if (canBeSkipped(item)) return follow && union(set as ByteSet, follow);
  switch (item.kind) {
    case Kind.Literal:
    case Kind.Balanced:
      return setOf(item.operand);
    case Kind.Single:
    case Kind.Greedy:
      return set;
    case Kind.Frontier:
      return (set as ByteSet)[0] === 0 ? set : union(set as ByteSet, setOf(END));
    case Kind.Boundary:
      return follow;
    case Kind.End:
      return setOf(END);
    default:
      return undefined;
  }
}

export function optimise(pattern: Pattern): void {
  const { items } = pattern;
  pattern.stage = items.length > MOST_ITEMS ? Stage.Final : Stage.Optimised;
  if (pattern.stage === Stage.Final) return;
  let follow: ByteSet | undefined;
  let restCanFail = false;
  for (let index = items.length - 2; index >= 0; index--) {
    const item = items[index];
    const { set, kind } = item;
    item.follow = follow;
    if (set !== undefined) item.possessive = !restCanFail || (follow !== undefined && !overlap(set, follow));
    if (kind === Kind.Greedy) item.stop = onlyMember((set as ByteSet).map((member, byte) => +(byte < END && !member)));
    restCanFail ||= kind !== Kind.Boundary && !canBeSkipped(item);
    follow = firstBytes(item);
  }
  pattern.first = follow;
  const leader = items.find((item) => item.kind !== Kind.Boundary) as Item;
  pattern.prefix = leader.kind === Kind.Literal ? leader.text : ((follow && onlyMember(follow)) ?? '');
  if (leader.kind === Kind.Greedy && !items.some((item) => item.kind === Kind.Repeat)) pattern.leadingRun = leader;
}
