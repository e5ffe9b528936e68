/** Source that does not compile. The message is the reference's, as a byte string. */
export class CompileError extends Error {
  override readonly name = 'CompileError';

  constructor(
    message: string,
    /** Where the compiler stopped. A few messages, such as those about size, do not say it. */
    readonly line: number,
  ) {
    super(message);
  }
}
