/**
 * Reads and writes with a constant string key, and table constructors.
 *
 *     r1.shape === k2 && (t0 = r1.s3) !== undefined
 *     || r1.shape === k4 && r1.metatable === k5 && k5.s0 === k5 && (t0 = k5.s2) !== undefined
 */
import { Flag, Op } from '../../code/instruction';
import type { Instruction } from '../../code/instruction';
import type { FieldSite, Receiver } from '../../code/sites';
import { B_SHIFT, only, Type } from '../../code/types';
import { constructorSite } from '../../runtime/operators/constructors';
import type { HashPart } from '../../values/hash-part';
import { Size } from '../../values/heap';
import type { Shape } from '../../values/shape';
import { freshBorder, INLINE_SLOTS, LuaTable } from '../../values/table';
import type { Emitter, Operand } from '../emitter';
import { ExitKind } from '../exits';
import { ANY, asTable, Form, typed } from '../facts';
import { defineOutcome, dropOutcome, guardUnboxed, wantsUnboxed } from '../unboxing';
import {
  entryPlace,
  hasShape,
  lacksEntry,
  lacksHandler,
  latest,
  pathFrom,
  pathThrough,
  pathThroughLookalike,
  slotPlace,
  viaHandler,
} from './lookup';
import type { Path } from './lookup';

/** Beyond this many conditions, a lookup in the runtime is as fast and far smaller. */
const MOST_CONDITIONS = 56;

/** The receivers that a site has met and that the operand can still be. */
function receiversOf(e: Emitter, { fact }: Operand): readonly Receiver[] | undefined {
  const site = e.at.site as FieldSite | undefined;
  if (!e.speculates || site === undefined || (fact.types & Type.Table) === 0) return undefined;
  if (e.job.isPortable && e.at.flags & Flag.SawStrangers) return undefined;
  const receivers = e.job.isPortable ? site.portableReceivers() : site.receivers;
  const possible = receivers?.filter(({ shape, hash }) => {
    const isRetired = hash !== undefined && hash.keys.length === 0;
    return !isRetired && (fact.shape === undefined || latest(shape) === fact.shape);
  });
  return possible?.length === 0 ? undefined : possible;
}

/** Guards the operand's shape if all receivers have the same, so that later instructions know it too. */
function settleShape(e: Emitter, object: Operand, receivers: readonly Receiver[]): void {
  const shape = latest(receivers[0].shape);
  if (
    object.fact.shape === shape ||
    receivers.some((other) => other.hash !== undefined || latest(other.shape) !== shape)
  )
    return;
  e.guard(`!(${hasShape(e, object, shape)})`);
  e.learn(object, asTable(object.fact, shape, object.fact.assignable));
}

/** The conditions for the operand to be a receiver of one kind, and where that keeps the key, if anywhere. */
function recognise(
  e: Emitter,
  given: Operand,
  { shape, hash }: Receiver,
  key: string,
): [conditions: string[], place: string | undefined] {
  const object = e.current(given);
  if (hash !== undefined) return [[e.has(object, `hash===${e.refer(hash)}`)], entryPlace(e, hash, key)];
  const table = e.value(object);
  const slot = shape.slotOf(key);
  const conditions = object.fact.shape === latest(shape) ? [] : [hasShape(e, object, latest(shape))];
  return [conditions, slot < 0 ? undefined : slotPlace(table, slot)];
}

function receiverPath(e: Emitter, object: Operand, receiver: Receiver, key: string): Path | undefined {
  const [conditions, place] = recognise(e, object, receiver, key);
  if (!receiver.missed) return { conditions, place, hasCells: latest(receiver.shape).hasCells, isMethod: false };
  if (receiver.hash !== undefined) conditions.push(lacksEntry(e, receiver.hash, key));
  else if (place !== undefined) conditions.push(`${place}===undefined`);
  const through = receiver.hasLookalikes ? pathThroughLookalike : pathThrough;
  return through(e, `${e.value(object)}.metatable`, receiver.metatable, key, conditions);
}

function readPaths(e: Emitter, object: Operand, key: string): (Path | undefined)[] {
  const { fact } = object;
  const seen = (e.at.seen >> B_SHIFT) & fact.types;
  if (!e.speculates || !only(seen, e.job.isPortable ? Type.Table : Type.Table | Type.String)) return [undefined];
  const receivers = receiversOf(e, object);
  if (fact.value instanceof LuaTable && (e.at.seen & Type.Nil) === 0) return [pathFrom(e, fact.value, key, [])];
  const paths: (Path | undefined)[] = [];
  if (seen & Type.Table) {
    if (receivers === undefined) return [undefined];
    if (seen === Type.Table && receivers.every(({ metatable }) => !isComputed(metatable)))
      settleShape(e, object, receivers);
    paths.push(...receivers.map((receiver) => receiverPath(e, object, receiver, key)));
  }
  if (seen & Type.String) {
    const { stringMetatable } = e.vm;
    const conditions =
      seen === Type.String ? (e.expect(object, Type.String), []) : [`typeof ${e.value(object)}==="string"`];
    const isIndexable = stringMetatable?.getString('__index') !== undefined;
    paths.push(isIndexable ? pathThrough(e, 'vm.stringMetatable', stringMetatable, key, conditions) : undefined);
  }
  return paths;
}

/** Whether a metatable answers reads with something other than a table. */
function isComputed(metatable: LuaTable | undefined): boolean {
  const handler = metatable?.getString('__index');
  return handler !== undefined && !(handler instanceof LuaTable);
}

/** A condition that something with a metatable is a table with no value of its own for a key. */
function lacksField(e: Emitter, object: Operand, key: string): string {
  const table = `(${e.value(object)})`;
  return `${table}.shape!==undefined&&${table}.getField(${e.refer(e.vm.heap.field(key))})===undefined`;
}

export function emitGetField(e: Emitter): void {
  const { a, seen } = e.at;
  const key = e.at.kc as string;
  const object = e.b;
  const paths = readPaths(e, object, key).filter((path, _, all): path is Path => !all.includes(undefined));
  if (paths.length === 0 || paths.reduce((sum, { conditions }) => sum + conditions.length, 0) > MOST_CONDITIONS) {
    const args = `(vm,${e.value(object)},${e.refer(e.vm.heap.field(key))})`;
    if (e.speculates && (e.at.flags & Flag.SawMetamethod) === 0) {
      const value = e.temporary();
      e.guard(`(${value}=${e.use('peekField')}${args})===null`);
      return wantsUnboxed(e, a, seen) ? e.assign(a, guardUnboxed(e, value, seen)) : e.define(a, ANY, value);
    }
    const general = e.use('indexField') + args;
    const metatable = receiversOf(e, object)?.find((receiver) => isComputed(receiver.metatable))?.metatable;
    return defineOutcome(
      e,
      viaHandler(
        e,
        object,
        metatable,
        '__index',
        [e.value(object), e.literal(key)],
        general,
        lacksField(e, object, key),
      ),
    );
  }
  const unboxes = wantsUnboxed(e, a, seen);
  let value: string;
  if (paths.length === 1 && paths[0].place !== undefined && unboxes) {
    // The guard on the type rules out nil too.
    if (paths[0].conditions.length > 0) e.guard(`!(${paths[0].conditions.join('&&')})`);
    value = e.compute(paths[0].place);
  } else {
    const found = (value = e.temporary());
    const alternatives = paths.map(({ conditions, place, isMethod }) => {
      const load =
        place === undefined
          ? `(${found}=undefined)===undefined`
          : `(${found}=${place})!==undefined${isMethod ? `&&${found}.code!==undefined` : ''}`;
      return [...conditions, load].join('&&');
    });
    e.guard(`!(${alternatives.join('\n||')})`);
  }
  const inCell = paths.some(({ hasCells }) => hasCells) ? `${value} instanceof ${e.use('FloatCell')}` : undefined;
  if (unboxes)
    return e.assign(
      a,
      guardUnboxed(e, value, seen, inCell === undefined ? undefined : { condition: inCell, float: `${value}.value` }),
    );
  const fact = paths.every(({ isMethod }) => isMethod) ? typed(Type.Function) : ANY;
  e.define(a, fact, inCell === undefined ? value : `${inCell}?${e.use('float')}(${value}.value):${value}`);
}

/** Guards that an operand is a table with no `__newindex`, and gives it. */
export function expectAssignable(e: Emitter, object: Operand): string {
  const table = e.expect(object, Type.Table);
  const { fact } = e.current(object);
  if (!fact.assignable) e.guard(`!${lacksHandler(e, table, '__newindex')}`);
  e.learn(object, asTable(fact, fact.shape, true));
  return table;
}

/** A statement that stores a value in a slot. A float that replaces another goes into a cell. */
function storeInPlace(e: Emitter, place: string, value: Operand, usesCell: boolean): string {
  const { form } = value.fact;
  const plain = `${place}=${e.value(value)};`;
  if (!usesCell || (form !== Form.Float && form !== Form.Mixed)) return plain;
  const { low: raw, isFloat } = e.parts(value);
  const cell = e.temporary();
  const update = `if((${cell}=${place})instanceof ${e.use('FloatCell')})${cell}.value=${raw};else ${place}=new FloatCell(${raw});`;
  return form === Form.Float ? update : `if(${isFloat}){${update}}else ${place}=${raw};`;
}

interface Store {
  readonly conditions: string[];
  readonly statement: string;
  /** The shape that the table has afterwards, if the store adds a key. */
  readonly grown?: Shape;
}

function storeFor(e: Emitter, object: Operand, receiver: Receiver, key: string, value: Operand): Store | undefined {
  const [conditions, place] = recognise(e, object, receiver, key);
  const table = e.value(object);
  const { assignable } = e.current(object).fact;
  const shape = latest(receiver.shape);
  if (receiver.hash !== undefined) {
    if (place === undefined || receiver.missed) return undefined;
    return { conditions: [...conditions, `${place}!==undefined`], statement: `${place}=${e.value(value)};` };
  }
  if (!assignable) conditions.push(receiver.missed ? lacksHandler(e, table, '__newindex') : `${place}!==undefined`);
  if (place !== undefined)
    return { conditions, statement: storeInPlace(e, place, value, shape.hasCells && !receiver.missed) };
  const grown = shape.extended(key, false);
  if (grown === undefined) return undefined;
  const slot = shape.keys.length;
  const inline = `${table}.shape=${e.refer(grown)};${slotPlace(table, slot)}=${e.value(value)};heap.bytes+=${Size.Entry};`;
  return {
    conditions,
    statement:
      slot < INLINE_SLOTS && !e.job.isPortable ? inline : `${table}.addSlot(${e.refer(grown)},${e.value(value)});`,
    grown,
  };
}

function storesFor(e: Emitter, object: Operand, key: string, value: Operand): (Store | undefined)[] {
  const known = object.fact.value;
  if (!e.speculates || e.at.flags & Flag.SawMetamethod || key === '__newindex' || key === '__mode') return [undefined];
  if (
    known instanceof LuaTable &&
    known.isDictionary() &&
    known.getString(key) !== undefined &&
    e.at.flags < Flag.Strike
  ) {
    const place = entryPlace(e, known.hash as HashPart, key);
    return [{ conditions: [`${place}!==undefined`], statement: `${place}=${e.value(value)};` }];
  }
  const receivers = receiversOf(e, object);
  if (receivers === undefined || receivers.some(({ hash, missed }) => hash !== undefined && missed)) return [undefined];
  settleShape(e, object, receivers);
  if (receivers.length === 1 && receivers[0].missed) expectAssignable(e, object);
  // A store that finds its slot full comes first, as it needs no look at the metatable.
  return [...receivers]
    .sort((x, y) => Number(x.missed) - Number(y.missed))
    .map((receiver) => storeFor(e, object, receiver, key, value));
}

export function emitSetField(e: Emitter): void {
  const key = e.at.kb as string;
  const object = e.operand(e.at.a);
  const value = e.c;
  const stores = storesFor(e, object, key, value).filter((store, _, all): store is Store => !all.includes(undefined));
  if (stores.length === 0) {
    if (key === '__mode') e.effect('vm.collector.expectWeakTables();');
    const general = `${e.use('setField')}(vm,${e.value(object)},${e.refer(e.vm.heap.field(key))},${e.value(value)})`;
    const args = [e.value(object), e.literal(key), e.value(value)];
    return dropOutcome(e, viaHandler(e, object, e.at.met, '__newindex', args, general, lacksField(e, object, key)));
  }
  if (stores.length === 1) {
    if (stores[0].conditions.length > 0) e.guard(`!(${stores[0].conditions.join('&&')})`);
    e.effect(stores[0].statement);
  } else {
    const cases = stores.map(({ conditions, statement }) => `if(${conditions.join('&&') || true}){${statement}}else `);
    e.effect(cases.join('') + e.exit(ExitKind.Retry));
  }
  if (stores.every(({ grown }) => grown === undefined)) return;
  const { fact } = e.current(object);
  e.forgetTables();
  e.learn(object, asTable(fact, stores.length === 1 ? stores[0].grown : undefined, fact.assignable));
}

/** Whether a NewTable's only list ends in a call or `...`. Its array is then made once its size is known. */
function endsOpen({ a, c, next }: Instruction): boolean {
  let at = next;
  while (at.next !== at && (at.a !== a || (at.op !== Op.SetList && at.op !== Op.NewTable))) at = at.next;
  return c === 0 && at.op === Op.SetList && (at.flags & Flag.Open) !== 0;
}

export function emitNewTable(e: Emitter): void {
  const { a } = e.at;
  const b = e.at.b > 0 && endsOpen(e.at) ? 0 : e.at.b;
  const site = constructorSite(e.vm, e.at);
  const shape = latest(site.shape);
  const slots = shape.keys.length;
  if (e.job.isPortable && site.computedKeys === 0) {
    const made = e.temporary();
    e.effect(`${made}=${e.use('createTable')}(${e.refer(shape)},${b});`);
    return e.define(a, asTable(ANY, shape, true), made);
  }
  const table = e.compute(`new ${e.use('LuaTable')}(${e.refer(shape)})`);
  if (slots > INLINE_SLOTS) e.effect(`${table}.extra=${e.use('nils')}(${slots - INLINE_SLOTS});`);
  if (site.computedKeys > 0) e.effect(`${e.use('expectComputedKeys')}(${table},${site.computedKeys});`);
  if (b > 0) e.effect(`${table}.array=${e.use('nils')}(${b});${table}.border=${freshBorder(shape, b)};`);
  e.effect(`heap.bytes+=${Size.Table + slots * Size.Entry + b * Size.Element};`);
  e.define(a, asTable(ANY, shape, true), table);
}
