// Other runtimes and releases of npm, which the registry has as packages, and Perilune's own tarballs.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Outcome, RunOptions, root, run, temporaryFolder } from '../support';

/** Without what `npm run` has told this process, which would steer another npm to this project. */
const outsideNpm = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_/.test(name))
    .map((name) => [name, undefined]),
);

/** The way to the registry may need the machine's own certificates, which other tests leave out. */
const { NODE_EXTRA_CA_CERTS } = process.env;

export async function complete(command: Command, cwd: string, env: RunOptions['env'] = {}): Promise<Outcome> {
  const outcome = await run(command, [], {
    cwd,
    env: { ...outsideNpm, NODE_EXTRA_CA_CERTS, ...env },
    timeout: 280_000,
  });
  assert.equal(outcome.status, 0, `${command.join(' ')}\n${outcome.stdout}${outcome.stderr}`);
  return outcome;
}

export const succeed = async (...args: Parameters<typeof complete>) => (await complete(...args)).stdout;

export const npm = (cwd: string, ...args: string[]) => succeed(['npm', ...args, '--prefer-offline', '--no-audit'], cwd);

export const nodeRelease = (release: string) => `node-linux-${process.arch}@${release}`;

/** Installs packages, each given as `name@version`, and gives their folders. PERILUNE_TEST_TOOLS keeps them. */
export function installTools(...packages: string[]): Promise<string[]> {
  const parent = (process.env.PERILUNE_TEST_TOOLS ||= temporaryFolder());
  async function install(spec: string): Promise<string> {
    const prefix = join(parent, spec.replace(/[@/]/g, '_'));
    const folder = join(prefix, 'node_modules', spec.slice(0, spec.lastIndexOf('@')));
    // Forcing lets in a package for another system.
    const options = ['--prefix', prefix, '--force', '--no-save', '--ignore-scripts'];
    if (!existsSync(folder)) await npm(parent, 'install', ...options, spec);
    return folder;
  }
  return Promise.all(packages.map(install));
}

export async function pack(...options: string[]): Promise<{ name: string; tarball: string; files: string[] }[]> {
  const folder = temporaryFolder();
  const args = ['pack', '--json', '--foreground-scripts=false', '--pack-destination', folder, ...options];
  const packed = JSON.parse(await npm(root, ...args));
  return Object.values<{ name: string; filename: string; files: { path: string }[] }>(packed).map(
    ({ name, filename, files }) => ({
      name,
      tarball: join(folder, filename),
      files: files.map(({ path }) => path),
    }),
  );
}
