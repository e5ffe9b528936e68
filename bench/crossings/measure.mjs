// Measures one kind of crossing on one engine, in a process of its own, and prints the figures as JSON.
// Usage: node measure.mjs ENGINE KIND [FOLDER OF THE PEERS] [SHARE OF THE USUAL COUNT]
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { kinds } from './kinds.mjs';

const ROUNDS = 20;
/** An engine that has taken this many milliseconds is judged by the rounds that it has done. */
const PATIENCE = 5000;

const [name, kind, folder = '.', share = 1] = process.argv.slice(2);
const { open } = await import(`./${name}.mjs`);
const [total, prepare] = kinds[kind];
const round = prepare(await open(createRequire(resolve(folder, 'index.js'))));
const count = Math.ceil((total * share) / ROUNDS);

let done = 0;
const start = performance.now();
while (done < count * ROUNDS && performance.now() - start < PATIENCE) {
  // Waiting for what is no promise would let JavaScript drop what a plain loop cannot.
  const outcome = round(count);
  const right = outcome instanceof Promise ? await outcome : outcome;
  if (right !== count) throw new Error(`${right} of ${count} answers were right`);
  done += count;
}
const microseconds = ((performance.now() - start) * 1000) / done;
console.log(JSON.stringify({ microseconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
