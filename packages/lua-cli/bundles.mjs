import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { C_SOURCES } from '../c-api/bundles.mjs';

const require = createRequire(import.meta.url);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Gives the bundle the form that the launcher reads fastest: a script in ASCII. As a module, it runs the command. */
function wrap(path) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const code = readFileSync(path, 'utf8').replace(/[^\0-\x7f]/g, escape);
  const build = createHash('sha256')
    .update(code)
    .update(readFileSync(here('warm-up.lua')))
    .digest('hex')
    .slice(0, 16);
  const start = '(load) => (this === globalThis ? load : load(require, __dirname).main())';
  const load = `function (require, __dirname) {const module = {};${code}\nreturn module.exports}`;
  writeFileSync(path, `//${build}\n(${start})((${load}))`);
}

/** Runs the new bundle once, and keeps the bytecode that V8 made of it. The command works without, but starts later. */
const codeCache = {
  name: 'code-cache',
  setup(build) {
    build.onEnd(({ errors }) => {
      if (errors.length > 0) return;
      const stale = readdirSync(here('dist')).filter((name) => !name.endsWith('.js'));
      for (const name of stale) rmSync(here(`dist/${name}`));
      wrap(here('dist/lua.js'));
      copyFileSync(here('warm-up.lua'), here('dist/warm-up.lua'));
      const record = `process.exit(require(${JSON.stringify(here('dist/launcher.js'))}).recordCodeCache() ? 0 : 1)`;
      const { status, stderr } = spawnSync(process.execPath, ['-e', record, 'lua'], {
        env: { SystemRoot: process.env.SystemRoot },
        encoding: 'utf8',
        timeout: 60_000,
      });
      if (status !== 0) console.warn(`The run of warm-up.lua that fills lua's code cache failed.\n${stderr}`);
    });
  },
};

export default [
  {
    entryPoints: {
      lua: 'src/main.ts',
      launcher: 'src/launcher.ts',
      'option-table': 'src/option-table.ts',
      'debug-adapter': 'src/debug-adapter.ts',
      'c-api': '../c-api/src/command.ts',
    },
    // What few runs need is a file of its own, which the bundle's `require` loads.
    external: ['./option-table.js', './debug-adapter.js', './c-api.js'],
    loader: { '.lua': 'text', ...C_SOURCES },
    supported: { 'dynamic-import': false },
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
