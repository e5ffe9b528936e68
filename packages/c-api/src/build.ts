/** Gets the addon: from the executable, from the cache, or from the system's C compiler. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { Cache, userCacheFolder } from '@perilune/vm/cache';
import type { Host } from '@perilune/vm/vocabulary';
import addonSource from '../addon/addon.c';
import auxiliary from '../addon/auxiliary.c';
import bridge from '../addon/bridge.h';
import buffers from '../addon/buffers.c';
import calls from '../addon/calls.c';
import debug from '../addon/debug.c';
import fibers from '../addon/fibers.c';
import libraries from '../addon/libraries.c';
import processSource from '../addon/process.c';
import services from '../addon/services.c';
import stack from '../addon/stack.c';
import states from '../addon/states.c';
import tables from '../addon/tables.c';
import values from '../addon/values.c';
import type { Addon } from './addon';
import { REQUEST_NAMES } from './requests/index';

/** In base 64. Only the self-contained executable has it. */
declare const CARRIED_ADDON: string | undefined;

const ENTRY = 'c-api';

function sources(): Record<string, string> {
  const requests = REQUEST_NAMES.map((name) => `REQUEST_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`);
  return {
    'addon.c': addonSource,
    'auxiliary.c': auxiliary,
    'bridge.h': bridge,
    'buffers.c': buffers,
    'calls.c': calls,
    'debug.c': debug,
    'fibers.c': fibers,
    'libraries.c': libraries,
    'process.c': processSource,
    'requests.h': `enum { ${requests.join(', ')} };\n`,
    'services.c': services,
    'stack.c': stack,
    'states.c': states,
    'tables.c': tables,
    'values.c': values,
  };
}

function inNewFolder<Result>(parent: string, action: (folder: string) => Result): Result {
  const folder = mkdtempSync(`${parent}/perilune-c-api-`);
  try {
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The addon's bytes. Throws an Error that says what to do. */
export function compileAddon(scratch = tmpdir()): Buffer {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and needed once
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const isMac = process.platform === 'darwin';
  const [compiler, ...given] = (process.env.CC?.trim() || 'cc').split(/\s+/);
  const linking = isMac
    ? ['-bundle', '-undefined', 'dynamic_lookup']
    : ['-shared', '-fno-semantic-interposition', '-Wl,-Bsymbolic', '-ldl', '-pthread'];
  const options = ['-std=gnu11', '-O2', '-fPIC', '-fno-strict-aliasing', '-o', 'addon.node', 'addon.c', ...linking];
  const remedy = isMac ? 'run xcode-select --install' : 'on Debian or Ubuntu, install gcc and libc6-dev';
  return inNewFolder(scratch, (cwd) => {
    for (const [name, text] of Object.entries(sources())) writeFileSync(`${cwd}/${name}`, text);
    const env = { ...process.env, TMPDIR: cwd };
    const { error, status, stderr } = spawnSync(compiler, [...given, ...options], { cwd, env, encoding: 'utf8' });
    if (status === 0) return readFileSync(`${cwd}/addon.node`);
    const complaint = stderr?.split('\n').find((line) => /error/.test(line)) ?? error?.message ?? stderr.trim();
    const isAbsent = (error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT';
    const cause = isAbsent ? `there is no '${compiler}'` : `'${compiler}' failed (${complaint || `status ${status}`})`;
    throw new Error(`the first C module needs a C compiler, and ${cause}; ${remedy}, or name one in CC`);
  });
}

/** Code cannot be run from every file system, so each folder is tried in turn. */
function load(host: Host, bytes: Buffer, parents: readonly string[]): Addon {
  try {
    return inNewFolder(parents[0], (folder) => {
      writeFileSync(`${folder}/addon.node`, bytes);
      return host.loadNativeModule(Buffer.from(`${folder}/addon.node`).toString('latin1')) as Addon;
    });
  } catch (error) {
    if (parents.length === 1) throw error;
    return load(host, bytes, parents.slice(1));
  }
}

export function obtainAddon(host: Host): Addon {
  if (process.platform === 'win32') throw new Error('C modules cannot be loaded on Windows');
  const folder = userCacheFolder();
  const stamp = [process.platform, process.arch, ...Object.values(sources())].join('\n');
  const cache = folder === undefined ? undefined : new Cache(folder, stamp);
  const parents = cache?.isWritable() ? [folder as string, tmpdir()] : [tmpdir()];
  const known = typeof CARRIED_ADDON === 'string' ? Buffer.from(CARRIED_ADDON, 'base64') : cache?.read(ENTRY);
  try {
    if (known !== undefined) return load(host, known, parents);
  } catch {
    // It was built against another C library.
  }
  const bytes = compileAddon(parents[0]);
  cache?.write(ENTRY, bytes);
  return load(host, bytes, parents);
}
