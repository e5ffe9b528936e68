import type { CModules } from '../../api/types';
import type { Host } from '../../host/host';
import type { Machine } from '../../runtime/state/machine';
import { provideCLibraries } from '../../stdlib/package/native-modules';
import type { CLibraries } from '../../stdlib/package/native-modules';
import { lendRuntime } from './runtime';
import type { Runtime } from './runtime';

/** The bundler names the VM's sources. */
declare const VM_BUILD: string | undefined;

type Connect = (runtime: Runtime, vm: Machine, host: Host) => CLibraries;

/** Lets a state load C libraries. `load` is called when it first finds one. */
export function allowCModules(vm: Machine, host: Host, load: () => CModules): void {
  provideCLibraries(vm, () => (load().connect as Connect)(lendRuntime(), vm, host));
}

/** The same for the option `cModules`, whose package is installed apart from this one. */
export function acceptCModules(vm: Machine, host: Host, cModules: CModules): void {
  if (typeof cModules?.connect !== 'function') throw new TypeError("cModules must come from '@perilune/c-api'");
  if (typeof VM_BUILD === 'string' && cModules.build !== VM_BUILD)
    throw new TypeError('@perilune/c-api and @perilune/vm must be of the same release');
  allowCModules(vm, host, () => cModules);
}
