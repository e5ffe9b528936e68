import type { Heap } from '../../values/heap';
import type { Field } from '../../values/shape';

const EVENTS = [
  '__index',
  '__newindex',
  '__call',
  '__len',
  '__eq',
  '__lt',
  '__le',
  '__concat',
  '__close',
  '__gc',
  '__mode',
  '__name',
  '__tostring',
  '__metatable',
  '__pairs',
] as const;
export type EventName = (typeof EVENTS)[number];

/** The keys of the metamethods that are no operators, ready for fast lookup. */
export type Events = Readonly<Record<EventName, Field>>;

/** No Lua string has this character. */
const NO_KEY = '\u0100';

export function createEvents(heap: Heap, absent: readonly EventName[] = []): Events {
  return Object.fromEntries(EVENTS.map((name) => [name, heap.field(absent.includes(name) ? NO_KEY : name)])) as Events;
}
