/** Runs a shell command to its end. */
import type { SpawnOptions } from 'node:child_process';
import type { ExitStatus } from '../host/host';
import { builtin } from './builtins';
import { fromBytes, toBytes } from './bytes';
import { inheritedDescriptors } from './inheritance';
import { owner } from './owner';
import { IS_WINDOWS } from './platform';
import type { SystemCalls } from './system-calls';

/** In milliseconds. */
const SIGNAL_DELAY = 300;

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

/** Each descriptor that the child gets, at the number that it gets it as. */
function childDescriptors(standard: StandardDescriptors): (number | 'ignore')[] {
  const inherited = owner === undefined ? [] : inheritedDescriptors();
  const length = Math.max(2, ...inherited) + 1;
  return Array.from({ length }, (_, number) => standard[number] ?? (inherited.includes(number) ? number : 'ignore'));
}

export function shellLaunch(command: string, standard: StandardDescriptors): Launch {
  const stdio = childDescriptors(standard);
  if (IS_WINDOWS) {
    const args = ['/d', '/s', '/c', `"${fromBytes(command)}"`];
    return { file: process.env.ComSpec || 'cmd.exe', args, options: { windowsVerbatimArguments: true, stdio } };
  }
  // Node gives a child the default action for every signal.
  const prelude = owner?.ignoresHangUp ? "trap '' HUP; " : '';
  return { file: '/bin/sh', args: ['-c', prelude + asText(command)], options: { argv0: 'sh', stdio } };
}

export function runShell(calls: SystemCalls, command: string, stdio: StandardDescriptors = [0, 1, 2]): ExitStatus {
  const { file, args, options } = shellLaunch(command, stdio);
  const timeout = calls.deadline === Infinity ? undefined : Math.max(Math.ceil(calls.deadline - Date.now()), 0) + 1;
  owner?.beforeBlocking();
  const { status, signal } = calls.run(() => {
    const result = builtin('child_process').spawnSync(file, args, { ...options, timeout, killSignal: 'SIGKILL' });
    if (result.error !== undefined && result.signal === null) throw result.error;
    return result;
  });
  // A Ctrl-C that ended the child has reached us too, but another thread takes note of it.
  if (signal === 'SIGINT') calls.sleep(SIGNAL_DELAY);
  calls.checkpoint();
  // Node has the status of Windows unsigned, and does not tell the number of a signal that it has no name for.
  if (signal === null) return { kind: 'exit', code: (status ?? 0) | 0 };
  return { kind: 'signal', code: builtin('os').constants.signals[signal] ?? 0 };
}
