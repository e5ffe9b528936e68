/* global document, Option, requestAnimationFrame */
import { bundledModules } from '@perilune/modules';
import { Lua } from '@perilune/vm';
import '@perilune/vm/5.1';
import '@perilune/vm/5.2';
import '@perilune/vm/5.5';
import { listingOf } from './listing.mjs';

const NAME = 'page.lua';
const MOST_SHOWN = 100_000;
const { version, source, run, stop, status, output, listing } = Object.fromEntries(
  Array.from(document.querySelectorAll('[id]'), (element) => [element.id, element]),
);

// A script may write far more often than the page can be drawn.
let written = '';
let isDrawn = true;

function draw() {
  output.textContent = written.slice(-MOST_SHOWN);
  output.scrollTop = output.scrollHeight;
  isDrawn = true;
}

function write(text) {
  written += text;
  if (written.length > MOST_SHOWN * 2) written = written.slice(-MOST_SHOWN);
  if (isDrawn) requestAnimationFrame(draw);
  isDrawn = false;
}

function list() {
  listing.textContent = listingOf(source.value, NAME, version.value);
}

async function start() {
  const controller = new AbortController();
  const lua = new Lua({
    version: version.value,
    nativeModules: bundledModules,
    sandbox: true,
    maxMemory: 256 * 1024 * 1024,
    stdout: write,
    stderr: write,
  });
  lua.globals.set('sleep', (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000)));
  stop.onclick = () => controller.abort();
  [run.disabled, stop.disabled, written, status.value] = [true, false, '', 'Running'];
  draw();
  try {
    // With a signal, the page stays alive however long the script runs.
    await lua.runAsync(source.value, { name: NAME, signal: controller.signal });
    status.value = `Done. Functions compiled: ${lua.metrics.compiledFunctions}`;
  } catch (error) {
    write(`${error.message}\n${error.traceback ?? ''}`);
    status.value = error.kind === 'abort' || error.kind === 'exit' ? 'Stopped' : 'Failed';
  }
  draw();
  [run.disabled, stop.disabled] = [false, true];
}

for (const name of ['5.1', '5.2', '5.3', '5.4', '5.5']) version.add(new Option(`Lua ${name}`, name));
version.value = '5.4';
version.onchange = source.oninput = list;
source.onkeydown = (event) => void (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && run.click());
run.onclick = start;
[run.disabled, status.value] = [false, ''];
list();
