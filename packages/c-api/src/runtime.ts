import type { Runtime } from '@perilune/vm/vocabulary';

/** The VM's own classes and functions. To import them would be to bundle copies. */
export let runtime: Runtime;

export function borrow(lent: Runtime): void {
  runtime ??= lent;
  if (runtime.LuaTable !== lent.LuaTable) throw new Error('C modules cannot serve two copies of @perilune/vm');
}
