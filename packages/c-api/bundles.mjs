import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { withViews } from '../../scripts/views.mjs';

const dist = fileURLToPath(new URL('dist', import.meta.url));

/** The addon's sources go into a bundle as text. */
export const C_SOURCES = { '.c': 'text', '.h': 'text' };

/** The one export is opaque, so its declaration is not worth a compiler. */
function writeDeclarations() {
  const lines = [
    "import type { LuaOptions } from '@perilune/vm';",
    '/** The value for the option `cModules` of `new Lua`. */',
    "export declare const cModules: NonNullable<LuaOptions['cModules']>;",
  ];
  for (const name of ['index.d.ts', 'index.d.mts']) writeFileSync(`${dist}/${name}`, `${lines.join('\n')}\n`);
}

const views = withViews(dist, [{ entry: 'index', requireSuffix: 'js' }]);

export default [
  {
    entryPoints: ['src/index.ts'],
    loader: C_SOURCES,
    ...views,
    plugins: [...views.plugins, { name: 'declarations', setup: (build) => build.onEnd(writeDeclarations) }],
  },
];
