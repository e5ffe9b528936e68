/** What frames and loaded code weigh, both when they are made and when a mark pass finds them. */
import type { Proto } from '../../bytecode/proto';
import { Size } from '../../values/heap';
import { FrameKind } from '../state/frames';
import type { Frame } from '../state/frames';
import type { Machine } from '../state/machine';
import type { LuaThread } from '../state/thread';

/** A stack must shrink by this many slots, and to a half, before it counts again as it grows. */
const LEAST_SHRINKAGE = 512;

export function frameWeight(frame: Frame): number {
  const values =
    frame.kind === FrameKind.Lua ? frame.closure.unit.proto.maxStackSize + frame.varargs.length : frame.args?.length;
  return Size.Frame + (values ?? 0) * Size.Element;
}

/** Counts the frames that a thread has gained on the heap. One that yields at a steady depth allocates nothing. */
export function countFrames(vm: Machine, thread: LuaThread): void {
  const { slots, countedSlots } = thread;
  if (slots <= countedSlots) {
    if (slots * 2 + LEAST_SHRINKAGE < countedSlots) thread.countedSlots = slots;
    return;
  }
  let bytes = 0;
  for (let frame = thread.top, left = slots - countedSlots; frame !== undefined && left > 0; frame = frame.parent) {
    bytes += frameWeight(frame);
    if (frame.kind === FrameKind.Lua) left -= frame.slots;
  }
  thread.countedSlots = slots;
  vm.heap.allocate(bytes);
}

/** A function with all those inside it, but without the name of its chunk. */
export function codeWeight(proto: Proto): number {
  if (proto.weight !== undefined) return proto.weight;
  const { code, constants, locals, protos } = proto;
  let bytes = Size.Prototype + code.length * Size.Instruction + constants.length * Size.Element;
  for (const constant of constants) if (typeof constant === 'string') bytes += constant.length;
  for (const { name } of locals) bytes += Size.Element + name.length;
  for (const nested of protos) bytes += codeWeight(nested);
  return bytes;
}
