import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Runs the new bundle once, and keeps the bytecode that V8 made of it. The command works without, but starts later. */
const codeCache = {
  name: 'code-cache',
  setup(build) {
    build.onStart(() => rmSync(here('dist/lua.cache'), { force: true }));
    build.onEnd(({ errors }) => {
      if (errors.length > 0) return;
      const record = `require(${JSON.stringify(here('dist/launcher.js'))}).recordCodeCache()`;
      const args = ['-e', record, 'lua', '-E', '--std=5.4', '--jit=on', here('warm-up.lua')];
      const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 60_000 });
      if (status !== 0) console.warn(`The run that fills lua's code cache failed:\n${stderr}`);
    });
  },
};

export default [
  {
    entryPoints: { lua: 'src/main.ts', launcher: 'src/launcher.ts' },
    outdir: 'dist',
    define: { RELEASE: JSON.stringify(require('./package.json').version) },
    // The ES module build of yargs looks for files beside itself, which a bundle does not have.
    alias: { 'yargs/yargs': require.resolve('yargs/yargs') },
    plugins: [codeCache],
  },
];
