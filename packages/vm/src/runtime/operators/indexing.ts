/** Reads, writes and lengths that follow metamethods. */
import type { Field } from '../../values/shape';
import { LuaTable } from '../../values/table';
import type { LuaValue } from '../../values/value';
import { call } from '../calls/calls';
import { operandError, raise, runtimeError } from '../errors/faults';
import { isFunction } from '../state/functions';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { metamethod } from '../state/metatables';

const LONGEST_CHAIN = 2000;
const LONGEST_PEEK = 16;

/** Cuts a finished call's results down to one. */
export function single(vm: Machine, outcome: Outcome): Outcome {
  return outcome !== null || vm.count < 0 ? outcome : vm.first(outcome);
}

/** `object[key]`. The outcome is one value, or an unwinding. */
export function index(vm: Machine, object: LuaValue, key: LuaValue): Outcome {
  if (object instanceof LuaTable) {
    const value = object.get(key);
    if (value !== undefined || object.metatable === undefined) return value;
  }
  return indexMissing(vm, object, key, undefined);
}

/** @internal `object[key]` for a constant key. */
export function indexField(vm: Machine, object: LuaValue, field: Field): Outcome {
  if (object instanceof LuaTable) {
    const value = object.getField(field);
    if (value !== undefined || object.metatable === undefined) return value;
  }
  return indexMissing(vm, object, field.name, field);
}

function indexHandler(metatable: LuaTable | undefined, event: Field): LuaValue {
  if (metatable === undefined) return undefined;
  const slot = metatable.shape.indexSlot;
  return slot >= 0 ? metatable.slot(slot) : metatable.getField(event);
}

/** @internal Goes on with a read that the object itself has no value for. */
export function indexMissing(vm: Machine, object: LuaValue, key: LuaValue, field: Field | undefined): Outcome {
  const event = vm.events.__index;
  const { longestIndexChain } = vm.version.language;
  for (let links = 1; links <= (longestIndexChain ?? LONGEST_CHAIN); links++) {
    const handler = object instanceof LuaTable ? indexHandler(object.metatable, event) : metamethod(vm, object, event);
    if (handler instanceof LuaTable) {
      const value = field === undefined ? handler.get(key) : handler.getField(field);
      // A version with a limit of its own counts the object too.
      if (value !== undefined && links !== longestIndexChain) return value;
    } else if (handler === undefined) {
      return object instanceof LuaTable ? undefined : raise(vm, operandError('index', object));
    } else if (isFunction(handler)) {
      return single(vm, call(vm, handler, object, key));
    }
    object = handler;
  }
  return raise(vm, runtimeError("'__index' chain too long; possible loop"));
}

/** @internal `object[key]` for a constant key, if that takes no call and is no error. Otherwise null. */
export function peekField(vm: Machine, object: LuaValue, field: Field): Outcome {
  if (!(object instanceof LuaTable))
    return typeof object === 'string' && vm.stringMetatable !== undefined
      ? peekThrough(vm, vm.stringMetatable, field, null)
      : null;
  const value = object.getField(field);
  return value !== undefined || object.metatable === undefined
    ? value
    : peekThrough(vm, object.metatable, field, undefined);
}

/**
 * @internal Goes on with `peekField` at a metatable.
 * @param unhandled the outcome if it has no `__index`
 */
export function peekThrough(vm: Machine, metatable: LuaTable, field: Field, unhandled: undefined | null): Outcome {
  for (let links = 0; links < LONGEST_PEEK; links++) {
    const handler = indexHandler(metatable, vm.events.__index);
    if (!(handler instanceof LuaTable))
      return handler === undefined && (links > 0 || unhandled === undefined) ? undefined : null;
    const value = handler.getField(field);
    if (value !== undefined || handler.metatable === undefined) return value;
    metatable = handler.metatable;
  }
  return null;
}

/** Why a value cannot be a key, if it cannot. */
export function keyProblem(key: LuaValue): string | undefined {
  if (key === undefined) return 'table index is nil';
  return typeof key === 'number' && Number.isNaN(key) ? 'table index is NaN' : undefined;
}

/** `object[key] = value`. The outcome is nil, or an unwinding. */
export function setIndex(vm: Machine, object: LuaValue, key: LuaValue, value: LuaValue): Outcome {
  const event = vm.events.__newindex;
  const { longestIndexChain = LONGEST_CHAIN, checksKeysFirst } = vm.version.language;
  for (let links = 0; links < longestIndexChain; links++) {
    let handler: LuaValue;
    if (object instanceof LuaTable) {
      handler = object.metatable?.handler(event);
      if (handler === undefined || object.get(key) !== undefined || (checksKeysFirst && keyProblem(key))) {
        const problem = keyProblem(key);
        return problem === undefined ? void object.set(key, value) : raise(vm, runtimeError(problem));
      }
    } else {
      handler = metamethod(vm, object, event);
      if (handler === undefined) return raise(vm, operandError('index', object));
    }
    if (isFunction(handler)) return vm.isUnwinding(call(vm, handler, object, key, value)) ? null : undefined;
    object = handler;
  }
  return raise(vm, runtimeError("'__newindex' chain too long; possible loop"));
}

/** @internal `object[key] = value` for a constant key. */
export function setField(vm: Machine, object: LuaValue, field: Field, value: LuaValue): Outcome {
  if (object instanceof LuaTable && object.metatable?.handler(vm.events.__newindex) === undefined) {
    return void object.setField(field, value);
  }
  return setIndex(vm, object, field.name, value);
}

/** `#object`. The outcome is one value, or an unwinding. */
export function length(vm: Machine, object: LuaValue): Outcome {
  if (typeof object === 'string') return object.length;
  const handler = metamethod(vm, object, vm.events.__len);
  if (handler !== undefined) {
    if (!vm.version.language.tablesHaveRawLength) return single(vm, call(vm, handler, object, object));
    if (!(object instanceof LuaTable) || vm.restrictions.isReadOnly(object))
      return single(vm, call(vm, handler, object, undefined));
  }
  return object instanceof LuaTable ? object.length() : raise(vm, operandError('get length of', object));
}
