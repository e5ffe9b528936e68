// Times the programs of breakpoints/ under `lua --dap`, with a breakpoint in the hot loop that is never reached,
// against their plain runs. The time of the adapter's own start is included.
// Usage: node bench/debugger.mjs
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { DebugClient } from '@vscode/debugadapter-testsupport';

const ROUNDS = 5;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const lua = here('../bin/lua');

async function timed(action) {
  const start = performance.now();
  return { output: await action(), time: performance.now() - start };
}

async function debug(program, line) {
  const client = new DebugClient(lua, '--dap', 'lua');
  let output = '';
  client.on('output', ({ body }) => (output += body.output)).on('stopped', () => assert.fail('it has stopped'));
  await client.start();
  await client.launch({ program });
  const { body } = await client.setBreakpointsRequest({ source: { path: program }, breakpoints: [{ line }] });
  assert.equal(body.breakpoints[0].line, line);
  await Promise.all([once(client, 'terminated'), client.configurationDoneRequest()]);
  await client.stop();
  return output;
}

for (const name of readdirSync(here('breakpoints'))) {
  const program = here(`breakpoints/${name}`);
  const line = readFileSync(program, 'utf8').split('-- breakpoint')[0].split('\n').length;
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const plain = await timed(() => execFileSync(lua, [program], { encoding: 'utf8' }));
    const debugged = await timed(() => debug(program, line));
    assert.equal(debugged.output, plain.output);
    rounds.push({ ratio: debugged.time / plain.time, seconds: plain.time / 1000 });
  }
  const { ratio, seconds } = rounds.toSorted((a, b) => a.ratio - b.ratio)[ROUNDS >> 1];
  console.log(
    `${name.padEnd(12)} plain ${seconds.toFixed(2)} s, with a waiting breakpoint ${ratio.toFixed(2)} times that`,
  );
}
