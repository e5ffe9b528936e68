/** `--sandbox`, and the options that grant folders to it. */
import { confineHost, confineLibraries, refuseBinaryChunks } from '@perilune/vm/internal';
import type { FilePolicy } from '@perilune/vm/internal';
import { grantFolders, toBytes } from '@perilune/vm/node';
import { Failure } from '../failure';
import type { Feature, GivenOptions } from '../feature';

const GRANTS = ['allow-read', 'allow-write'];
/** The bundled modules that only compute. The others reach the system without going through the host. */
const PURE_MODULES = ['lpeg', 're', 'cjson', 'cjson.safe', 'cmsgpack', 'cmsgpack.safe', 'struct', 'bit', 'bit32'];

export function allowsModule(given: GivenOptions, name: string): boolean {
  return !given.has('sandbox') || PURE_MODULES.includes(name);
}

function grantsOf(given: GivenOptions): FilePolicy {
  const [read, write] = GRANTS.map((name) => given.all(name).map((folder) => Buffer.from(folder, 'latin1')));
  try {
    return grantFolders({ read, write });
  } catch (error) {
    throw new Failure(toBytes((error as Error).message));
  }
}

export const sandbox: Feature = {
  options: {
    sandbox: { describe: 'no files, processes, environment, native modules, debug library or binary chunks' },
    'allow-read': { value: 'FOLDER', describe: 'let the sandbox read under a folder (may be repeated)' },
    'allow-write': { value: 'FOLDER', describe: 'let the sandbox read and write under a folder (may be repeated)' },
  },

  prepare(plan, given) {
    if (!given.has('sandbox')) {
      const grant = GRANTS.find((name) => given.has(name));
      if (grant !== undefined) throw new Failure(`'--${grant}' needs '--sandbox'`);
      return;
    }
    const grants = grantsOf(given);
    plan.host = confineHost(plan.host, {
      allows: (path, access) => (access === 'read' && path === plan.script) || grants.allows(path, access),
    });
    plan.libraries = confineLibraries(plan.libraries);
    plan.ignoresEnvironment = true;
  },

  attach({ vm }, given) {
    if (given.has('sandbox')) refuseBinaryChunks(vm);
  },
};
