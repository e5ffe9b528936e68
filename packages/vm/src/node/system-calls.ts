/**
 * The one way from the Node host to the operating system. Going through it gives every call three things: errors
 * as C reports them, waits that can be cut short, and output that stays in order although `print` may be held back.
 */
import { isErrorCode, isRefusal, SystemError } from '../host/system-error';
import { IS_WINDOWS } from './platform';

/** The longest that a wait goes without a checkpoint, in milliseconds. */
const WAIT_SLICE = 20;
const SHORTEST_RETRY = 0.05;

/** The SystemError for an error of Node's file and process functions. Anything else is given back as it is. */
export function toSystemError(thrown: unknown): unknown {
  if (!(thrown instanceof Error)) return thrown;
  if (isRefusal(thrown)) return new SystemError('EACCES');
  const { code, errno, message } = thrown as NodeJS.ErrnoException;
  if (code === undefined || errno === undefined) return thrown;
  // C on Windows has this one code for all that access is denied to.
  if (IS_WINDOWS && code === 'EPERM') return new SystemError('EACCES');
  const number = IS_WINDOWS ? undefined : Math.abs(errno);
  if (isErrorCode(code)) return new SystemError(code, number);
  const words = /^\w+: ([ -+--~]+)/.exec(message)?.[1] ?? code;
  return new SystemError('EIO', number, words[0].toUpperCase() + words.slice(1));
}

export class SystemCalls {
  /** Called whenever a wait is woken by a signal or goes on for long. It may throw to end the wait. */
  checkpoint: () => void = () => {};
  /** The `Date.now()` at which a command that `os.execute` waits for is killed. `checkpoint` is called next. */
  deadline = Infinity;
  /** Called when a write finds that its reader has gone. If it returns, the write fails. */
  onBrokenPipe: () => void = () => {};
  /** Whether a flood of `print`s may be gathered. Whoever sets it must call `settle` often, and before exiting. */
  gathersOutput = false;
  /** How many writes have been posted since `settle`. */
  posts = 0;
  /** Writes the output that is being held back. */
  release: (() => void) | undefined = undefined;
  private idle: Int32Array | undefined = undefined;

  /** Writes any output that is held back, and lets the next lines through at once. */
  settle(): void {
    this.posts = 0;
    this.release?.();
  }

  /** Makes a call, and makes it again if a signal woke it or its descriptor is not ready. Throws a SystemError. */
  run<Result>(action: () => Result): Result {
    this.release?.();
    for (let pause = SHORTEST_RETRY; ; pause = Math.min(pause * 2, WAIT_SLICE)) {
      try {
        return action();
      } catch (thrown) {
        const { code, syscall } = thrown as NodeJS.ErrnoException;
        if (code === 'EPIPE') this.onBrokenPipe();
        const isNotReady = code === 'EAGAIN' && (syscall === 'read' || syscall === 'write');
        if (code !== 'EINTR' && !isNotReady) throw toSystemError(thrown);
        // Another thread takes note of a signal, and needs a moment.
        this.sleep(isNotReady ? pause : WAIT_SLICE);
      }
    }
  }

  /**
   * Waits while the first element of a shared array is `value`. Gives false if the time runs out first.
   * @param meanwhile called now and then
   */
  waitWhile(cell: Int32Array, value: number, milliseconds: number, meanwhile?: () => void): boolean {
    this.release?.();
    const end = performance.now() + milliseconds;
    for (let left = milliseconds; left > 0; left = end - performance.now()) {
      if (Atomics.wait(cell, 0, value, Math.min(left, WAIT_SLICE)) !== 'timed-out') return true;
      this.checkpoint();
      meanwhile?.();
    }
    return false;
  }

  sleep(milliseconds: number): void {
    this.waitWhile((this.idle ??= new Int32Array(new SharedArrayBuffer(4))), 0, milliseconds);
  }
}
