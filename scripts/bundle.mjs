// Bundles every package that has a `bundles.mjs`: a list of esbuild options, with paths relative to the package.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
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

/** Names the VM's sources, for the cache. */
function buildName() {
  const sources = join(packages, 'vm/src');
  const hash = createHash('sha256');
  const files = readdirSync(sources, { recursive: true }).filter((file) => file.endsWith('.ts'));
  for (const file of files.sort()) hash.update(readFileSync(join(sources, file)));
  return hash.digest('hex').slice(0, 16);
}

const VM_BUILD = JSON.stringify(buildName());

async function bundlePackage(folder) {
  const list = join(folder, 'bundles.mjs');
  if (!existsSync(list)) return;
  const { default: bundles } = await import(pathToFileURL(list).href);
  await Promise.all(
    bundles.map((options) =>
      build({ ...defaults, absWorkingDir: folder, ...options, define: { VM_BUILD, ...options.define } }),
    ),
  );
}

await Promise.all(readdirSync(packages).map((name) => bundlePackage(join(packages, name))));
