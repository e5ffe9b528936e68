// Runs the official Lua test suite, unmodified, from a temporary copy of its folder.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const usage = `Usage: npm run official-suite -- [options] FOLDER [FILE ...]

FOLDER holds the suite of Lua 5.5.0, 5.4.8, 5.3.6, 5.2.2 or 5.1. Runs all.lua, or else each FILE alone.

  --std=VERSION   the Lua version (default: that of the suite)
  --jit=MODES     a comma-separated list of off, on, always, stress and portable (default off,on,always)
  --each          also run each file of the suite alone
  --full          run single files with the long and the non-portable tests too
  --headers=DIR   build the suite's C libraries with make and the Lua headers in DIR, for the tests that --full adds
  --timeout=N     seconds allowed for each run (default 600)`;

const options = {
  std: { type: 'string' },
  jit: { type: 'string', default: 'off,on,always' },
  each: { type: 'boolean' },
  full: { type: 'boolean' },
  headers: { type: 'string' },
  timeout: { type: 'string', default: '600' },
  help: { type: 'boolean' },
};

const modeOptions = {
  off: '--jit=off',
  on: '--jit=on',
  always: '--jit=always',
  stress: '--jit-stress',
  portable: '--jit-portable',
};

/** Our `lua`, or the command that PERILUNE_TEST_LUA puts in its place. */
function command(version, mode) {
  const other = process.env.PERILUNE_TEST_LUA;
  if (other) return other.replaceAll('{version}', version).split(' ');
  return [
    process.execPath,
    fileURLToPath(new URL('../bin/lua', import.meta.url)),
    `--std=${version}`,
    modeOptions[mode],
  ];
}

/** The switches by which all.lua leaves out the long and the non-portable tests. */
function userSwitches(version) {
  const more = version === '5.2' ? ['_no32', '_noposix', '_nolonglong', '_noformatA'] : [];
  return ['_port', '_soft', ...more].map((name) => `${name} = true`).join('; ');
}

/**
 * The suite of 5.1 has no switches. These files of it fail on the reference too, so all.lua gets stand-ins for them:
 * main.lua expects a prompt without line editing, and big.lua and math.lua a 32-bit machine.
 */
const standIns51 = { 'main.lua': '', 'big.lua': "coroutine.yield('b'); coroutine.yield('a')", 'math.lua': '' };

/** The arguments that run one file, with what all.lua would have set up for it. */
function argumentsFor(file, version, full) {
  // The README of the 5.1 suite asks for this path, and all.lua of 5.2 sets it.
  const path = version < '5.3' ? "package.path = '?;./?.lua;' .. package.path; " : '';
  if (file === 'all.lua') return ['-e', version === '5.1' ? path : '_U = true', file];
  const setUp = `${path}ARG = arg; Message = print; ${full ? '' : userSwitches(version)}`;
  if (file !== 'big.lua') return ['-e', setUp, file];
  // This file has only long tests, and it yields twice.
  const twice = "local f = coroutine.wrap(assert(loadfile('big.lua'))); assert(f() == 'b'); assert(f() == 'a')";
  return ['-e', `_no32 = true; ${twice}`];
}

/** Runs one file in a fresh copy, and prints the verdict and, after a failure, the end of the output. */
function runFile(folder, file, mode, { std, full, headers, timeout }) {
  const copy = mkdtempSync(join(tmpdir(), 'perilune-suite-'));
  try {
    cpSync(folder, copy, { recursive: true });
    // The tests of `require` write here, and a checkout has no empty folders.
    mkdirSync(join(copy, 'libs/P1'), { recursive: true });
    if (headers !== undefined) execFileSync('make', ['-C', join(copy, 'libs'), `LUA_DIR=${resolve(headers)}`]);
    if (std === '5.1' && file === 'all.lua') {
      for (const [name, text] of Object.entries(standIns51)) writeFileSync(join(copy, name), text);
    }
    const logFile = join(copy, 'output.log');
    const log = openSync(logFile, 'w');
    const [program, ...args] = [...command(std, mode), ...argumentsFor(file, std, full)];
    const start = Date.now();
    // The suite expects a standard input on which it cannot seek.
    const settings = { cwd: copy, stdio: ['pipe', log, log], timeout: timeout * 1000, killSignal: 'SIGKILL' };
    const { status, signal, error } = spawnSync(program, args, settings);
    closeSync(log);

    const output = readFileSync(logFile, 'utf8');
    const passed = status === 0 && (file !== 'all.lua' || output.includes('final OK'));
    const seconds = ((Date.now() - start) / 1000).toFixed(1);
    console.log(`${passed ? 'ok    ' : 'FAILED'} ${file.padEnd(15)} ${modeOptions[mode].padEnd(13)} ${seconds} s`);
    const ending = [...output.trimEnd().split('\n').slice(-25), error?.message ?? `ended with ${signal ?? status}`];
    if (!passed) console.log(ending.map((line) => `    ${line.slice(0, 300)}`).join('\n'));
    return passed;
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

function main() {
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.help) return console.log(usage);
  const [folder, ...named] = positionals;
  if (folder === undefined) throw new Error(`no folder given\n\n${usage}`);
  const absent = ['all.lua', ...named].find((file) => !existsSync(join(folder, file)));
  if (absent) throw new Error(`${folder} has no ${absent}`);
  const modes = values.jit.split(',');
  const unknown = modes.find((mode) => !Object.hasOwn(modeOptions, mode));
  if (unknown !== undefined) throw new Error(`unknown mode '${unknown}'`);
  if (!/^[1-9]\d*$/.test(values.timeout)) throw new Error(`--timeout takes whole seconds, not '${values.timeout}'`);

  const index = readFileSync(join(folder, 'all.lua'), 'latin1');
  // Only the suite of 5.1 does not name its version.
  const version = /version = "Lua (5\.[2-5])"/.exec(index)?.[1] ?? (index.includes('newproxy') ? '5.1' : undefined);
  if (version === undefined) throw new Error(`${folder} is not the suite of a Lua from 5.1 to 5.5`);
  if (values.std && values.std !== version) throw new Error(`${folder} is not the suite of Lua ${values.std}`);

  const members = [...index.matchAll(/(?:dofile|loadfile)\('(\w+\.lua)'/g)]
    .map(([, file]) => file)
    .filter((file) => version !== '5.1' || !Object.hasOwn(standIns51, file));
  const files = new Set([...(named.length > 0 ? named : ['all.lua']), ...(values.each ? members : [])]);
  for (const file of files) {
    for (const mode of modes) if (!runFile(folder, file, mode, { ...values, std: version })) process.exitCode = 1;
  }
}

try {
  main();
} catch (error) {
  console.error(`official-suite: ${error.message}`);
  process.exitCode = 1;
}
