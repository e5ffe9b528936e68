/** Finds functions in shared libraries, for `require` and `package.loadlib`. */
import type { CLibraries, Host, Machine, NativeFunction, Refusal, Runtime } from '@perilune/vm/vocabulary';
import { addon, useAddon } from './addon';
import { Bridge } from './bridge';
import { obtainAddon } from './build';
import { borrow } from './runtime';

/** By path. None is ever closed: its functions and threads may outlive a state. */
const opened = new Map<string, number>();

function loadingError(): string {
  const message = addon.loadingError();
  return message === 0 ? 'undefined symbol' : addon.text(message, -1);
}

class Libraries implements CLibraries {
  constructor(
    private readonly vm: Machine,
    private readonly host: Host,
    private bridge?: Bridge,
  ) {}

  load(file: string, symbols: readonly string[]): NativeFunction | true | Refusal {
    const { vm, host } = this;
    try {
      if (addon === undefined) useAddon(obtainAddon(host));
    } catch (error) {
      const problem = host.isReadable(file) ? (error as Error).message : 'cannot open file';
      return { stage: 'open', message: `${file}: ${Buffer.from(problem).toString('latin1')}` };
    }
    const bridge = (this.bridge ??= new Bridge(vm, host, (child) => new Libraries(child.vm, host, child)));
    const isGlobal = symbols.length === 0;
    const library = (!isGlobal && opened.get(file)) || addon.openLibrary(bridge.holdings.pin(file), Number(isGlobal));
    if (library === 0) return { stage: 'open', message: loadingError() };
    opened.set(file, library);
    for (const symbol of symbols) {
      const address = addon.findSymbol(library, bridge.holdings.pin(symbol));
      if (address !== 0) return bridge.functions.make(address, []);
    }
    return isGlobal || { stage: 'init', message: loadingError() };
  }
}

export function connect(runtime: Runtime, vm: Machine, host: Host): CLibraries {
  borrow(runtime);
  return new Libraries(vm, host);
}
