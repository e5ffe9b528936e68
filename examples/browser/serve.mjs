// Bundles the playground into dist/, and serves it to this machine. The folder can then go on any static host.
// Usage: node examples/browser/serve.mjs [port]
import { fileURLToPath } from 'node:url';
import { context } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));
const bundler = await context({
  absWorkingDir: folder,
  entryPoints: ['page.mjs'],
  outdir: 'dist',
  bundle: true,
  minify: true,
  format: 'esm',
  // Takes the built packages, as any project would, and not the sources that the repository's paths lead to.
  tsconfigRaw: {},
});
await bundler.rebuild();
const { port } = await bundler.serve({
  servedir: folder,
  host: '127.0.0.1',
  port: Number(process.argv[2] ?? 0) || undefined,
});
console.log(`http://127.0.0.1:${port}/`);
