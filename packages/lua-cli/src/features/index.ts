import type { Feature } from '../feature';
import { annotations } from './annotations';
import { cModules } from './c-modules';
import { cache } from './cache';
import { debugging } from './debugging';
import { hints } from './hints';
import { jit } from './jit';
import { limits } from './limits';
import { luarocks } from './luarocks';
import { modules } from './modules';
import { reports } from './reports';
import { sandbox } from './sandbox';
import { priority } from './priority';

/** In the order in which they are set up, and in which `--help` lists their options. */
export const FEATURES: readonly Feature[] = [
  jit,
  modules,
  cModules,
  luarocks,
  limits,
  sandbox,
  reports,
  annotations,
  hints,
  cache,
  priority,
  debugging,
];
