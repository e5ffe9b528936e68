/** A way to catch Ctrl-C in a program whose event loop does not turn. A second one before `take` ends the process. */
export interface Trap {
  arm(): void;
  /** Has Ctrl-C end the process, where that can be had back. */
  disarm(): void;
  /** Whether Ctrl-C has been pressed since it was armed or last asked. If so, it is disarmed. */
  take(): boolean;
  /** Says that `take` may not be called for a long time. */
  expectDelay(): void;
}
