// Starts our commands and the reference ones. Input and output are byte strings: one character for each byte.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { temporaryFolder } from './folders';

export const root = resolve(__dirname, '../..');

/** The default first, and every other after its neighbour on the way to the default. */
export const allVersions = ['5.4', '5.3', '5.2', '5.1', '5.5'] as const;
export type Version = (typeof allVersions)[number];

/** The two versions that have both integers and a reference in Debian. */
export const versions = ['5.4', '5.3'] as const satisfies Version[];

/** A program and its leading arguments. */
export type Command = readonly string[];

/** The options that choose each way of executing bytecode. */
export const modes = {
  interpreter: ['--jit=off'],
  default: ['--jit=on'],
  compiled: ['--jit=always'],
  stress: ['--jit-stress'],
  portable: ['--jit-portable'],
} as const;
export type Mode = keyof typeof modes;

export interface RunOptions {
  cwd?: string;
  /** Added to an environment from which all of Lua's own variables are removed. */
  env?: NodeJS.ProcessEnv;
  input?: string;
  /** Milliseconds until the process is killed. One minute by default. */
  timeout?: number;
}

export interface Outcome {
  stdout: string;
  stderr: string;
  status: number | null;
  signal: NodeJS.Signals | null;
}

/**
 * Our `lua`. PERILUNE_TEST_LUA names a command to test in its place: words split at spaces, run without our
 * options, with `{version}` filled in, as in `lua{version}`.
 */
export function lua(version: Version = '5.4', mode?: Mode): Command {
  const other = process.env.PERILUNE_TEST_LUA;
  if (other) return other.replaceAll('{version}', version).split(' ');
  return [process.execPath, join(root, 'bin/lua'), ...versionOptions(version), ...(mode ? modes[mode] : [])];
}

/** Our `luac`. */
export function luac(version: Version = '5.4'): Command {
  return [process.execPath, join(root, 'bin/luac'), ...versionOptions(version)];
}

function versionOptions(version: Version): string[] {
  return version === '5.4' ? [] : [`--std=${version}`];
}

export function isInstalled(program: string): boolean {
  const file = process.platform === 'win32' ? `${program}.exe` : program;
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, file)));
}

let cacheFolder: string | undefined;

/**
 * The environment of a child: ours without Lua's variables, without the certificates that slow Node's start, and with
 * a cache folder that is not the user's.
 */
export function environment(extra: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^(LUA_|PERILUNE_|GITHUB_WORKSPACE$|NODE_EXTRA_CA_CERTS$)/.test(name),
  );
  return { ...Object.fromEntries(kept), PERILUNE_CACHE: (cacheFolder ??= temporaryFolder()), ...extra };
}

function spawnOptions({ cwd, env, timeout = 60_000 }: RunOptions) {
  return { cwd, env: environment(env), timeout, killSignal: 'SIGKILL' as const };
}

export function runSync(command: Command, args: readonly string[] = [], options: RunOptions = {}): Outcome {
  const { stdout, stderr, status, signal, error } = spawnSync(command[0], [...command.slice(1), ...args], {
    ...spawnOptions(options),
    input: Buffer.from(options.input ?? '', 'latin1'),
    encoding: 'latin1',
    maxBuffer: 1 << 28,
  });
  if (error && status === null && signal === null) throw error;
  return { stdout, stderr, status, signal };
}

export function run(command: Command, args: readonly string[] = [], options: RunOptions = {}): Promise<Outcome> {
  return new Promise((done, fail) => {
    const child = spawn(command[0], [...command.slice(1), ...args], spawnOptions(options));
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].setEncoding('latin1').on('data', (text: string) => (output[stream] += text));
    }
    // A child may well exit without reading its input.
    child.stdin.on('error', () => {}).end(options.input ?? '', 'latin1');
    child.on('error', fail).on('close', (status, signal) => done({ ...output, status, signal }));
  });
}
