import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Gives the bundle the form that the launcher reads fastest: a script in ASCII. It still runs as a module too. */
function wrap(path) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const code = readFileSync(path, 'utf8').replace(/[^\0-\x7f]/g, escape);
  const start = '(run) => (this === globalThis ? run : run(require, __dirname))';
  writeFileSync(path, `(${start})((function (require, __dirname) {${code}\n}))`);
}

/** Runs the new bundle once, and keeps the bytecode that V8 made of it. The command works without, but starts later. */
const codeCache = {
  name: 'code-cache',
  setup(build) {
    build.onStart(() => rmSync(here('dist/lua.cache'), { force: true }));
    build.onEnd(({ errors }) => {
      if (errors.length > 0) return;
      wrap(here('dist/lua.js'));
      const record = `require(${JSON.stringify(here('dist/launcher.js'))}).recordCodeCache()`;
      const args = ['-e', record, 'lua', '-e', 'print(1)', here('warm-up.lua')];
      const { status, stderr } = spawnSync(process.execPath, args, {
        env: { SystemRoot: process.env.SystemRoot },
        encoding: 'utf8',
        timeout: 60_000,
      });
      if (status !== 0) console.warn(`The run that fills lua's code cache failed:\n${stderr}`);
    });
  },
};

export default [
  {
    entryPoints: { lua: 'src/main.ts', launcher: 'src/launcher.ts' },
    outdir: 'dist',
    // Less text starts sooner.
    minify: true,
    lineLimit: 200,
    define: { RELEASE: JSON.stringify(require('./package.json').version) },
    // The ES module build of yargs looks for files beside itself, which a bundle does not have.
    alias: { 'yargs/yargs': require.resolve('yargs/yargs') },
    plugins: [codeCache],
  },
];
