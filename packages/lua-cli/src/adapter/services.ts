/** What the adapter, which is a bundle of its own, is lent by the one that has the VM. */
export interface Services {
  /** The program and the arguments that start `lua`. */
  readonly command: readonly string[];
  readonly versions: readonly string[];
  /** The lines of a file at which a program can stop, or its syntax error. */
  linesOf(source: Buffer, version: string | undefined): readonly number[] | string;
}
