export default [{ entryPoints: ['src/index.ts'], outfile: 'dist/index.js' }];
