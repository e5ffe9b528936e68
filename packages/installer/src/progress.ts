/** What is going on, on standard error. A terminal also gets a last line that changes. */

const ERASE_LINE = '\r\x1b[K';
const MILLISECONDS_PER_UPDATE = 100;

/** Much of the text comes from a server, and must not steer a terminal. */
export const printable = (text: string): string => text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, '?');

export class Progress {
  private readonly isLive = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private hasStatus = false;
  private lastUpdate = 0;

  constructor(readonly isVerbose: boolean) {}

  say(line: string): void {
    this.clear();
    process.stderr.write(`${printable(line)}\n`);
  }

  warn(message: string): void {
    this.say(`perilune: warning: ${message}`);
  }

  /** Shows a line until the next one comes. */
  status(line: string): void {
    if (!this.isLive || (this.hasStatus && Date.now() - this.lastUpdate < MILLISECONDS_PER_UPDATE)) return;
    this.hasStatus = true;
    this.lastUpdate = Date.now();
    process.stderr.write(ERASE_LINE + printable(line).slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.hasStatus) process.stderr.write(ERASE_LINE);
    this.hasStatus = false;
  }
}
