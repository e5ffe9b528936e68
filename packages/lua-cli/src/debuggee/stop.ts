/** Answers an editor's questions during one stop. The numbers of frames and variables last as long as that. */
import { basename } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import {
  environmentIn,
  findThreads,
  framesOf,
  localsOf,
  peek,
  statusName,
  upvaluesOf,
  varargsOf,
} from '@perilune/vm/internal';
import type { Evaluator, Level, LuaFrame, LuaThread, LuaValue, Machine } from '@perilune/vm/internal';
import { toBytes } from '@perilune/vm/node';
import { Failure } from '../failure';
import { Containers, listed } from './containers';
import type { Questions } from './messages';
import { decodeBytes, failureOf, show } from './text';

export interface Program {
  readonly vm: Machine;
  readonly evaluator: Evaluator;
  idOf(thread: LuaThread): number;
  pathOf(frame: LuaFrame): string | undefined;
}

export interface StoppingError {
  readonly text: string;
  readonly isCaught: boolean;
}

type Answers = { [Command in keyof Questions]: (args: Questions[Command]) => object };

export class Stop implements Answers {
  private readonly containers: Containers;
  private readonly levels: Level[] = [];
  private known: LuaThread[] | undefined = undefined;

  constructor(
    private readonly program: Program,
    private readonly error: StoppingError | undefined,
  ) {
    this.containers = new Containers(program.vm);
  }

  threads(): DebugProtocol.ThreadsResponse['body'] {
    const threads = this.allThreads().map((thread) => {
      const name =
        thread === this.program.vm.mainThread ? 'main' : `${show(this.program.vm, thread)} (${statusName(thread)})`;
      return { id: this.program.idOf(thread), name };
    });
    return { threads };
  }

  stackTrace({ threadId, startFrame = 0, levels }: Questions['stackTrace']): DebugProtocol.StackTraceResponse['body'] {
    const { program } = this;
    const isWanted = (thread: LuaThread): boolean => program.idOf(thread) === threadId;
    const thread = isWanted(program.vm.thread) ? program.vm.thread : this.allThreads().find(isWanted);
    if (thread === undefined) throw new Failure(`there is no thread ${threadId}`);
    const all = framesOf(program.vm, thread);
    const stackFrames = all.slice(startFrame, levels ? startFrame + levels : undefined).map((level) => {
      const path = level.frame && program.pathOf(level.frame);
      const place =
        path === undefined
          ? { line: 0, column: 0, presentationHint: 'subtle' as const }
          : { line: level.line, column: 1, source: { name: basename(path), path } };
      return { id: this.levels.push(level), name: decodeBytes(level.name), ...place };
    });
    return { stackFrames, totalFrames: all.length };
  }

  scopes({ frameId }: Questions['scopes']): DebugProtocol.ScopesResponse['body'] {
    const { containers } = this;
    const frame = this.frameOf(frameId);
    const scopes: DebugProtocol.Scope[] = [];
    function add(name: string, items: Parameters<Containers['add']>[0]): void {
      scopes.push({ name, variablesReference: containers.add(items, frame), expensive: name === 'Globals' });
    }
    if (frame !== undefined) {
      add(
        'Locals',
        listed(() => localsOf(frame)),
      );
      if (frame.body.isVararg)
        add(
          'Varargs',
          listed(() => varargsOf(frame)),
        );
      add(
        'Upvalues',
        listed(() => upvaluesOf(frame.closure)),
      );
    }
    add('Globals', containers.itemsOf(environmentIn(this.program.vm, frame)));
    return { scopes };
  }

  variables(args: Questions['variables']): DebugProtocol.VariablesResponse['body'] {
    return { variables: this.containers.page(args) };
  }

  setVariable({
    variablesReference,
    name,
    value,
  }: Questions['setVariable']): DebugProtocol.SetVariableResponse['body'] {
    const { frame } = this.containers.get(variablesReference);
    const assign = this.containers.assigner(variablesReference, name);
    const [result] = this.run(frame, value, false);
    assign(result);
    return this.containers.present(result, frame);
  }

  evaluate({ expression, frameId, context }: Questions['evaluate']): DebugProtocol.EvaluateResponse['body'] {
    const { vm } = this.program;
    const frame = frameId === undefined ? undefined : this.frameOf(frameId);
    const values = context === 'hover' ? peek(vm, frame, expression) : this.run(frame, expression, true);
    if (values === undefined) throw new Failure('only variables and their fields are shown under the pointer');
    if (values.length === 1) {
      const { value, ...rest } = this.containers.present(values[0], frame);
      return { result: value, ...rest };
    }
    const items = values.map((value, place) => ({ name: `[${place + 1}]`, value }));
    const variablesReference = this.containers.add(items.length > 0 ? listed(() => items) : undefined, frame);
    return { result: values.map((value) => show(vm, value)).join(', '), variablesReference };
  }

  exceptionInfo(): DebugProtocol.ExceptionInfoResponse['body'] {
    if (this.error === undefined) throw new Failure('the program has not stopped at an error');
    const { text, isCaught } = this.error;
    return { exceptionId: 'error', description: text, breakMode: isCaught ? 'always' : 'unhandled' };
  }

  private allThreads(): LuaThread[] {
    return (this.known ??= findThreads(this.program.vm));
  }

  private frameOf(id: number): LuaFrame | undefined {
    const level = this.levels[id - 1];
    if (level === undefined) throw new Failure(`there is no frame ${id}`);
    return level.frame;
  }

  private run(frame: LuaFrame | undefined, source: unknown, allowsStatements: boolean): LuaValue[] {
    if (typeof source !== 'string') throw new Failure('the code to evaluate must be a string');
    const completion = this.program.evaluator.evaluate(frame, toBytes(source), allowsStatements);
    if (completion.kind !== 'results') throw new Failure(failureOf(this.program.vm, completion));
    return completion.values;
  }
}
