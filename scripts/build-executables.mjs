// Builds `lua` and `luac` as single files that carry this Node with them: npm run executables -- [folder]
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
const { default: sea } = require('@yao-pkg/pkg/lib-es5/sea');
const root = fileURLToPath(new URL('..', import.meta.url));
const folder = resolve(process.argv[2] ?? join(root, 'dist'));
const platform = { darwin: 'macos', win32: 'win' }[process.platform] ?? process.platform;

/** An executable has one script, so these start the bundles without the launcher and its cache file. */
const entries = {
  lua: `require('./packages/lua-cli/dist/lua.js');`,
  luac: `require('./packages/luac/dist/luac.js');`,
};

/** The command takes its `require` as a parameter, which hides from a bundler the files that it loads on need. */
const withParts = {
  name: 'parts',
  setup(bundler) {
    bundler.onLoad({ filter: /lua-cli.dist.lua\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'latin1').replace('function (require, __dirname)', 'function (_, __dirname)'),
    }));
  },
};

/** The addon that C modules need, so that the executable needs no compiler. */
function carriedAddon() {
  if (platform === 'win') return {};
  const { compileAddon } = require('../packages/lua-cli/dist/c-api.js');
  try {
    return { CARRIED_ADDON: JSON.stringify(compileAddon().toString('base64')) };
  } catch (error) {
    console.warn(`lua will have to build its addon when it first loads a C module: ${error.message}`);
    return {};
  }
}

async function buildExecutable(name, scratch) {
  const script = join(scratch, `${name}.js`);
  await build({
    stdin: { contents: entries[name], resolveDir: root },
    outfile: script,
    bundle: true,
    platform: 'node',
    logLevel: 'error',
    plugins: [withParts],
    define: name === 'lua' ? carriedAddon() : {},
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
