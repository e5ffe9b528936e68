import type { Proto } from '../../bytecode/proto';
import { checkIndex, optionalString } from '../../runtime/calls/arguments';
import { argumentError } from '../../runtime/errors/faults';
import { currentLine, frameAt, functionOf, nameOfFrame, shortNameOf, sourceOf } from '../../runtime/errors/levels';
import { FrameKind, Role } from '../../runtime/state/frames';
import type { VisibleFrame } from '../../runtime/state/frames';
import { isFunction, LuaClosure } from '../../runtime/state/functions';
import type { LuaFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import type { LuaThread, Transfer } from '../../runtime/state/thread';
import { toNumber } from '../../values/convert';
import type { LuaTable } from '../../values/table';
import type { LuaValue } from '../../values/value';
import type { Target } from './target';

/** The values passing into or out of a frame, if it is the one that the running hook is about. */
export function transferOf(thread: LuaThread, target: VisibleFrame): Transfer | undefined {
  let frame = thread.top;
  while (frame !== undefined && (frame.kind !== FrameKind.Task || frame.role !== Role.Hook)) frame = frame.parent;
  return frameAt(frame, 0) === target ? thread.transfer : undefined;
}

function activeLines(vm: Machine, proto: Proto): LuaTable {
  vm.spend(proto.lines.length);
  const lines = vm.newTable();
  for (const line of proto.lines.subarray(proto.isVararg && vm.version.debug.varargsHavePrologue ? 1 : 0))
    lines.setInteger(line, true);
  return lines;
}

/** The table that `getinfo` is filling in. Its keys are constants, so it keeps a shape. */
class Description {
  readonly table: LuaTable;
  private readonly proto: Proto | undefined;

  constructor(
    private readonly vm: Machine,
    private readonly subject: LuaFunction,
    private readonly thread: LuaThread,
    private readonly frame: VisibleFrame | undefined,
  ) {
    this.table = vm.newTable();
    this.proto = subject instanceof LuaClosure ? subject.unit.proto : undefined;
  }

  /** Adds the fields of an option that is known. */
  add(option: string): void {
    const { vm, subject, frame, proto } = this;
    switch (option) {
      case 'S':
        this.put('source', proto === undefined ? '=[C]' : sourceOf(proto));
        this.put('short_src', subject instanceof LuaClosure ? shortNameOf(subject.unit) : '[C]');
        this.put('linedefined', proto?.lineDefined ?? -1);
        this.put('lastlinedefined', proto?.lastLineDefined ?? -1);
        return this.put('what', proto === undefined ? 'C' : proto.lineDefined === 0 ? 'main' : 'Lua');
      case 'l':
        return this.put('currentline', frame?.kind === FrameKind.Lua ? currentLine(frame) : -1);
      case 'u':
        this.put('nups', (subject instanceof LuaClosure ? subject.unit.proto : subject).upvalues.length);
        this.put('nparams', proto?.parameterCount ?? 0);
        return this.put('isvararg', proto?.isVararg ?? true);
      case 'n': {
        const name = frame && nameOfFrame(vm, frame);
        this.put('name', name?.name);
        return this.put('namewhat', name?.kind ?? '');
      }
      case 'r': {
        const transfer = frame && transferOf(this.thread, frame);
        this.put('ftransfer', transfer?.first ?? 0);
        return this.put('ntransfer', transfer?.values.length ?? 0);
      }
      case 't':
        return this.put('istailcall', frame?.kind === FrameKind.Lua && frame.isTail);
      case 'L':
        return this.put('activelines', proto && activeLines(vm, proto));
      case 'f':
        return this.put('func', subject);
    }
  }

  private put(name: string, value: LuaValue): void {
    this.table.setField(this.vm.heap.field(name), value);
  }
}

export function getInfo(vm: Machine, { thread, args, shift }: Target): Outcome {
  const { infoOptions, refusesStackOption } = vm.version.debug;
  const options = optionalString(args[1], shift + 2, infoOptions);
  if (options[0] === '>' && refusesStackOption) throw argumentError(shift + 2, "invalid option '>'");
  const [first] = args;
  if (!isFunction(first) && toNumber(first) === undefined && vm.version.debug.hasOlderChecks)
    throw argumentError(shift + 1, 'function or level expected');
  const frame = isFunction(first) ? undefined : frameAt(thread.top, checkIndex(first, shift + 1));
  const subject = isFunction(first) ? first : frame && functionOf(frame);
  if (subject === undefined) return undefined;
  const description = new Description(vm, subject, thread, frame);
  for (let place = 0; place < options.length; place++) {
    const option = options[place];
    vm.spend(1);
    if (option !== 'L' && !infoOptions.includes(option)) throw argumentError(shift + 2, 'invalid option');
    description.add(option);
  }
  return description.table;
}
