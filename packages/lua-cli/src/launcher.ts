/**
 * Starts the bundled command from V8's code cache, which saves compiling it.
 *
 * The package has a code cache for the Node that built it. Any other Node makes its own in the user's cache folder, at
 * its first start, by rehearsing warm-up.lua before the real run. That leaves no process behind, and what the rehearsal
 * has compiled, the run need not.
 */
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { Cache, runtimeStamp, userCacheFolder } from '@perilune/vm/cache';

type Bundle = typeof import('./main');

/** As a script, it gives a function of `require` and `__dirname`. It starts with a comment that names the build. */
const BUNDLE = `${__dirname}/lua.js`;
const WARM_UP = `${__dirname}/warm-up.lua`;
const ENTRY = 'command';

const source = readFileSync(BUNDLE, 'latin1');
/** Bun and Deno keep compiled code by means of their own. */
const isNode = process.versions.bun === undefined && process.versions.deno === undefined;
const stamp = isNode ? runtimeStamp(source.slice(2, source.indexOf('\n'))) : undefined;

const compile = (cachedData?: Buffer): Script => new Script(source, { filename: BUNDLE, cachedData });

/** Each instance has variables of its own, and shares only code with the others. */
function instantiate(script: Script): Bundle {
  return (script.runInThisContext() as (load: NodeJS.Require, folder: string) => Bundle)(require, __dirname);
}

function restore(cache: Cache): Script | undefined {
  const code = cache.read(ENTRY);
  const script = code && compile(code);
  return script?.cachedDataRejected ? undefined : script;
}

function record(cache: Cache): Script {
  const script = compile();
  if (instantiate(script).rehearse(WARM_UP)) cache.write(ENTRY, script.createCachedData());
  return script;
}

function fromCaches(stamp: string): Script | undefined {
  const installed = restore(new Cache(__dirname, stamp, { isInstalled: true }));
  // The options are not parsed yet. To mistake a script's argument for this one costs only time.
  if (installed !== undefined || process.argv.includes('--sandbox')) return installed;
  const folder = userCacheFolder();
  if (folder === undefined) return undefined;
  const cache = new Cache(folder, stamp);
  return restore(cache) ?? (cache.isWritable() ? record(cache) : undefined);
}

export function launch(): void {
  instantiate((stamp === undefined ? undefined : fromCaches(stamp)) ?? compile()).main();
}

/** Makes the package's own code cache. Gives whether that worked. */
export function recordCodeCache(): boolean {
  if (stamp === undefined) return false;
  const cache = new Cache(__dirname, stamp, { isInstalled: true });
  record(cache);
  return cache.read(ENTRY) !== undefined;
}
