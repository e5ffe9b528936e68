/**
 * Inline caches for constant keys. The tables behind a receiver (its metatable, and the classes along its `__index`
 * chain) are known objects when code is compiled, so the JIT looks the key up then, and the code only confirms that
 * each step still holds.
 */
import { CONSTANT } from '../../code/instruction';
import type { Met } from '../../code/sites';
import { isFunction } from '../../runtime/state/functions';
import type { HashPart } from '../../values/hash-part';
import type { Shape } from '../../values/shape';
import { INLINE_SLOTS, LuaTable } from '../../values/table';
import type { LuaValue } from '../../values/value';
import type { Emitter, Operand } from '../emitter';

const LONGEST_CHAIN = 6;

/** One way in which a read can go. */
export interface Path {
  readonly conditions: string[];
  /** Where the value is, which must not be nil there. Absent if the result is nil. */
  readonly place: string | undefined;
  /** Whether the place may hold a FloatCell. */
  readonly hasCells: boolean;
  /** Whether the value must be a function, which stands in for a check of the holder's shape. */
  readonly isMethod: boolean;
}

export function slotPlace(table: string, slot: number): string {
  return slot < INLINE_SLOTS ? `${table}.s${slot}` : `${table}.extra[${slot - INLINE_SLOTS}]`;
}

/** The shape that tables of this shape are heading for. */
export function latest(shape: Shape): Shape {
  return shape.twin ?? shape;
}

/** A condition that a value has a shape. A table that has yet to move to a twin does so here. */
export function hasShape(e: Emitter, operand: Operand, shape: Shape): string {
  const isSame = e.has(operand, `shape===${e.refer(shape)}`);
  if (!shape.hasCells) return isSame;
  return `(${isSame}||${e.has(operand, `shape===${e.refer(shape.base)}`)}&&(${e.value(operand)}.shape=${e.refer(shape)},true))`;
}

/** A condition that a table has no metamethod for an event. */
export function lacksHandler(e: Emitter, table: string, event: string): string {
  const field = e.vm.heap.field(event);
  const metatable = e.variable('m');
  const hasNoSlot = `(${metatable}.shape.events&${field.event})===0`;
  return `((${metatable}=${table}.metatable)===undefined||${hasNoSlot}||${metatable}.getField(${e.refer(field)})===undefined)`;
}

/** Where a dictionary has a key, if it does. A part that has been replaced is empty, so the place then reads nil. */
export function entryPlace(e: Emitter, hash: HashPart, key: string): string | undefined {
  const entry = hash.findOther(key);
  return entry < 0 ? undefined : `${e.refer(hash.values)}[${entry}]`;
}

/** A condition that a dictionary's part, still in use, has no value for a key. */
export function lacksEntry(e: Emitter, hash: HashPart, key: string): string {
  const place = entryPlace(e, hash, key);
  return place === undefined ? `${e.refer(hash.keys)}.length===${hash.keys.length}` : `${place}===undefined`;
}

/** The conditions under which a known table still has no value for a key. */
function absence(e: Emitter, table: LuaTable, key: string): string[] {
  const name = e.refer(table);
  if (table.isDictionary())
    return [`${name}.hash===${e.refer(table.hash)}`, lacksEntry(e, table.hash as HashPart, key)];
  const slot = table.shape.slotOf(key);
  const sameShape = hasShape(e, e.operand(CONSTANT, table), latest(table.shape));
  return slot < 0 ? [sameShape] : [sameShape, `${slotPlace(name, slot)}===undefined`];
}

/** Where a known table has a key. A slot keeps its number as the table grows, and is nil once it is a dictionary. */
function knownPlace(e: Emitter, table: LuaTable, key: string): string {
  if (table.isDictionary()) return entryPlace(e, table.hash as HashPart, key) as string;
  return slotPlace(e.refer(table), table.shape.slotOf(key));
}

/** The path of a read from a known table, after some conditions. */
export function pathFrom(e: Emitter, table: LuaTable, key: string, conditions: string[], links = 0): Path | undefined {
  const value = table.getString(key);
  const name = e.refer(table);
  if (value === undefined) {
    const missing = [...conditions, ...absence(e, table, key)];
    return pathThrough(e, `${name}.metatable`, table.metatable, key, missing, links + 1);
  }
  const place = knownPlace(e, table, key);
  if (table.isDictionary()) return { conditions, place, hasCells: false, isMethod: false };
  if (isFunction(value)) return { conditions, place, hasCells: false, isMethod: true };
  const shape = latest(table.shape);
  return {
    conditions: [...conditions, hasShape(e, e.operand(CONSTANT, table), shape)],
    place,
    hasCells: shape.hasCells,
    isMethod: false,
  };
}

/**
 * The path of a read that has missed, and goes on to a metatable. Nothing if it takes a call.
 * @param holder an expression for the metatable, which must be `metatable`
 */
export function pathThrough(
  e: Emitter,
  holder: string,
  metatable: LuaTable | undefined,
  key: string,
  before: string[],
  links = 0,
): Path | undefined {
  const conditions = [...before, `${holder}===${e.literal(metatable)}`];
  const handler: LuaValue = metatable?.getString('__index');
  if (metatable === undefined || handler === undefined) {
    if (metatable !== undefined) conditions.push(...absence(e, metatable, '__index'));
    return { conditions, place: undefined, hasCells: false, isMethod: false };
  }
  if (!(handler instanceof LuaTable) || links >= LONGEST_CHAIN) return undefined;
  conditions.push(`${knownPlace(e, metatable, '__index')}===${e.refer(handler)}`);
  return pathFrom(e, handler, key, conditions, links);
}

/** Like `pathThrough`, for any metatable that has the shape of this one, and the same table for `__index`. */
export function pathThroughLookalike(
  e: Emitter,
  holder: string,
  sample: LuaTable | undefined,
  key: string,
  before: string[],
): Path | undefined {
  const handler = sample?.getString('__index');
  if (sample === undefined || sample.isDictionary() || !(handler instanceof LuaTable)) return undefined;
  const metatable = e.temporary();
  return pathFrom(e, handler, key, [
    ...before,
    `(${metatable}=${holder})!==undefined&&${metatable}.shape===${e.refer(sample.shape)}`,
    `${slotPlace(metatable, sample.shape.indexSlot)}===${e.refer(handler)}`,
  ]);
}

/**
 * A direct call to a metamethod where feedback has met only one metatable, which V8 can inline.
 * @param holder the operand that the metamethod comes from
 * @param otherwise the general expression, for when that no longer holds
 * @param precondition what else must hold, once the holder is known to have the metatable
 */
export function viaHandler(
  e: Emitter,
  holder: Operand,
  metatable: Met,
  event: string,
  args: readonly string[],
  otherwise: string,
  precondition?: string,
): string {
  if (!e.speculates || e.job.isPortable || e.job.hook !== undefined) return otherwise;
  if (!(metatable instanceof LuaTable) || !isFunction(metatable.getString(event))) return otherwise;
  const handler = e.temporary();
  const conditions = [
    e.has(holder, `metatable===${e.refer(metatable)}`),
    ...(precondition === undefined ? [] : [precondition]),
    `(${handler}=${knownPlace(e, metatable, event)})!==undefined&&${handler}.code!==undefined`,
  ];
  e.root.callsOut = true;
  const call = `${handler}.code(${args.join()})`;
  const outcome = event === '__call' ? call : `(${handler}=${call})!==null?${handler}:${e.use('first')}(vm)`;
  return `(${conditions.join('&&')}?${outcome}:${otherwise})`;
}
