import { fileURLToPath } from 'node:url';
import { withViews } from '../../scripts/views.mjs';

const dist = fileURLToPath(new URL('dist', import.meta.url));

export default [
  { entryPoints: ['src/index.ts'], ...withViews(dist, [{ entry: 'index', requireSuffix: 'js', hasDefault: true }]) },
  {
    entryPoints: ['src/browser.ts'],
    outfile: 'dist/browser.mjs',
    platform: 'browser',
    format: 'esm',
    target: 'es2022',
  },
];
