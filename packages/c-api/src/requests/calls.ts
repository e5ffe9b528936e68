/** Functions, calls, errors and the values that are to be closed. */
import type { LuaValue } from '@perilune/vm/vocabulary';
import { mail } from '../addon';
import { Mail, readAddress } from '../layout';
import { runtime } from '../runtime';
import type { Stack } from '../stack';
import { callStandard } from '../standard-library';
import { Code } from '../versions';
import type { Handlers } from './handler';

/** The status that goes with an error. */
export function statusOfError({ bridge }: Stack, error: LuaValue): number {
  const { handlerError } = bridge.interface;
  if (error === runtime.OUT_OF_MEMORY) return Code.MemoryError;
  if (error === runtime.HANDLER_FAILED) return handlerError;
  const isFinalizers = typeof error === 'string' && error.startsWith('error in __gc metamethod');
  return isFinalizers && handlerError !== Code.FinalizerError ? Code.FinalizerError : Code.RuntimeError;
}

export const calls = {
  newFunction(stack, upvalueCount) {
    const { bridge, vm } = stack;
    const made = bridge.functions.make(readAddress(mail, Mail.Address), stack.take(upvalueCount));
    if (vm.version.language.hasEnvironments && stack.environment !== vm.globals)
      runtime.setEnvironment(vm, made, stack.environment);
    return made;
  },

  toFunction(stack, index, mostAdopted) {
    const callee = stack.at(index);
    return callee instanceof runtime.NativeFunction ? stack.bridge.functions.pointerTo(callee, mostAdopted) : 0;
  },

  callAdopted: (stack, number) =>
    runtime.apply(stack.vm, stack.bridge.functions.adopted[number], stack.take(stack.top)),

  call: (stack, count) => stack.call(count),

  protectedCall(stack, count, handlerIndex) {
    const { vm } = stack;
    const handler = handlerIndex === 0 ? undefined : stack.at(handlerIndex);
    return runtime.protect(vm, stack.call(count), handler);
  },

  errorStatus: (stack) => statusOfError(stack, stack.at(-1)),
  raise: (stack) => runtime.raise(stack.vm, new runtime.Fault(stack.pop())),

  markToClose(stack, index) {
    const { vm } = stack;
    const value = stack.at(index);
    if (!runtime.isTruthy(value)) return undefined;
    if (runtime.getMetatable(vm, value)?.getString('__close') !== undefined) return void stack.mark(index);
    throw runtime.runtimeError(`variable '${vm.version.names.nativeTemporary}' got a non-closable value`);
  },

  closeLast: (stack) => runtime.closeValue(stack.vm, stack.unmark(), undefined),
  closeFile: (stack) => callStandard(stack.bridge, 'io.close', [stack.at(1)]),
} satisfies Handlers;
