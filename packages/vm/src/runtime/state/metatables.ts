import { Event } from '../../values/shape';
import type { Field } from '../../values/shape';
import { LuaTable } from '../../values/table';
import { LuaUserdata } from '../../values/userdata';
import { typeName } from '../../values/value';
import type { LuaValue } from '../../values/value';
import type { EventName } from './events';
import type { Machine } from './machine';

export function getMetatable(vm: Machine, value: LuaValue): LuaTable | undefined {
  if (value instanceof LuaTable) return value.metatable;
  if (typeof value === 'string') return vm.stringMetatable;
  if (typeof value === 'number') return vm.typeMetatables.number;
  return value instanceof LuaUserdata ? value.metatable : vm.typeMetatables[typeName(value)];
}

/** Sets the metatable of a table or userdata, or else of the value's whole type. */
export function setMetatable(vm: Machine, value: LuaValue, metatable: LuaTable | undefined): void {
  if (value instanceof LuaTable || value instanceof LuaUserdata) {
    value.metatable = metatable;
    if (metatable === undefined) return;
    if (value instanceof LuaUserdata && vm.version.collector.finalizesAllUserdata)
      return vm.collector.noteMetatable(value, metatable);
    if ((metatable.shape.events & Event.Collection) === 0) return;
    if (metatable.getField(vm.events.__gc) !== undefined || metatable.getField(vm.events.__mode) !== undefined) {
      vm.collector.noteMetatable(value, metatable);
    }
  } else if (typeof value === 'string') {
    vm.stringMetatable = metatable;
  } else {
    vm.typeMetatables[typeName(value)] = metatable;
  }
}

/** @internal */
export function metamethod(vm: Machine, value: LuaValue, event: Field): LuaValue {
  return getMetatable(vm, value)?.handler(event);
}

/** A field of a value's metatable, read raw. */
export function metafield(vm: Machine, value: LuaValue, name: EventName): LuaValue {
  return metamethod(vm, value, vm.events[name]);
}

/** The name of a value's type in messages: its metatable's `__name`, if it has one. */
export function displayTypeName(vm: Machine, value: LuaValue): string {
  const name = value instanceof LuaTable || value instanceof LuaUserdata ? metafield(vm, value, '__name') : undefined;
  return typeof name === 'string' ? name : typeName(value);
}
