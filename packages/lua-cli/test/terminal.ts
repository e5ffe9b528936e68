// Runs `lua` on a real pseudo-terminal, which Python's `pty` module provides.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { environment, lua, temporaryFolder } from '../../../test/support';

const RELAY = 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))';
const PATIENCE = 20_000;

export class Terminal {
  /** Everything that was drawn, with its escape sequences. */
  raw = '';
  readonly status: Promise<number | null>;
  private seen = 0;
  private readonly child;
  private onOutput = () => {};

  constructor(args: string[] = [], env: NodeJS.ProcessEnv = {}, command = lua()) {
    const history = join(temporaryFolder(), 'history');
    this.child = spawn('python3', ['-c', RELAY, ...command, ...args], {
      env: environment({ TERM: 'xterm', NO_COLOR: '', PERILUNE_HISTORY: history, ...env }),
    });
    this.child.stdout.setEncoding('utf8').on('data', (text: string) => {
      this.raw += text;
      this.onOutput();
    });
    this.status = new Promise((done) => this.child.on('close', done));
  }

  send(keys: string): void {
    this.child.stdin.write(keys);
  }

  /** Waits for a pattern in what has not yet been matched, and gives the plain text before it. */
  expect(pattern: RegExp): Promise<string> {
    return new Promise((done, fail) => {
      const unseen = () => this.raw.replace(/\x1b\[[\d?;]*[A-Za-z]| *\r(?!\n)|\r/g, '').slice(this.seen);
      const timer = setTimeout(() => fail(new Error(`no ${pattern} in ${JSON.stringify(unseen())}`)), PATIENCE);
      this.onOutput = () => {
        const text = unseen();
        const match = pattern.exec(text);
        if (match === null) return;
        this.seen += match.index + match[0].length;
        this.onOutput = () => {};
        clearTimeout(timer);
        done(text.slice(0, match.index));
      };
      this.onOutput();
    });
  }

  /** Types a line at a prompt, and gives what is shown between it and the next prompt. */
  async enter(line: string): Promise<string> {
    this.send(`${line}\r`);
    await this.expect(/\n/);
    return (await this.expect(/^>>? $/m)).trimEnd();
  }

  stop(): void {
    this.child.kill();
  }
}
