/** `@perilune/vm` as Node gets it: the same API, with states that raise an error before V8 runs out of heap. */
import { Lua as PortableLua } from '../api/lua';
import { longText } from '../api/text';
import type { LuaOptions } from '../api/types';
import { decode } from '../host/text';
import { addAllVersions } from '../versions/all';
import { fromBytes, REPLACEMENT, toBytes } from './bytes';
import { acceptCModules } from './c-modules/index';
import { sharedChunks } from './cache/shared';
import { engineCollector } from './full-collection';
import { guardHeap } from './heap-guard';

export * from '../index';

addAllVersions();

longText.encode = (content) =>
  typeof content === 'string'
    ? toBytes(content)
    : Buffer.from(content.buffer, content.byteOffset, content.length).toString('latin1');
longText.decode = (bytes) => {
  const text = fromBytes(bytes);
  return text.includes(REPLACEMENT) ? decode(bytes) : text;
};

export class Lua extends PortableLua {
  constructor(options?: LuaOptions) {
    super(options);
    const chunks = sharedChunks(options?.cache ?? false);
    if (!options?.sandbox) this.state.vm.chunks = chunks;
    if (options?.cModules && !options.sandbox)
      acceptCModules(this.state.vm, this.state.surroundings.host, options.cModules);
    guardHeap(this.state.vm);
    this.state.handles.hostCollector = engineCollector;
  }
}
