/**
 * Lua may fill the JavaScript heap up to a line. The heap is looked at each time that Lua has allocated a part of the
 * room that was left, so Lua nears the line in small steps. A leap that its allocations do not explain is the work of
 * the program around it, and moves the line up so that Lua still has a share of what is left.
 */
import { Halt } from '../runtime/errors/faults';
import { OUT_OF_MEMORY } from '../runtime/errors/messages';
import type { Machine } from '../runtime/state/machine';
import { engineHeap } from './engine-heap';
import { owner } from './owner';

/** The line, as a share of the heap. The rest is room for a table to grow, and for the error. */
const FULL = 0.7;
/** Lua's share of what a large host leaves. */
const SHARE_OF_REST = 0.25;
/** A host that holds this share of the heap is large. It is where the two rules above give the same line. */
const LARGE_HOST = (FULL - SHARE_OF_REST) / (1 - SHARE_OF_REST);
/** The share of the room beyond the line after which a script that catches the error and keeps growing is stopped. */
const GRACE = 1 / 6;
/** How many times their weight in the reference Lua's values may take. */
const INFLATION = 5;
/** The share of the heap that a leap covers, at least. */
const LEAP = 0.05;

class HeapGuard {
  private line = FULL;
  /** At the last look: the bytes in the heap, and the weight of Lua's values. */
  private used = 0;
  private weight = 0;
  /** The room when the heap was found full, for as long as it stays so. */
  private roomWhenFull: number | undefined = undefined;

  constructor(private readonly vm: Machine) {}

  room(wanted: number): number {
    const heap = engineHeap();
    const weight = this.vm.heap.bytes;
    const explained = this.used + Math.max(weight - this.weight, 0) * INFLATION + heap.limit * LEAP;
    const isHostsDoing = (used: number): boolean =>
      owner === undefined && used > explained && used > heap.limit * LARGE_HOST;

    let used = heap.used();
    for (const extent of ['minor', 'major'] as const) {
      if (heap.limit * this.line - used > wanted && !isHostsDoing(used)) break;
      heap.collect(extent);
      used = heap.used();
    }
    const share = used / heap.limit;
    if (isHostsDoing(used)) this.line = share + (1 - share) * SHARE_OF_REST;
    else if (share < LARGE_HOST) this.line = FULL;

    const room = heap.limit * this.line - used;
    this.used = room > wanted ? used + wanted : used;
    this.weight = weight;
    this.roomWhenFull = room > 0 ? undefined : (this.roomWhenFull ?? room);
    // Those who want room for something only ask, and cannot fail.
    const growthSinceFull = wanted === 0 ? (this.roomWhenFull ?? room) - room : 0;
    if (growthSinceFull > heap.limit * (1 - this.line) * GRACE) throw new Halt(OUT_OF_MEMORY);
    return room;
  }
}

/** Makes a state raise "not enough memory" before V8 runs out of heap, which would abort the process. */
export function guardHeap(vm: Machine): void {
  let guard: HeapGuard | undefined;
  vm.collector.hostRoom = (wanted) => (guard ??= new HeapGuard(vm)).room(wanted);
}
