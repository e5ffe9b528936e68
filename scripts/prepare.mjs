// Builds a checkout after `npm install`, and the temporary clone that npm makes to install from a git URL.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const root = realpathSync('.');
const isTemporaryClone = basename(root).startsWith('git-clone');

function npm(words) {
  const env = { ...process.env, npm_config_global: 'false', npm_config_location: 'project' };
  execSync(`npm ${words} --prefix .`, { env, stdio: ['ignore', 2, 2] });
}

/**
 * For `npm install --global <git URL>`, npm prepares its clone with a second `npm install` that inherits `--global`.
 * That one installs no build tools, and puts a link to the clone, which is about to be deleted, where the first
 * is going to unpack the package.
 */
function repairGlobalInstall() {
  const modules = process.platform === 'win32' ? 'node_modules' : 'lib/node_modules';
  const destination = join(process.env.npm_config_global_prefix, modules, process.env.npm_package_name);
  if (existsSync(destination) && lstatSync(destination).isSymbolicLink() && realpathSync(destination) === root) {
    unlinkSync(destination);
    mkdirSync(destination);
  }
  npm('ci --ignore-scripts --include=dev --no-audit');
}

if (isTemporaryClone && !existsSync('node_modules/esbuild')) repairGlobalInstall();
npm(isTemporaryClone ? 'run bundle' : 'run build');
