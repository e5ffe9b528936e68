/**
 * Read-only tables. Each is an empty table whose protected metatable leads to its contents, so ordinary tables pay
 * nothing for them. Of the raw operations only `rawset` could do harm, and it asks `vm.restrictions.isReadOnly`.
 */
import { native, setFields } from '../runtime/calls/natives';
import { argumentTypeError, libraryError } from '../runtime/errors/faults';
import { READ_ONLY } from '../runtime/errors/messages';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { LuaTable } from '../values/table';
import { advance, END, keyAt, positionOf, valueAt } from '../values/traversal';
import type { LuaValue } from '../values/value';

export class ReadOnlyTables {
  private readonly contents = new WeakMap<object, LuaTable>();
  private metamethods: Record<string, LuaValue> | undefined = undefined;

  constructor(private readonly vm: Machine) {}

  /** An empty read-only table. The host fills `contentsOf` it. */
  create(): LuaTable {
    const { vm } = this;
    const table = vm.newTable();
    const contents = vm.newTable();
    table.metatable = setFields(vm, vm.newTable(), { __index: contents, ...(this.metamethods ??= this.prepare()) });
    this.contents.set(table, contents);
    return table;
  }

  /** Where a table's entries are: in itself, unless it is read-only. */
  contentsOf(table: LuaTable): LuaTable {
    return this.contents.get(table) ?? table;
  }

  refuseChange(object: object): void {
    if (this.contents.has(object)) throw new TypeError(READ_ONLY);
  }

  private prepare(): Record<string, LuaValue> {
    const { vm } = this;
    vm.restrictions.readOnly = this.contents;
    const next = native(vm, (table, key) => this.next(this.check(table), key));
    return {
      __metatable: 'read-only',
      __len: native(vm, (table) => this.check(table).length()),
      __pairs: native(vm, (table) => vm.triple(next, table, undefined)),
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
