/**
 * Read-only tables. Each is an empty table whose protected metatable leads to its contents, so ordinary tables pay
 * nothing for them. What is raw asks `vm.restrictions`: `rawset`, and in 5.1 and 5.2 the table library and more.
 */
import { checkIndex } from '../runtime/calls/arguments';
import { native, setFields } from '../runtime/calls/natives';
import { argumentTypeError, libraryError } from '../runtime/errors/faults';
import { READ_ONLY } from '../runtime/errors/messages';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { LuaTable } from '../values/table';
import { advance, END, keyAt, positionOf, valueAt } from '../values/traversal';
import type { LuaValue } from '../values/value';

export class ReadOnlyTables {
  private metamethods: Record<string, LuaValue> | undefined = undefined;

  constructor(private readonly vm: Machine) {}

  /** An empty read-only table. The host fills `contentsOf` it. */
  create(): LuaTable {
    const { vm } = this;
    const table = vm.newTable();
    const contents = vm.newTable();
    table.metatable = setFields(vm, vm.newTable(), { __index: contents, ...(this.metamethods ??= this.prepare()) });
    (vm.restrictions.readOnly ??= new WeakMap()).set(table, contents);
    return table;
  }

  /** Where a table's entries are: in itself, unless it is read-only. */
  contentsOf(table: LuaTable): LuaTable {
    return this.vm.restrictions.readOnly?.get(table) ?? table;
  }

  refuseChange(object: object): void {
    if (this.vm.restrictions.readOnly?.has(object)) throw new TypeError(READ_ONLY);
  }

  private prepare(): Record<string, LuaValue> {
    const { vm } = this;
    const step = native(vm, (table, previous) => {
      const key = checkIndex(previous, 2) + 1;
      const value = this.check(table).getInteger(key);
      return value === undefined ? undefined : vm.pair(key, value);
    });
    const next = native(vm, (table, key) => this.next(this.check(table), key));
    return {
      __metatable: 'read-only',
      __len: native(vm, (table) => this.check(table).length()),
      __pairs: native(vm, (table) => vm.triple(next, table, undefined)),
      __ipairs: native(vm, (table) => vm.triple(step, table, 0)),
      __newindex: native(vm, () => {
        throw libraryError(READ_ONLY);
      }),
    };
  }

  private check(table: LuaValue): LuaTable {
    if (!(table instanceof LuaTable)) throw argumentTypeError(1, 'table');
    return this.contentsOf(table);
  }

  private next(contents: LuaTable, key: LuaValue): Outcome {
    const previous = positionOf(contents, key);
    if (previous === END) throw libraryError("invalid key to 'next'");
    const position = advance(contents, previous);
    return position === END ? undefined : this.vm.pair(keyAt(contents, position), valueAt(contents, position));
  }
}
