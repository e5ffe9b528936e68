/** Why the command cannot go on. The message is shown after the program's name. */
export class Failure extends Error {}

export const messageOf = (reason: unknown): string => (reason instanceof Error ? reason.message : String(reason));

/** Node's name for a system error, such as `ENOENT`. */
export const codeOf = (reason: unknown): string | undefined => (reason as NodeJS.ErrnoException | undefined)?.code;
