/** What a stopped program holds. Nothing here runs any of its code. */
import { VarargLocal } from '../bytecode/proto';
import { localName } from '../code/names';
import type { LuaFrame } from '../runtime/state/frames';
import type { LuaClosure } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { metafield } from '../runtime/state/metatables';
import { element, register } from '../stdlib/debug/locals';
import type { Variable } from '../stdlib/debug/locals';
import { numberToString } from '../values/convert';
import type { LuaTable } from '../values/table';
import { advance, END, keyAt, START, valueAt } from '../values/traversal';
import { isNumber, typeName } from '../values/value';
import type { LuaValue } from '../values/value';

export type { Variable };

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '"': '\\"', '\\': '\\\\' };
const LONGEST_KEY = 200;

function quote(text: string, longest: number): string {
  const escape = (byte: string): string => ESCAPES[byte] ?? `\\${`${byte.charCodeAt(0)}`.padStart(3, '0')}`;
  const quoted = `"${text.slice(0, longest).replace(/[\0-\x1f\x7f"\\]/g, escape)}"`;
  return text.length > longest ? `${quoted}... (${text.length} bytes)` : quoted;
}

/** A value in a few words, as a byte string. */
export function describeValue(vm: Machine, value: LuaValue, longest: number): string {
  if (typeof value === 'string') return quote(value, longest);
  if (isNumber(value)) return numberToString(value);
  if (typeof value !== 'object') return `${value ?? 'nil'}`;
  const name = metafield(vm, value, '__name');
  return vm.address(value, `${typeof name === 'string' ? name.slice(0, LONGEST_KEY) : typeName(value)}: `);
}

/** The locals that are in scope and not hidden by another, in the order of their declarations. */
export function localsOf(frame: LuaFrame): Variable[] {
  const { proto } = frame.body;
  const locals = new Map<string, Variable>();
  for (let index = 0; index < proto.maxStackSize; index++) {
    const name = localName(proto, index, frame.at.pc);
    if (name === undefined) break;
    locals.delete(name);
    if (!name.startsWith('(')) locals.set(name, register(frame, name, index));
  }
  return [...locals.values()];
}

export function varargsOf({ varargs, body }: LuaFrame): Variable[] {
  if (body.proto.varargLocal === VarargLocal.Table) return [];
  return varargs.map((_, index) => element(`[${index + 1}]`, varargs, index) as Variable);
}

export function upvaluesOf(closure: LuaClosure): Variable[] {
  const { vm, proto } = closure.unit;
  return proto.upvalues.flatMap(({ name }, index) => {
    const box = closure.upvalue(index);
    const assign = (value: LuaValue): void => {
      vm.engine.forgetConstant(box);
      box.value = value;
    };
    return name === undefined ? [] : [{ name, value: box.value, assign }];
  });
}

/** @param part the sequence from 1 to the table's border, or the other entries */
export function* entriesOf(vm: Machine, table: LuaTable, part: 'indexed' | 'named', skipped = 0): Generator<Variable> {
  const length = Number(table.length());
  function entry(key: LuaValue, value: LuaValue): Variable {
    const isName = typeof key === 'string' && key.length <= LONGEST_KEY && /^[A-Za-z_]\w*$/.test(key);
    const name = isName ? key : `[${describeValue(vm, key, LONGEST_KEY)}]`;
    return { name, value, assign: (assigned) => table.set(key, assigned) };
  }
  if (part === 'indexed') {
    for (let key = skipped + 1; key <= length; key++) yield entry(key, table.get(key));
    return;
  }
  for (let position = advance(table, START); position !== END; position = advance(table, position)) {
    const key = keyAt(table, position);
    const isIndexed = typeof key === 'number' && Number.isInteger(key) && key >= 1 && key <= length;
    if (!isIndexed && skipped-- <= 0) yield entry(key, valueAt(table, position));
  }
}
