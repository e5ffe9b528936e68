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

export function createEvents(heap: Heap): Events {
  return Object.fromEntries(EVENTS.map((name) => [name, heap.field(name)])) as Events;
}
