/** `@perilune/vm` as Node gets it: the same API, with states that raise an error before V8 runs out of heap. */
import { Lua as PortableLua } from '../api/lua';
import type { LuaOptions } from '../api/types';
import { addAllVersions } from '../versions/all';
import { sharedChunks } from './cache/shared';
import { engineCollector } from './full-collection';
import { guardHeap } from './heap-guard';

export * from '../index';

addAllVersions();

export class Lua extends PortableLua {
  constructor(options?: LuaOptions) {
    super(options);
    const chunks = sharedChunks(options?.cache ?? false);
    if (!options?.sandbox) this.state.vm.chunks = chunks;
    guardHeap(this.state.vm);
    this.state.handles.hostCollector = engineCollector;
  }
}
