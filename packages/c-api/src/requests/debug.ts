/**
 * The debug interface. A `lua_Debug` names a frame by its level less the height of the stack, which stays right while
 * calls come and go above it. A C hook runs in a frame of its own, which it must not count.
 */
import type { LuaThread, LuaValue, Outcome, Task } from '@perilune/vm/vocabulary';
import { runtime } from '../runtime';
import type { Stack } from '../stack';
import { callStandard } from '../standard-library';
import type { Handlers } from './handler';

/** The frame that a hook is about. */
const HOOKED_FRAME = -(2 ** 31);

export function isInHook({ bridge, callee }: Stack): boolean {
  return callee === bridge.functions.hook;
}

/** A level as C counts it, among the frames of a stack's thread. */
export function realLevel(stack: Stack, level: number): number {
  return isInHook(stack) ? level + 1 : level;
}

function heightOf(thread: LuaThread): number {
  let height = 0;
  for (let frame = thread.top; frame !== undefined; frame = frame.parent) if (runtime.isVisible(frame)) height++;
  return height;
}

function* afterExposing({ vm }: Stack, thread: LuaThread, action: () => Outcome): Task {
  thread.revealYield();
  yield runtime.exposeFrames(vm);
  return action();
}

/** Does something with all of a thread's frames on the heap. */
export function withFrames(stack: Stack, action: (thread: LuaThread) => Outcome, { thread } = stack.thread): Outcome {
  return runtime.perform(
    stack.vm,
    afterExposing(stack, thread, () => action(thread)),
  );
}

/** Calls a function of the debug library about a frame. On the running thread, that function is a level itself. */
function aboutFrame(stack: Stack, name: string, frame: number, ...args: LuaValue[]): Outcome {
  return withFrames(stack, (thread) => {
    const level = frame === HOOKED_FRAME ? 1 : frame + heightOf(thread);
    return callStandard(stack.bridge, name, [thread, thread === stack.vm.thread ? level + 1 : level, ...args]);
  });
}

function* describe(stack: Stack, isOnStack: number, frame: number): Task {
  const { bridge, vm } = stack;
  const given = stack.pop() as string;
  const options = [...given].filter((option) => `${vm.version.debug.infoOptions}L`.includes(option)).join('');
  const info = yield isOnStack
    ? callStandard(bridge, 'debug.getinfo', [stack.pop(), options])
    : aboutFrame(stack, 'debug.getinfo', frame, options);
  return vm.pair(info, options === given);
}

export const debug = {
  findFrame: (stack, level) =>
    withFrames(stack, (thread) => {
      const real = realLevel(stack, level);
      return level < 0 || runtime.frameAt(thread.top, real) === undefined ? undefined : real - heightOf(thread);
    }),

  describe: (stack, isOnStack, frame) => runtime.perform(stack.vm, describe(stack, isOnStack, frame)),
  getLocal: (stack, frame, number) => aboutFrame(stack, 'debug.getlocal', frame, number),
  setLocal: (stack, frame, number) => aboutFrame(stack, 'debug.setlocal', frame, number, stack.at(-1)),

  parameterName(stack, number) {
    const subject = stack.at(-1);
    return subject instanceof runtime.LuaClosure
      ? callStandard(stack.bridge, 'debug.getlocal', [subject, number])
      : undefined;
  },

  // The debug library of 5.1 does not show the upvalues of C functions.
  getUpvalue(stack, index, number) {
    const owner = stack.at(index);
    if (owner instanceof runtime.LuaClosure) return callStandard(stack.bridge, 'debug.getupvalue', [owner, number]);
    const exists = owner instanceof runtime.NativeFunction && number - 1 in owner.upvalues;
    return exists ? stack.vm.pair('', owner.upvalues[number - 1]) : undefined;
  },

  setUpvalue(stack, index, number) {
    const [owner, value] = [stack.at(index), stack.at(-1)];
    if (owner instanceof runtime.LuaClosure)
      return callStandard(stack.bridge, 'debug.setupvalue', [owner, number, value]);
    if (!(owner instanceof runtime.NativeFunction && number - 1 in owner.upvalues)) return undefined;
    owner.upvalues[number - 1] = value;
    return '';
  },

  upvalueIdentity: (stack, index, number) => callStandard(stack.bridge, 'debug.upvalueid', [stack.at(index), number]),

  joinUpvalues(stack, targetNumber, sourceNumber) {
    const [target, source] = stack.take(2);
    return callStandard(stack.bridge, 'debug.upvaluejoin', [target, targetNumber, source, sourceNumber]);
  },

  applyHooks: ({ bridge, vm }) => runtime.perform(vm, bridge.applyHooks()),
} satisfies Handlers;
