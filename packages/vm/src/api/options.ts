/** Checks of the options that the host gives. */
import { LUA_VERSIONS } from '../bytecode/versions';
import { LIBRARY_NAMES } from '../stdlib/index';
import type { DataOptions, LuaOptions, RunOptions } from './types';
import { checkPositive } from './watch';

const STATE_OPTIONS =
  'version libraries stdout stderr stdin files modules nativeModules cModules host sandbox timeout maxMemory cache integers jit convert';
/** One object may serve for loading, running and calling. */
const RUN_OPTIONS = ['args', 'name', 'timeout', 'signal', 'environment', 'mode'];
const DATA_OPTIONS = [...RUN_OPTIONS, 'json', 'emptyTable'];

const warnings = new Set<string>();

/** Says on the console, once, that an option means nothing. That is no error, since it never was one. */
export function warnOfUnknown(options: object | undefined, known: readonly string[], taker: string): void {
  for (const name in options) {
    if (known.includes(name)) continue;
    const letters = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '');
    const likely = known.find((each) => letters(name).includes(letters(each)) || letters(each).includes(letters(name)));
    const warning = `Perilune: ${taker} has no option '${name}'${likely ? `; did you mean '${likely}'?` : ''}`;
    if (!warnings.has(warning)) console.warn(warning);
    warnings.add(warning);
  }
}

export function checkChoice(value: string | undefined, name: string, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new RangeError(`${name} must be one of '${choices.join("', '")}', not ${JSON.stringify(value)}`);
}

export function checkRunOptions(options: RunOptions | undefined, taker: string): void {
  warnOfUnknown(options, RUN_OPTIONS, taker);
}

export function checkDataOptions(options: DataOptions, taker: string): DataOptions {
  warnOfUnknown(options, DATA_OPTIONS, taker);
  if (options.emptyTable !== undefined) checkChoice(options.emptyTable, 'emptyTable', ['object', 'array']);
  return options;
}

export function checkOptions(options: LuaOptions): void {
  const { version, libraries, jit, integers, timeout, maxMemory, sandbox, host, convert, nativeModules } = options;
  warnOfUnknown(options, STATE_OPTIONS.split(' '), 'new Lua');
  checkChoice(version, 'version', LUA_VERSIONS);
  checkChoice(jit, 'jit', ['off', 'on', 'always']);
  checkChoice(integers, 'integers', ['number', 'bigint']);
  for (const name of libraries ?? []) checkChoice(name, 'a library', LIBRARY_NAMES);
  checkPositive(timeout, 'timeout');
  checkPositive(maxMemory, 'maxMemory');
  if (convert !== undefined && typeof convert !== 'function') throw new TypeError('convert must be a function');
  for (const [name, open] of Object.entries(nativeModules ?? {})) {
    if (typeof open !== 'function') throw new TypeError(`the native module '${name}' must be a function`);
  }
  if (typeof sandbox !== 'object') return;
  if (typeof sandbox?.allows !== 'function')
    throw new TypeError('sandbox must be a boolean or come from grantFolders()');
  if (host === undefined) throw new TypeError('a sandbox that grants files needs a host, as from createNodeHost()');
}
