import { expand } from '../code/decode';
import { Op } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { FieldSite } from '../code/sites';
import { Type } from '../code/types';
import type { LuaFrame } from '../runtime/state/frames';
import type { Machine } from '../runtime/state/machine';
import type { LuaValue } from '../values/value';
import type { Next } from './handler';

/** A stretch that is reached a second time is in a loop, or in a chunk that is run again, and is kept as `target`. */
export function deferred(at: Instruction, _registers: Registers, { body, vm }: LuaFrame): Next {
  if (at.target !== at) return at.target;
  const stretch = expand(body, at);
  shareSites(vm, stretch);
  const first = stretch[0] ?? at.next;
  if (at.seen !== 0) at.target = first;
  at.seen = Type.Nil;
  return first;
}

/** A stretch is never compiled, so all stores to one key can do with one site that gathers no feedback. */
function shareSites({ heap }: Machine, stretch: readonly Instruction[]): void {
  const sites = new Map<LuaValue, FieldSite>();
  for (const at of stretch) {
    if (at.op !== Op.SetField) continue;
    let site = sites.get(at.kb);
    if (site === undefined) {
      sites.set(at.kb, (site = new FieldSite(heap.field(at.kb as string))));
      site.receivers = undefined;
    }
    at.site = site;
  }
}
