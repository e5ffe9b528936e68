// A library for Node is one CommonJS bundle, and each entry of either module system is a thin view of it. So a process
// has one copy of its classes, however it loads them.
//
// A user's bundler may make an ES module of all this, where a `require` of Node's own modules fails. So the bundle has
// none that a bundler sees: it is a function of `node:module`, which each view gets in the way of its own kind.
import { writeFileSync } from 'node:fs';
import nodeModule from 'node:module';
import { join } from 'node:path';

const CORE = 'core.cjs';

function writeViews(folder, { entry, path, requireSuffix = 'cjs', hasDefault }, core) {
  const names = Object.keys(path === undefined ? core : core[path]).join(', ');
  const member = path === undefined ? '' : `.${path}`;
  const views = {
    [requireSuffix]: [
      `const nodeModule = process.getBuiltinModule?.('node:module') ?? require('node:module');`,
      `module.exports = require('./${CORE}')(nodeModule)${member};`,
    ],
    mjs: [
      `import nodeModule from 'node:module';`,
      `import load from './${CORE}';`,
      ...(hasDefault ? [`export default load(nodeModule)${member};`] : []),
      `export const { ${names} } = load(nodeModule)${member};`,
    ],
    // TypeScript takes the declarations in types/ for CommonJS.
    'd.mts': [`export * from '../types/${entry}.js';`],
  };
  for (const [suffix, lines] of Object.entries(views))
    writeFileSync(join(folder, `${entry}.${suffix}`), `${lines.join('\n')}\n`);
}

/** The esbuild options for such a bundle. A view shows the bundle's export named by its `path`, or else all of it. */
export function withViews(folder, views) {
  function writeAll({ errors }) {
    if (errors.length > 0) return;
    const core = nodeModule.createRequire(import.meta.url)(join(folder, CORE))(nodeModule);
    for (const view of views) writeViews(folder, view, core);
  }
  return {
    outfile: join(folder, CORE),
    banner: { js: 'let core;\nmodule.exports = ({ createRequire }) => (core ??= ((require, module) => {' },
    footer: { js: 'return module.exports;\n})(createRequire(process.execPath), {}));' },
    plugins: [{ name: 'views', setup: (build) => build.onEnd(writeAll) }],
  };
}
