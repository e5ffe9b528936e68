/**
 * Runs driver.lua, and serves it. A line of its output that starts with a mark is a request, in JSON, and gets a line
 * of JSON on its input in reply: `{ value }` or `{ problem }`. All other output is the log of LuaRocks and its builds.
 */
import { spawn } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { LuaVersion } from '@perilune/vm/bytecode';
import { untar, unzip } from './archives';
import { withoutCredentials } from './download';
import type { Downloader } from './download';
import { Failure, messageOf } from './failure';
import type { Command } from './launchers';
import { printable } from './progress';
import type { Progress } from './progress';
import { PROVIDED_ROCKS } from './provided';
import type { Wish } from './wishes';

const LINES_OF_LOG = 25;

export interface Job {
  readonly lua: string;
  /** The folder of LuaRocks's modules. */
  readonly luarocks: string;
  readonly version: LuaVersion;
  readonly tree: string;
  readonly scratch: string;
  readonly server: string | undefined;
  /** These get the newest version that fits. */
  readonly named: readonly Wish[];
  /** These are left alone if the tree has a version that fits. */
  readonly recorded: readonly Wish[];
}

export interface Rock {
  readonly name: string;
  readonly version: string;
  readonly isBundled: boolean;
}

export interface Result {
  /** One for each wish that was named, in order. */
  readonly rocks: Rock[];
  /** Those of every rock in the tree. */
  readonly commands: Command[];
}

type Request =
  | { readonly kind: 'job' | 'building' | 'built' | 'finished' }
  | { readonly kind: 'download'; readonly urls: readonly string[]; readonly file: string }
  | { readonly kind: 'unzip' | 'untar'; readonly file: string; readonly folder: string }
  | { readonly kind: 'md5'; readonly file: string }
  | { readonly kind: 'permit'; readonly file: string; readonly isExecutable: boolean }
  | { readonly kind: 'say' | 'warn' | 'failed'; readonly text: string }
  | { readonly kind: 'rock'; readonly rock: Rock }
  | { readonly kind: 'command'; readonly command: Command };

class Conversation {
  private readonly result: Result = { rocks: [], commands: [] };
  private isFinished = false;
  private verdict: string | undefined = undefined;
  /** The last download or unpacking, if it failed. LuaRocks goes on to say only that it has found nothing. */
  private mishap: string | undefined = undefined;
  /** What has been written since the last build began or ended. */
  private log: string[] = [];
  private isBuilding = false;
  private readonly umask = process.umask();

  constructor(
    private readonly job: Job,
    private readonly downloader: Downloader,
    private readonly progress: Progress,
  ) {}

  hear(line: string): void {
    if (line === '') return;
    const text = withoutCredentials(line);
    if (this.progress.isVerbose) this.progress.say(text);
    else this.log = [...this.log.slice(1 - LINES_OF_LOG), text];
  }

  async reply(request: Request): Promise<string> {
    try {
      return JSON.stringify({ value: (await this.serve(request)) ?? true });
    } catch (reason) {
      return JSON.stringify({ problem: messageOf(reason) });
    }
  }

  private async serve(request: Request): Promise<unknown> {
    switch (request.kind) {
      case 'job':
        return { ...this.job, provided: PROVIDED_ROCKS };
      case 'download':
        return this.attempt('', async () => writeFileSync(request.file, await this.downloader.download(request.urls)));
      case 'unzip':
      case 'untar': {
        const unpack = request.kind === 'unzip' ? unzip : untar;
        return this.attempt(`cannot unpack ${basename(request.file)}: `, () => unpack(request.file, request.folder));
      }
      case 'md5':
        return createHash('md5').update(readFileSync(request.file)).digest('hex');
      case 'permit':
        return chmodSync(request.file, (request.isExecutable ? 0o777 : 0o666) & ~this.umask);
      case 'say':
      case 'warn':
        return this.progress[request.kind](request.text);
      case 'building':
      case 'built':
        this.isBuilding = request.kind === 'building';
        return void (this.log = []);
      case 'rock':
        return this.result.rocks.push(request.rock);
      case 'command':
        return this.result.commands.push(request.command);
      case 'failed':
        return (this.verdict = request.text);
      case 'finished':
        return (this.isFinished = true);
    }
  }

  private async attempt(preface: string, action: () => Promise<void> | void): Promise<void> {
    this.mishap = undefined;
    try {
      await action();
    } catch (reason) {
      throw new Failure((this.mishap = preface + messageOf(reason)));
    }
  }

  conclude(): Result {
    if (this.isFinished) return this.result;
    // The log explains a failed build, and an end that the driver did not foresee.
    const log = this.isBuilding || this.verdict === undefined ? this.log : [];
    const cause = this.mishap ?? [this.verdict ?? 'LuaRocks has stopped', ...log].join('\n  ');
    throw new Failure(printable(withoutCredentials(cause)));
  }
}

export async function runLuaRocks(
  job: Job,
  downloader: Downloader,
  progress: Progress,
  signal: AbortSignal,
): Promise<Result> {
  signal.throwIfAborted();
  const mark = randomUUID();
  const conversation = new Conversation(job, downloader, progress);
  // LuaRocks would take the settings of whatever project it finds above its working folder.
  writeFileSync(join(job.scratch, '.luarocks-no-project'), '');
  // LuaRocks itself always runs as 5.4. The variable is for the builds that start `lua`.
  const child = spawn(process.execPath, [job.lua, '--std=5.4', '-E', join(__dirname, 'driver.lua'), mark], {
    cwd: job.scratch,
    env: { ...process.env, PERILUNE_STD: job.version },
  });
  const stop = (): boolean => child.kill();
  signal.addEventListener('abort', stop);
  child.stdin.on('error', () => {});
  createInterface(child.stderr).on('line', (line) => conversation.hear(line));
  createInterface(child.stdout).on('line', async (line) => {
    if (!line.startsWith(mark)) return conversation.hear(line);
    child.stdin.write(`${await conversation.reply(JSON.parse(line.slice(mark.length)) as Request)}\n`);
  });
  await once(child, 'close');
  signal.removeEventListener('abort', stop);
  signal.throwIfAborted();
  return conversation.conclude();
}
