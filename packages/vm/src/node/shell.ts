/** Runs a shell command to its end. */
import type { SpawnOptions } from 'node:child_process';
import type { ExitStatus } from '../host/host';
import { builtin } from './builtins';
import { fromBytes, toBytes } from './bytes';
import type { SystemCalls } from './system-calls';

/** The descriptors that a child gets as its standard streams. */
export type StandardDescriptors = [number, number, number];

export interface Launch {
  readonly file: string;
  readonly args: string[];
  readonly options: SpawnOptions;
}

/** Node passes arguments as UTF-8, so a command with other bytes has the shell rebuild it. */
function asText(command: string): string {
  const text = fromBytes(command);
  if (toBytes(text) === command) return text;
  const escaped = command.replace(/[^\w ]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return `eval "$(printf '${escaped}')"`;
}

export function shellLaunch(command: string, stdio: StandardDescriptors): Launch {
  if (process.platform === 'win32') return { file: fromBytes(command), args: [], options: { shell: true, stdio } };
  return { file: '/bin/sh', args: ['-c', asText(command)], options: { argv0: 'sh', stdio } };
}

export function runShell(calls: SystemCalls, command: string, stdio: StandardDescriptors = [0, 1, 2]): ExitStatus {
  const { file, args, options } = shellLaunch(command, stdio);
  const timeout = calls.deadline === Infinity ? undefined : Math.max(Math.ceil(calls.deadline - Date.now()), 0) + 1;
  const { status, signal } = calls.run(() => {
    const result = builtin('child_process').spawnSync(file, args, { ...options, timeout, killSignal: 'SIGKILL' });
    if (result.error !== undefined && result.signal === null) throw result.error;
    return result;
  });
  calls.checkpoint();
  if (signal === null) return { kind: 'exit', code: status ?? 0 };
  return { kind: 'signal', code: builtin('os').constants.signals[signal] };
}
