// Node gets views of one bundle. Browsers and other hosts get ES modules that import nothing from Node.
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { withViews } from '../../scripts/views.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const portableEntries = ['index', 'native', 'bytecode'];
const entries = [...portableEntries, 'node'];

export default [
  {
    stdin: {
      contents: entries
        .map((entry) => `export * as ${entry} from './${entry === 'index' ? 'node/index' : entry}';`)
        .join('\n'),
      resolveDir: here('src'),
    },
    ...withViews(
      here('dist'),
      entries.map((entry) => ({ entry, path: entry })),
    ),
  },
  // What `@perilune/vm/5.1` and its like are on Node, which has every version already.
  { stdin: { contents: '' }, outfile: 'dist/present.cjs' },
  {
    entryPoints: [...portableEntries, 'lua51', 'lua52', 'lua55'].map((entry) => `src/${entry}.ts`),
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
