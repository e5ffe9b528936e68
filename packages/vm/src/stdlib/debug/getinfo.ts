import type { Proto } from '../../bytecode/proto';
import { checkIndex, optionalString } from '../../runtime/calls/arguments';
import { setFields } from '../../runtime/calls/natives';
import { argumentError } from '../../runtime/errors/faults';
import { currentLine, frameAt, functionOf, nameOfFrame, shortName, sourceOf } from '../../runtime/errors/levels';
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

function sourceFields(vm: Machine, proto: Proto | undefined): Record<string, LuaValue> {
  const source = proto === undefined ? '=[C]' : sourceOf(proto);
  return {
    source,
    short_src: shortName(vm, source),
    linedefined: proto?.lineDefined ?? -1,
    lastlinedefined: proto?.lastLineDefined ?? -1,
    what: proto === undefined ? 'C' : proto.lineDefined === 0 ? 'main' : 'Lua',
  };
}

function activeLines(vm: Machine, proto: Proto): LuaTable {
  vm.spend(proto.lines.length);
  const lines = vm.newTable();
  for (const line of proto.lines.subarray(proto.isVararg && vm.version.debug.varargsHavePrologue ? 1 : 0))
    lines.setInteger(line, true);
  return lines;
}

function fieldsFor(
  vm: Machine,
  option: string,
  subject: LuaFunction,
  thread: LuaThread,
  frame?: VisibleFrame,
): Record<string, LuaValue> | undefined {
  const proto = subject instanceof LuaClosure ? subject.unit.proto : undefined;
  switch (option) {
    case 'S':
      return sourceFields(vm, proto);
    case 'l':
      return { currentline: frame?.kind === FrameKind.Lua ? currentLine(frame) : -1 };
    case 'u': {
      const nups = (subject instanceof LuaClosure ? subject.unit.proto : subject).upvalues.length;
      return { nups, nparams: proto?.parameterCount ?? 0, isvararg: proto?.isVararg ?? true };
    }
    case 'n': {
      const name = frame && nameOfFrame(vm, frame);
      return { name: name?.name, namewhat: name?.kind ?? '' };
    }
    case 'r': {
      const transfer = frame && transferOf(thread, frame);
      const ntransfer = transfer?.values.length ?? 0;
      return { ftransfer: transfer?.first ?? 0, ntransfer };
    }
    case 't':
      return { istailcall: frame?.kind === FrameKind.Lua && frame.isTail };
    case 'L':
      return { activelines: proto && activeLines(vm, proto) };
    case 'f':
      return { func: subject };
    default:
      return undefined;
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
  const info = vm.newTable();
  for (const option of options) {
    vm.spend(1);
    const isKnown = option === 'L' || infoOptions.includes(option);
    const fields = isKnown ? fieldsFor(vm, option, subject, thread, frame) : undefined;
    if (fields === undefined) throw argumentError(shift + 2, 'invalid option');
    setFields(vm, info, fields);
  }
  return info;
}
