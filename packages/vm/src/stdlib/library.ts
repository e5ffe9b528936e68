import { setFields } from '../runtime/calls/natives';
import type { NativeBody, VariadicBody } from '../runtime/calls/natives';
import { NativeFunction } from '../runtime/state/functions';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { LuaTable } from '../values/table';
import type { LuaValue } from '../values/value';

/**
 * Adds fields to a standard library, which is made a global and a loaded module on first use. The base library is
 * `_G`. Each function gets its full name as an intrinsic, by which the JIT knows it.
 */
export function defineLibrary(vm: Machine, name: string, fields: Record<string, LuaValue | NativeBody>): LuaTable {
  const library =
    name === '_G' ? vm.globals : ((vm.loaded.getString(name) as LuaTable | undefined) ?? vm.newDictionary());
  vm.loaded.setString(name, library);
  vm.globals.setString(name, library);
  setFields(vm, library, fields);
  for (const key in fields) {
    const value = library.getString(key);
    if (value instanceof NativeFunction)
      vm.intrinsics.set((value.intrinsic ??= name === '_G' ? key : `${name}.${key}`), value);
  }
  return library;
}

/** A standard library that has been opened. */
export function libraryNamed(vm: Machine, name: string): LuaTable {
  return vm.loaded.getString(name) as LuaTable;
}

/** Takes out of a library what a version lacks. */
export function removeFields(table: LuaTable, ...names: string[]): void {
  for (const name of names) table.setString(name, undefined);
}

/** The work of a function that `native` made, for another that takes its place. */
export function bodyOf(table: LuaTable, name: string): (...args: LuaValue[]) => Outcome {
  return (table.getString(name) as NativeFunction).body as (...args: LuaValue[]) => Outcome;
}

/** The same for one that `variadic` made. */
export function variadicBodyOf(table: LuaTable, name: string): VariadicBody {
  return (table.getString(name) as NativeFunction).body as VariadicBody;
}
