/** Why the command cannot start. The message is a byte string, to be shown after the program's name. */
export class Failure extends Error {}

/** A failure that is followed by the list of options. */
export class UsageFailure extends Failure {}
