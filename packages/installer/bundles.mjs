import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export default [
  {
    entryPoints: { perilune: 'src/main.ts', driver: 'src/driver.lua' },
    outdir: 'dist',
    loader: { '.lua': 'copy' },
    minify: true,
    lineLimit: 200,
    define: { RELEASE: JSON.stringify(require('./package.json').version) },
    // The ES module build of yargs looks for files beside itself, which a bundle does not have.
    alias: { 'yargs/yargs': require.resolve('yargs/yargs') },
    // unzipper asks for this only to read from S3.
    external: ['@aws-sdk/client-s3'],
  },
];
