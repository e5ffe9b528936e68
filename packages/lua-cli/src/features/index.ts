import type { Feature } from '../feature';
import { jit } from './jit';
import { modules } from './modules';

/** In the order in which they are set up, and in which `--help` lists their options. */
export const FEATURES: readonly Feature[] = [jit, modules];
