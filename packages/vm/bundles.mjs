// On Node, every entry of either module system is a thin view of one CommonJS bundle, so a process has one copy of
// the VM's classes however it loads them. Browsers and other hosts get ES modules that import nothing from Node.
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const portableEntries = ['index', 'native', 'bytecode'];
const entries = [...portableEntries, 'node'];

function writeViews(entry, names) {
  const views = {
    cjs: `module.exports = require('./core.cjs').${entry};`,
    mjs: `import core from './core.cjs';\n\nexport const { ${names.join(', ')} } = core.${entry};`,
    // TypeScript takes the declarations in types/ for CommonJS.
    'd.mts': `export * from '../types/${entry}.js';`,
  };
  for (const [suffix, text] of Object.entries(views)) writeFileSync(here(`dist/${entry}.${suffix}`), `${text}\n`);
}

const views = {
  name: 'views',
  setup(build) {
    build.onEnd(({ errors }) => {
      if (errors.length > 0) return;
      const core = require('./dist/core.cjs');
      for (const entry of entries) writeViews(entry, Object.keys(core[entry]));
    });
  },
};

export default [
  {
    stdin: {
      contents: entries
        .map((entry) => `export * as ${entry} from './${entry === 'index' ? 'node/index' : entry}';`)
        .join('\n'),
      resolveDir: here('src'),
    },
    outfile: 'dist/core.cjs',
    plugins: [views],
  },
  {
    entryPoints: portableEntries.map((entry) => `src/${entry}.ts`),
    outdir: 'dist/browser',
    outExtension: { '.js': '.mjs' },
    platform: 'browser',
    format: 'esm',
    target: 'es2022',
    splitting: true,
    plugins: [
      {
        name: 'clean',
        setup: (build) => build.onStart(() => rmSync(here('dist/browser'), { recursive: true, force: true })),
      },
    ],
  },
];
