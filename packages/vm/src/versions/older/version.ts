/** What 5.1 and 5.2 have in common, as changes to 5.3. */
import type { Machine } from '../../runtime/state/machine';
import { metamethod } from '../../runtime/state/metatables';
import type { Version } from '../../runtime/state/version';
import type { Field } from '../../values/shape';
import { rawEquals } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { defineLua53 } from '../lua53';

/** The metamethod that two values both have. */
export function sharedHandler(vm: Machine, a: LuaValue, b: LuaValue, event: Field): LuaValue {
  const handler = metamethod(vm, a, event);
  return rawEquals(handler, metamethod(vm, b, event)) ? handler : undefined;
}

export function defineOlderLua(): Version {
  const lua53 = defineLua53();
  return {
    ...lua53,
    language: { ...lua53.language, absentEvents: ['__name'], equalityHandler: sharedHandler, longestIndexChain: 100 },
    collector: { ...lua53.collector, finalizesOnce: true },
    debug: { ...lua53.debug, hasOlderChecks: true },
    names: { ...lua53.names, collection: 'finalizer' },
    command: { ...lua53.command, printsOnly: 'equals', dropsUnfinished: true, argumentsAreFixed: true },
    base: { ...lua53.base, ipairsIsRaw: true },
    string: { ...lua53.string, matchesEmptyAtEnds: true },
    os: { ...lua53.os, isLenient: true },
  };
}
