/**
 * A sampling profiler. About once a millisecond, at a safe point, it brings the frames to the heap and charges the
 * time since the last sample to the stack that it finds. So it sees both tiers alike, and through coroutines.
 *
 * Safe points come by count, not by time. To keep slow library calls from being charged to whatever runs long after
 * them, the count shrinks while the clock moves fast. It is also jittered, lest it fall in step with a loop.
 */
import type { Proto } from '../bytecode/proto';
import { exposeFrames } from '../runtime/calls/tasks';
import { currentLine, globalName, nameOfFrame, sourceOf } from '../runtime/errors/levels';
import { FrameKind, isVisible } from '../runtime/state/frames';
import type { Task, VisibleFrame } from '../runtime/state/frames';
import type { NativeFunction } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { LuaThread } from '../runtime/state/thread';

/** In milliseconds. */
const SAMPLE_INTERVAL = 1;
const LOOK_INTERVAL = 0.02;
const MOST_FUEL = 400;
/** Of a deeper stack, the innermost frames are kept. */
const MOST_FRAMES = 256;

export interface ProfiledFunction {
  /** What a caller has called it. */
  name: string | undefined;
  /** The chunk name, unless the function is native. */
  readonly source: string | undefined;
  /** Where it is defined; 0 for a main chunk. */
  readonly line: number;
}

/** A function as reached by one chain of calls. */
export class CallNode {
  readonly children = new Map<ProfiledFunction, CallNode>();
  /** How many samples ended here, by line. */
  readonly lines = new Map<number, number>();

  /** @param callee nothing at the root */
  constructor(readonly callee: ProfiledFunction | undefined) {}
}

export interface Profile {
  readonly root: CallNode;
  /** In order, each with the milliseconds that it stands for. */
  readonly samples: { readonly node: CallNode; readonly duration: number }[];
}

class Profiler {
  readonly profile: Profile = { root: new CallNode(undefined), samples: [] };
  private readonly functions = new WeakMap<Proto | NativeFunction, ProfiledFunction>();
  private lastLook = performance.now();
  private lastSample = this.lastLook;
  private fuel = 1;

  constructor(private readonly vm: Machine) {}

  look(): Task | undefined {
    const now = performance.now();
    const pace = Math.min(LOOK_INTERVAL / (now - this.lastLook), 2);
    this.fuel = Math.max(1, Math.min(this.fuel * pace, MOST_FUEL));
    this.vm.fuel = Math.min(this.vm.fuel, Math.floor(this.fuel * (0.5 + Math.random())));
    this.lastLook = now;
    return now - this.lastSample < SAMPLE_INTERVAL ? undefined : this.sample(now - this.lastSample);
  }

  private *sample(duration: number): Task {
    yield exposeFrames(this.vm);
    const frames = this.stack();
    let node = this.profile.root;
    for (const frame of frames.toReversed()) {
      const callee = this.functionOf(frame);
      // The host's own way in is of no interest.
      if (node.callee === undefined && callee.source === undefined && callee.name === undefined) continue;
      if (!node.children.has(callee)) node.children.set(callee, new CallNode(callee));
      node = node.children.get(callee) as CallNode;
    }
    const line = frames[0]?.kind === FrameKind.Lua ? currentLine(frames[0]) : -1;
    node.lines.set(line, (node.lines.get(line) ?? 0) + 1);
    this.profile.samples.push({ node, duration });
    this.lastLook = this.lastSample = performance.now();
    return undefined;
  }

  /** From the innermost frame outward, and on through whatever has resumed a coroutine. */
  private stack(): VisibleFrame[] {
    const frames: VisibleFrame[] = [];
    for (let thread: LuaThread | undefined = this.vm.thread; thread !== undefined; thread = thread.resumer) {
      for (let frame = thread.top; frame !== undefined && frames.length < MOST_FRAMES; frame = frame.parent) {
        if (isVisible(frame)) frames.push(frame);
      }
    }
    return frames;
  }

  private functionOf(frame: VisibleFrame): ProfiledFunction {
    const key = frame.kind === FrameKind.Lua ? frame.closure.unit.proto : frame.callee;
    let found = this.functions.get(key);
    if (found === undefined) {
      found =
        'lineDefined' in key
          ? { name: undefined, source: sourceOf(key), line: key.lineDefined }
          : { name: key.intrinsic ?? globalName(this.vm, key), source: undefined, line: 0 };
      this.functions.set(key, found);
    }
    found.name ??= nameOfFrame(this.vm, frame)?.name;
    return found;
  }
}

/** Starts sampling. The profile grows as the state runs. */
export function startProfiler(vm: Machine): Profile {
  const profiler = new Profiler(vm);
  vm.observers.sampler = () => profiler.look();
  vm.fuel = 0;
  return profiler.profile;
}
