import type { Machine } from '../runtime/state/machine';

/** Gives a function that finds a state's own instance of something, and makes it when first asked. */
export function perState<Value, Args extends unknown[]>(
  create: (vm: Machine, ...args: Args) => Value,
): (vm: Machine, ...args: Args) => Value {
  const instances = new WeakMap<Machine, Value>();
  return (vm, ...args) => {
    if (!instances.has(vm)) instances.set(vm, create(vm, ...args));
    return instances.get(vm) as Value;
  };
}
