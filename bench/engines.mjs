// The implementations that can be measured. An engine is a name, a command that takes a script, the features
// that it lacks, and whether it runs on Node.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const isInstalled = (program) => spawnSync(program, ['-v']).status === 0;

export const versions = ['5.1', '5.2', '5.3', '5.4', '5.5'];

/** What programs may need that a version does not have. */
function lackedBy(version) {
  return [...versions.filter((other) => other > version), ...(version < '5.3' ? ['wide integers'] : [])];
}

export function reference(version) {
  const name = `lua${version}`;
  if (!isInstalled(name)) throw new Error(`${name} is not installed, and every figure is a ratio to it`);
  return { name, command: [name], lacks: [], onNode: false };
}

/** Our `lua`, or the command that PERILUNE_TEST_LUA puts in its place. */
export function subject(version, options) {
  const other = process.env.PERILUNE_TEST_LUA?.replaceAll('{version}', version).split(' ');
  const ours = [process.execPath, pathTo('../bin/lua'), ...(version === '5.4' ? [] : [`--std=${version}`])];
  const command = [...(other ?? ours), ...options];
  return {
    name: 'perilune',
    command,
    lacks: lackedBy(version),
    isOurs: true,
    onNode: /node(\.exe)?$/.test(command[0]),
  };
}

function npmPeer(name, lacks, folder) {
  try {
    const entry = createRequire(folder ? join(resolve(folder), 'index.js') : import.meta.url).resolve(name);
    return { name, command: [process.execPath, pathTo(`peers/${name}.cjs`), entry], lacks, onNode: true };
  } catch {
    return undefined;
  }
}

/** The other implementations that are present. Those from npm are looked up from `folder`, if given. */
export function peers(folder) {
  const cModules = ['lxp', 'luasql'];
  const found = {
    luajit: isInstalled('luajit') && {
      name: 'luajit',
      command: ['luajit'],
      lacks: ['5.2', '5.3', ...cModules],
      onNode: false,
    },
    wasmoon: npmPeer('wasmoon', ['lfs', 'lpeg', 'dkjson', ...cModules], folder),
    fengari: npmPeer('fengari', ['lfs', 'lpeg', 'wide integers', ...cModules], folder),
  };
  for (const [name, engine] of Object.entries(found)) {
    if (!engine) console.error(`Leaving out ${name}, which is not installed.`);
  }
  return Object.values(found).filter(Boolean);
}
