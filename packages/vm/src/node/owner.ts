/** What may be done only by a program that has the process to itself, as the `lua` command does and a library never. */
export interface ProcessOwner {
  /** Told before a call that no signal can wake, and that may never end. */
  beforeBlocking(): void;
  /** Whether children are to ignore SIGHUP. */
  readonly ignoresHangUp: boolean;
}

export let owner: ProcessOwner | undefined;

/** Also has children get the descriptors that the process was started with, and takes all of the heap for Lua's. */
export function ownProcess(program: ProcessOwner): void {
  owner = program;
}
