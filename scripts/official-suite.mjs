// Runs the official Lua test suite, unmodified, from a temporary copy of its folder.
import { spawnSync } from 'node:child_process';
import { closeSync, cpSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const usage = `Usage: npm run official-suite -- [options] FOLDER [FILE ...]

FOLDER is testes/ from the Lua repository, at tag v5.4.8 or v5.3.6. Runs all.lua, or else each FILE alone.

  --std=5.4|5.3   the Lua version (default: that of the suite)
  --jit=MODES     a comma-separated list of off, on, always, stress and portable (default off,on,always)
  --each          also run each file of the suite alone
  --full          run single files with the long and the non-portable tests too
  --timeout=N     seconds allowed for each run (default 600)`;

const options = {
  std: { type: 'string' },
  jit: { type: 'string', default: 'off,on,always' },
  each: { type: 'boolean' },
  full: { type: 'boolean' },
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

/** The arguments that run one file, with what all.lua would have set up for it. */
function argumentsFor(file, full) {
  if (file === 'all.lua') return ['-e_U=true', file];
  const setUp = `ARG = arg; Message = print; ${full ? '' : '_port = true; _soft = true'}`;
  if (file !== 'big.lua') return ['-e', setUp, file];
  // This file has only long tests, and it yields twice.
  return ['-e', "local f = coroutine.wrap(assert(loadfile('big.lua'))); assert(f() == 'b'); assert(f() == 'a')"];
}

/** Runs one file in a fresh copy, and prints the verdict and, after a failure, the end of the output. */
function runFile(folder, file, mode, { std, full, timeout }) {
  const copy = mkdtempSync(join(tmpdir(), 'perilune-suite-'));
  try {
    cpSync(folder, copy, { recursive: true });
    // The tests of `require` write here, and a checkout has no empty folders.
    mkdirSync(join(copy, 'libs/P1'), { recursive: true });
    const logFile = join(copy, 'output.log');
    const log = openSync(logFile, 'w');
    const [program, ...args] = [...command(std, mode), ...argumentsFor(file, full)];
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
  const version = /version = "Lua (5\.\d)"/.exec(index)?.[1];
  if (values.std && values.std !== version) throw new Error(`${folder} is not the suite of Lua ${values.std}`);
  if (version !== '5.4' && version !== '5.3') throw new Error(`${folder} is not the suite of Lua 5.4 or 5.3`);

  const members = [...index.matchAll(/(?:dofile|loadfile)\('(\w+\.lua)'/g)].map(([, file]) => file);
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
