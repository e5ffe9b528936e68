/** The debugged program, in a process of its own: whatever it or its children write cannot reach the protocol's stream. */
import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import type { Order, Report } from '../debuggee/messages';
import type { Launch } from './launch';

const IS_WINDOWS = process.platform === 'win32';
/** Milliseconds to wait for the end of the output, which a child that lives on keeps open. */
const LAST_WORDS = 500;

export interface Listener {
  onOutput(text: string, category: 'stdout' | 'stderr'): void;
  onReport(report: Report): void;
  onEnd(status: number): void;
}

export class Run {
  private readonly child: ChildProcess;
  /** Keeps what is sent before the program has connected. */
  private readonly orders = new PassThrough();
  private readonly folder = IS_WINDOWS ? undefined : mkdtempSync(join(tmpdir(), 'lua-'));
  private hasEnded = false;

  constructor(
    command: readonly string[],
    { program, args, cwd, env, std, noDebug }: Launch,
    private readonly listener: Listener,
  ) {
    const options = [
      ...(std === undefined ? [] : [`--std=${std}`]),
      ...(noDebug ? [] : [`--debuggee=${this.listen()}`]),
    ];
    const script = program.startsWith('-') ? `./${program}` : program;
    // In a group of its own, it can be ended together with its children.
    const child = (this.child = spawn(command[0], [...command.slice(1), ...options, script, ...args], {
      cwd,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: !IS_WINDOWS,
    }));
    for (const category of ['stdout', 'stderr'] as const)
      child[category].setEncoding('utf8').on('data', (text: string) => listener.onOutput(text, category));
    child.on('error', (error) => this.fail(error));
    child.on('exit', (code, signal) => {
      const end = (): void => this.end(code ?? 128 + constants.signals[signal as NodeJS.Signals]);
      child.on('close', end);
      setTimeout(end, LAST_WORDS);
    });
  }

  send(order: Order): void {
    this.orders.write(`${JSON.stringify(order)}\n`);
  }

  kill(): void {
    const { pid } = this.child;
    try {
      if (pid !== undefined && !this.hasEnded) process.kill(IS_WINDOWS ? pid : -pid, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
    this.removeFolder();
  }

  /** Gives the address of a socket for one connection. */
  private listen(): string {
    const address = this.folder === undefined ? `\\\\.\\pipe\\lua-${randomUUID()}` : join(this.folder, 'debug');
    const server = createServer((socket) => {
      server.close();
      this.removeFolder();
      this.orders.pipe(socket.on('error', () => {}));
      const lines = createInterface({ input: socket }).on('error', () => {});
      lines.on('line', (line) => this.hear(line));
    });
    server.on('error', (error) => this.fail(error)).listen(address);
    return address;
  }

  private hear(line: string): void {
    let report: Report;
    try {
      report = JSON.parse(line) as Report;
    } catch {
      // The program was killed in the middle of it.
      return;
    }
    // Output that was written earlier may be waiting in the same turn of the event loop.
    setImmediate(() => this.hasEnded || this.listener.onReport(report));
  }

  private fail(error: Error): void {
    this.listener.onOutput(`cannot start the program: ${error.message}\n`, 'stderr');
    this.kill();
    this.end(1);
  }

  private removeFolder(): void {
    if (this.folder !== undefined) rmSync(this.folder, { recursive: true, force: true });
  }

  private end(status: number): void {
    setImmediate(() => {
      if (this.hasEnded) return;
      this.hasEnded = true;
      this.removeFolder();
      this.listener.onEnd(status);
    });
  }
}
