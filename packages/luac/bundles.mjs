import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export default [
  {
    entryPoints: ['src/main.ts'],
    outfile: 'dist/luac.js',
    define: { RELEASE: JSON.stringify(require('./package.json').version) },
    // The ES module build of yargs looks for files beside itself, which a bundle does not have.
    alias: { 'yargs/yargs': require.resolve('yargs/yargs') },
  },
];
