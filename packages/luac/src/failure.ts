/** Why the command stops. The message is a byte string, to be shown after the program's name. */
export class Failure extends Error {
  constructor(
    message: string,
    /** The input at fault, if it is a file. */
    readonly file?: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** A failure that is followed by the list of options. */
export class UsageFailure extends Failure {}
