// Plays an editor, over the standard input and output of `lua --dap`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { environment, lua, temporaryFolder } from '../../../../test/support';

type Breakpoints = (number | DebugProtocol.SourceBreakpoint)[];

export interface Setup {
  breakpoints?: Record<string, Breakpoints>;
  filters?: string[];
  [launchArgument: string]: unknown;
}

const editors: Editor[] = [];

export const closeEditors = () => editors.splice(0).forEach(({ adapter }) => adapter.stdin.end());

export class Editor extends DebugClient {
  readonly folder: string;
  readonly adapter;
  readonly ended: Promise<unknown[]>;
  readonly output = { stdout: '', stderr: '', console: '' };
  /** The last stop, and the frames of its thread. */
  stopped!: DebugProtocol.StoppedEvent['body'];
  frames: DebugProtocol.StackFrame[] = [];
  private readonly events: DebugProtocol.Event[] = [];

  /** @param files the text of main.lua, or several files */
  constructor(files: string | Record<string, string>) {
    super('', '', 'lua');
    this.folder = temporaryFolder(typeof files === 'string' ? { 'main.lua': files } : files);
    const [node, ...command] = lua();
    this.adapter = spawn(node, [...command, '--dap'], { env: environment() });
    this.ended = once(this.adapter, 'exit');
    this.connect(this.adapter.stdout, this.adapter.stdin);
    this.on('output', ({ body }) => (this.output[body.category as 'stdout'] += body.output));
    for (const name of ['stopped', 'exited']) this.on(name, (event) => this.emit('news', this.events.push(event)));
    editors.push(this);
  }

  async begin({ breakpoints = {}, filters = [], ...launch }: Setup = {}): Promise<this> {
    await Promise.all([once(this, 'initialized'), this.initializeRequest()]);
    await this.launchRequest({ program: 'main.lua', cwd: this.folder, ...launch } as object);
    for (const [name, list] of Object.entries(breakpoints)) await this.breakAt(list, name);
    await this.setExceptionBreakpointsRequest({ filters });
    await this.configurationDoneRequest();
    return this;
  }

  async breakAt(list: Breakpoints, name = 'main.lua') {
    const breakpoints = list.map((item) => (typeof item === 'number' ? { line: item } : item));
    return (await this.setBreakpointsRequest({ source: { path: join(this.folder, name) }, breakpoints })).body
      .breakpoints;
  }

  /** Waits for the next stop, given as `reason:line`, or for the end, given as `exit:status`. */
  async halt(): Promise<string> {
    while (this.events.length === 0) await once(this, 'news');
    const { event, body } = this.events.shift()!;
    if (event === 'exited') return `exit:${body.exitCode}`;
    this.stopped = body;
    this.frames = await this.stack(body.threadId);
    return `${body.reason}:${this.frames.find(({ source }) => source)?.line}`;
  }

  /** Makes each move in turn, and lists where they end. */
  async moves(...commands: string[]): Promise<string> {
    const halts = [];
    for (const command of commands) {
      await this.send(command, { threadId: this.stopped.threadId });
      halts.push(await this.halt());
    }
    return halts.join(' ');
  }

  async written(pattern: RegExp): Promise<void> {
    while (!pattern.test(this.output.stdout)) await once(this, 'output');
  }

  async stack(threadId: number) {
    return (await this.stackTraceRequest({ threadId })).body.stackFrames;
  }

  async value(expression: string, level = 0, context = 'watch'): Promise<string> {
    return (await this.evaluateRequest({ expression, frameId: this.frames[level].id, context })).body.result;
  }

  async scope(name: string, frameId = this.frames[0].id): Promise<number> {
    const found = (await this.scopesRequest({ frameId })).body.scopes.find((scope) => scope.name === name);
    assert.ok(found, `there is no scope ${name}`);
    return found.variablesReference;
  }

  async items(variablesReference: number, page: Partial<DebugProtocol.VariablesArguments> = {}) {
    return (await this.variablesRequest({ variablesReference, ...page })).body.variables;
  }

  /** As `name=value`, without addresses. */
  async list(reference: number, page = {}): Promise<string> {
    const items = await this.items(reference, page);
    return items.map(({ name, value }) => `${name}=${value.replace(/: 0x\w+/, '')}`).join(' ');
  }
}

/** Starts a program, and expects its first stop. */
export async function stoppedAt(expected: string, files: string | Record<string, string>, setup?: Setup) {
  const editor = await new Editor(files).begin(setup);
  assert.equal(await editor.halt(), expected, editor.output.stderr);
  return editor;
}

export const lines = (...all: string[]) => all.join('\n');
export const at = (...breakpoints: Breakpoints) => ({ breakpoints: { 'main.lua': breakpoints } });
