/* global document */
// With a bundler, import from '@perilune/vm' instead.
import { Lua } from '../../packages/vm/dist/browser/index.mjs';

const MOST_SHOWN = 100_000;
const [source, run, stop, status, output] = ['source', 'run', 'stop', 'status', 'output'].map((id) =>
  document.getElementById(id),
);

function show(text) {
  output.textContent = (output.textContent + text).slice(-MOST_SHOWN);
}

run.onclick = async () => {
  const controller = new AbortController();
  const lua = new Lua({ sandbox: true, maxMemory: 256 * 1024 * 1024, stdout: show, stderr: show });
  lua.globals.set('sleep', (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000)));
  stop.onclick = () => controller.abort();
  [run.disabled, stop.disabled, output.textContent, status.value] = [true, false, '', 'Running'];
  try {
    await lua.runAsync(source.value, { name: 'page.lua', signal: controller.signal });
    status.value = `Done. Functions compiled: ${lua.metrics.compiledFunctions}`;
  } catch (error) {
    show(`${error.message}\n${error.traceback ?? ''}`);
    status.value = 'Stopped';
  }
  [run.disabled, stop.disabled] = [false, true];
};
