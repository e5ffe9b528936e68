// Builds `lua` and `luac` as single files that carry this Node with them: npm run executables -- [folder]
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const { default: sea } = createRequire(import.meta.url)('@yao-pkg/pkg/lib-es5/sea');
const root = fileURLToPath(new URL('..', import.meta.url));
const folder = resolve(process.argv[2] ?? join(root, 'dist'));
const platform = { darwin: 'macos', win32: 'win' }[process.platform] ?? process.platform;

/** An executable has one script, so these start the bundles without the launcher and its cache file. */
const entries = {
  lua: `require('./packages/lua-cli/dist/lua.js');`,
  luac: `require('./packages/luac/dist/luac.js');`,
};

async function buildExecutable(name, scratch) {
  const script = join(scratch, `${name}.js`);
  await build({
    stdin: { contents: entries[name], resolveDir: root },
    outfile: script,
    bundle: true,
    platform: 'node',
    logLevel: 'error',
    // `import()` does not work from an executable's code cache.
    supported: { 'dynamic-import': false },
  });
  const output = join(folder, platform === 'win' ? `${name}.exe` : name);
  rmSync(output, { force: true });
  const target = { nodeRange: `node${parseInt(process.versions.node)}`, platform, arch: process.arch, output };
  await sea(script, { targets: [target], useLocalNode: true, signature: true, seaConfig: { useCodeCache: true } });
  // pkg does not report a failed injection, which leaves a plain copy of Node.
  const banner = execFileSync(output, ['-v'], { encoding: 'utf8' });
  if (!banner.startsWith('Lua')) throw new Error(`pkg could not put ${name} into ${output}`);
  console.log(output);
}

// pkg runs `npx postject` in a temporary folder. Only inside the project does that find the locked version.
mkdirSync(join(root, 'dist'), { recursive: true });
const scratch = mkdtempSync(join(root, 'dist', 'scratch-'));
process.env.TMPDIR = process.env.TEMP = scratch;
try {
  for (const name of Object.keys(entries)) await buildExecutable(name, scratch);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
