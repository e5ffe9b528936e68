/** `@perilune/c-api`. `call.ts` and `addon/bridge.h` have the design. */
import { connect } from './libraries';

/** The bundler names the VM's sources. */
declare const VM_BUILD: string;

export const cModules = { build: VM_BUILD, connect };
