// Bundles every package that has a `bundles.mjs`: a list of esbuild options, with paths relative to the package.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const packages = fileURLToPath(new URL('../packages', import.meta.url));
const defaults = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  logLevel: 'warning',
  loader: { '.lua': 'text' },
};

async function bundlePackage(folder) {
  const list = join(folder, 'bundles.mjs');
  if (!existsSync(list)) return;
  const { default: bundles } = await import(pathToFileURL(list).href);
  await Promise.all(bundles.map((options) => build({ ...defaults, absWorkingDir: folder, ...options })));
}

await Promise.all(readdirSync(packages).map((name) => bundlePackage(join(packages, name))));
