/** The entries of the bundle. */
import { addAllVersions } from '@perilune/vm/internal';
import { commandArguments, toBytes } from '@perilune/vm/node';
import { Command } from './command';
import { Rehearsal } from './rehearsal';
import { followLauncher } from './tool-launcher';

addAllVersions();

/**
 * Runs the `lua` command, and ends the process.
 * @param afterLargeProgram called at the end of a run that has compiled much Lua
 */
export function main(afterLargeProgram?: () => void): void {
  new Command(followLauncher(commandArguments())).start(afterLargeProgram);
}

/** Runs a script for the sake of the code that V8 compiles on the way. Gives whether it succeeded. */
export function rehearse(script: string): boolean {
  const rehearsal = new Rehearsal();
  new Command(['-E', '--std=5.4', '--jit=on', '-e', 'print(1)', toBytes(script)], rehearsal).start();
  return rehearsal.status === 0;
}
