/** Runs Lua for the host, and makes a LuaError of whatever ends it early. */
import { Exit } from '../host/host';
import { display } from '../host/text';
import { native } from '../runtime/calls/natives';
import { exposeFrames, perform } from '../runtime/calls/tasks';
import { executeAsync } from '../runtime/control/host-calls';
import type { Completion } from '../runtime/control/host-calls';
import { Halt } from '../runtime/errors/faults';
import { currentLine, position, shortName, sourceOf } from '../runtime/errors/levels';
import { OUT_OF_MEMORY } from '../runtime/errors/messages';
import { traceback } from '../runtime/errors/traceback';
import { toDisplayString } from '../runtime/operators/tostring';
import { FrameKind } from '../runtime/state/frames';
import type { Frame, LuaFrame, Task } from '../runtime/state/frames';
import type { NativeFunction, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { metafield } from '../runtime/state/metatables';
import type { LuaThread } from '../runtime/state/thread';
import { toText } from '../values/convert';
import { typeName } from '../values/value';
import type { LuaValue } from '../values/value';
import { createError } from './error';
import type { ErrorFacts, LuaError } from './error';
import type { Converter } from './handles';
import type { HostFunctions } from './host-functions';
import type { Surroundings } from './surroundings';
import type { CallOptions } from './types';
import { Stop } from './watch';
import type { Watch } from './watch';

/** Where an error was raised. */
type Origin = Pick<ErrorFacts, 'chunk' | 'line' | 'traceback'>;

/** How many levels up `error` is taken to point, at most. */
const MOST_LEVELS = 50;

/** The frame whose position a message starts with, or else the innermost Lua frame. */
function frameAtFault(top: Frame | undefined, error: LuaValue): LuaFrame | undefined {
  const frames: LuaFrame[] = [];
  for (let frame = top; frame !== undefined && frames.length < MOST_LEVELS; frame = frame.parent) {
    if (frame.kind === FrameKind.Lua && currentLine(frame) > 0) frames.push(frame);
  }
  return frames.find((frame) => typeof error === 'string' && error.startsWith(position(frame))) ?? frames[0];
}

function originOf(vm: Machine, top: Frame | undefined, level: number, error: LuaValue): Origin {
  const frame = frameAtFault(top, error);
  return {
    chunk: frame && display(shortName(vm, sourceOf(frame.closure.unit.proto))),
    line: frame && currentLine(frame),
    traceback: display(traceback(vm, top, level)),
  };
}

function errorOfHalt(halt: Halt): LuaError {
  const { message, data } = halt;
  const trace = halt.traceback && display(halt.traceback);
  const [, chunk, line] = /\n\t(.+?):(\d+): in /.exec(trace ?? '') ?? [];
  const facts: ErrorFacts = { halt, traceback: trace, chunk, line: line === undefined ? undefined : Number(line) };
  if (data instanceof Stop) return createError(message, { ...facts, kind: data.kind, cause: data.reason });
  if (data instanceof Exit) return createError(message, { ...facts, kind: 'exit', status: data.status });
  return createError(display(message), { ...facts, kind: message === OUT_OF_MEMORY ? 'memory' : 'runtime' });
}

/** A message handler that leaves the error as it is, and notes where it was raised. */
class Witness {
  origin: Origin | undefined = undefined;
  readonly handler: NativeFunction;

  constructor(private readonly vm: Machine) {
    this.handler = native(vm, (error) => perform(vm, this.observe(error)));
  }

  private *observe(error: LuaValue): Task {
    yield exposeFrames(this.vm);
    this.origin = originOf(this.vm, this.vm.thread.top, 1, error);
    return error;
  }
}

export class Runner {
  /** The witness of the last synchronous run, while no other has it. */
  private spare: Witness | undefined = undefined;

  constructor(
    private readonly state: Converter,
    private readonly watch: Watch,
    private readonly functions: HostFunctions,
    private readonly surroundings: Surroundings,
  ) {}

  /** Gives the results of the work that `begin` starts. */
  run(begin: () => Outcome, options?: CallOptions): LuaValue[] {
    const witness = this.spare ?? new Witness(this.state.vm);
    this.spare = undefined;
    const results = this.conclude(this.watch.execute(options, begin, witness.handler), options, witness);
    witness.origin = undefined;
    this.spare = witness;
    return results;
  }

  /** Fails as a run would if the JavaScript heap is full. It is for changes that need no run. */
  checkRoom(): void {
    try {
      this.state.vm.collector.checkHost();
    } catch (thrown) {
      throw thrown instanceof Halt ? errorOfHalt(thrown) : this.errorOf(OUT_OF_MEMORY, undefined);
    }
  }

  async runAsync(begin: () => Outcome, options?: CallOptions): Promise<LuaValue[]> {
    const { vm } = this.state;
    const witness = new Witness(vm);
    const completion = await this.watch.duringAsync(options, (adopt, interruption) => {
      const start = (): Outcome => {
        adopt();
        vm.checkpoint();
        return begin();
      };
      return executeAsync(vm, start, witness.handler, interruption);
    });
    return this.conclude(completion, options, witness);
  }

  /** @param coroutine the one that the error has killed, whose frames are still there */
  errorOf(error: LuaValue, options: CallOptions | undefined, coroutine?: LuaThread): LuaError {
    return this.describe(error, options, coroutine ? originOf(this.state.vm, coroutine.top, 0, error) : {});
  }

  private conclude(completion: Completion, options: CallOptions | undefined, witness: Witness): LuaValue[] {
    if (this.state.vm.hostCalls.nested === 0) this.surroundings.flush();
    if (completion.kind === 'results') return completion.values;
    throw completion.kind === 'halt'
      ? errorOfHalt(completion.halt)
      : this.describe(completion.value, options, witness.origin ?? {});
  }

  private describe(error: LuaValue, options: CallOptions | undefined, origin: Origin): LuaError {
    const { state } = this;
    const cause = this.functions.takeCause(error);
    const value = state.toHost(error);
    const message = display(toText(error) ?? this.messageOfObject(error, options));
    const { chunk, line, traceback } = origin;
    const kind = error === OUT_OF_MEMORY ? 'memory' : 'runtime';
    return createError(value, { chunk, line, traceback, kind, message, cause });
  }

  private messageOfObject(error: LuaValue, options: CallOptions | undefined): string {
    const { vm } = this.state;
    if (metafield(vm, error, '__tostring') !== undefined) {
      const completion = this.watch.execute(options, () => toDisplayString(vm, error), undefined);
      if (completion.kind === 'results') return completion.values[0] as string;
    }
    return `(error object is a ${typeName(error)} value)`;
  }
}
