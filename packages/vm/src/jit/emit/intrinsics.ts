/**
 * Library functions that compiled code does inline. Each handles the common case behind guards, and leaves every
 * error and oddity to the function itself.
 */
import { ALL, Flag, Op } from '../../code/instruction';
import { B_SHIFT, C_SHIFT, only, Type } from '../../code/types';
import { NativeFunction } from '../../runtime/state/functions';
import { showsCalls } from '../../runtime/state/thread';
import { Event } from '../../values/shape';
import { MAX_STRING_LENGTH } from '../../values/value';
import type { Emitter, Operand } from '../emitter';
import { ANY, asTable, constant, FLOAT, Form, isSafeInteger, MAX_INT32, MIXED, NIL, ranged, typed } from '../facts';
import type { Fact } from '../facts';
import { mixedOf, whole } from '../held';
import type { Held } from '../held';
import { defineLoaded, double, expectedTypes, isNegativeZero, isNumeric, numeric, safeInteger } from '../unboxing';
import { truth } from './branches';
import { listOf, rawLength, storeElement } from './elements';
import { expectAssignable } from './fields';
import { lacksHandler } from './lookup';

type CallEmitter = (e: Emitter, callee: Operand, args: readonly Operand[], isFunction?: boolean) => string;

/** A call that may be inlined. */
class Site {
  /** How many results are kept; a tail call keeps all. */
  readonly wanted: number;
  private confirmed = false;

  constructor(
    readonly e: Emitter,
    readonly callee: Operand,
    readonly native: NativeFunction,
    readonly args: readonly Operand[],
    readonly call: CallEmitter,
  ) {
    this.wanted = e.at.op === Op.TailCall ? Infinity : e.at.c;
  }

  /** The feedback for an argument. There is none past the second, which is then taken for a small integer. */
  seen(place: number): number {
    return place > 1 ? Type.Int32 : (this.e.at.seen >> (place === 0 ? B_SHIFT : C_SHIFT)) & Type.Any;
  }

  /** Whether there are just these arguments, each expected to be of some types. */
  takes(...types: number[]): boolean {
    const { e, args } = this;
    return (
      args.length === types.length &&
      args.every((arg, place) => {
        if (arg.fact.form === Form.Run) return false;
        if (types[place] === Type.Any) return true;
        const isNumber = only(types[place], Type.Number);
        if (isNumber && !isNumeric(e, arg, this.seen(place))) return false;
        return only(
          isNumber && arg.fact.form !== Form.Value ? this.seen(place) : expectedTypes(e, arg, this.seen(place)),
          types[place],
        );
      })
    );
  }

  /** Commits to inlining: guards that the callee is still the function. */
  confirm(): void {
    if (!this.confirmed && this.callee.fact.value !== this.native)
      this.e.guard(`${this.e.value(this.callee)}!==${this.e.refer(this.native)}`);
    this.confirmed = true;
  }

  number(place: number): Held {
    this.confirm();
    return numeric(this.e, this.args[place], this.seen(place));
  }

  integer(place: number): Held {
    return safeInteger(this.e, this.number(place), Type.Safe);
  }

  object(place: number, type: Type.String | Type.Table): string {
    this.confirm();
    return this.e.expect(this.args[place], type);
  }

  give(fact: Fact, expression: string): number {
    return this.giveHeld(whole(expression, fact));
  }

  giveHeld(result: Held): number {
    this.confirm();
    this.e.assign(this.e.at.a, result);
    return 1;
  }

  /** The outcome of work that may unwind, as if it had been done inside the function. */
  inside(outcome: string): string {
    return `${this.e.use('leaveNative')}(vm,${this.e.refer(this.native)},${outcome})`;
  }
}

/** Gives how many results it has put in the registers from a, or an expression for an outcome, or declines. */
type Intrinsic = (site: Site) => number | string | undefined;

const PLAIN_NUMBER = Type.Safe | Type.Float;

function floatFunction(implementation: (x: number) => number): Intrinsic {
  return (site) =>
    site.takes(Type.Number)
      ? site.give(FLOAT, `${site.e.refer(implementation)}(${double(site.number(0))})`)
      : undefined;
}

function rounding(name: 'floor' | 'ceil'): Intrinsic {
  return (site) => {
    const { e } = site;
    if (!site.takes(PLAIN_NUMBER) || !only(e.at.seen & Type.Any, Type.Safe)) return undefined;
    const number = site.number(0);
    if (isSafeInteger(number.fact) || number.fact.form === Form.Long) return site.giveHeld(number);
    const rounded = e.compute(`${e.use(name)}(${number.low})`);
    if (!e.vm.version.numbers.hasIntegers) e.guard(isNegativeZero(rounded));
    const isSmall = (e.at.seen & Type.Wide) === 0;
    e.guard(isSmall ? `(${rounded}|0)!==${rounded}` : `!${e.use('isSafeInteger')}(${rounded})`);
    return site.give(typed(isSmall ? Type.Int32 : Type.Safe), `${rounded}${isSmall ? '|0' : '+0'}`);
  };
}

function plainNumber(site: Site, place: number): Held {
  const number = site.number(place);
  return number.fact.form === Form.Long ? safeInteger(site.e, number, Type.Safe) : number;
}

function isFloatFlag({ fact, isFloat }: Held): string {
  return fact.form === Form.Mixed ? isFloat : `${fact.form === Form.Float}`;
}

function extreme(symbol: '<' | '>'): Intrinsic {
  return (site) => {
    if (site.args.length < 2 || !site.takes(...site.args.map(() => PLAIN_NUMBER))) return undefined;
    if (
      site.args.slice(2).some(({ fact }) => fact.form === Form.Value && !isSafeInteger(fact)) &&
      site.seen(0) !== Type.Int32
    )
      return undefined;
    const { e } = site;
    const best = site.args
      .map((_, place) => plainNumber(site, place))
      .reduce((a, b) => {
        const wins = e.compute(`${b.low}${symbol}${a.low}`);
        const low = e.compute(`${wins}?${b.low}:${a.low}`);
        const pick = symbol === '<' ? Math.min : Math.max;
        if (isSafeInteger(a.fact) && isSafeInteger(b.fact))
          return whole(low, ranged(pick(a.fact.min, b.fact.min), pick(a.fact.max, b.fact.max)));
        if (a.fact.form === Form.Float && b.fact.form === Form.Float) return whole(low, FLOAT);
        return mixedOf(low, e.compute(`${wins}?${isFloatFlag(b)}:${isFloatFlag(a)}`));
      });
    return site.giveHeld(best);
  };
}

function absolute(site: Site): number | undefined {
  if (!site.takes(PLAIN_NUMBER)) return undefined;
  const number = plainNumber(site, 0);
  const { fact, low } = number;
  const result = isSafeInteger(fact)
    ? ranged(0, Math.max(-fact.min, fact.max))
    : fact.form === Form.Float
      ? FLOAT
      : MIXED;
  return site.giveHeld({ ...number, fact: result, low: `${site.e.use('abs')}(${low})` });
}

function random(site: Site): number | undefined {
  const { e, args } = site;
  if (site.native.draws === undefined || args.length > 2 || !site.takes(...args.map(() => Type.Int32)))
    return undefined;
  site.confirm();
  const bounds = args.map((_, place) => safeInteger(e, site.integer(place), Type.Int32));
  const [lower, upper] = bounds.length === 1 ? [whole('1', constant(1)), ...bounds] : bounds;
  if (upper !== undefined) e.guard(`${lower.low}>${upper.low}`);
  const drawn = e.temporary();
  const draw = upper === undefined ? 'fraction()' : `between(${lower.low},${upper.low})|0`;
  e.effect(`${drawn}=${e.refer(site.native)}.draws.${draw};`);
  return site.give(upper === undefined ? FLOAT : typed(Type.Int32), drawn);
}

function byte(site: Site): number | undefined {
  const { e } = site;
  const isRange = site.takes(Type.String, Type.Safe, Type.Safe);
  if (!isRange && !site.takes(Type.String, Type.Safe) && !site.takes(Type.String)) return undefined;
  const mayBeEmpty = (e.at.flags & Flag.SawMany) !== 0;
  if (mayBeEmpty && (isRange || site.wanted === ALL || site.wanted === Infinity)) return undefined;
  const text = site.object(0, Type.String);
  const index = site.args.length > 1 ? site.integer(1).low : '1';
  if (isRange) e.guard(`${site.integer(2).low}!==${index}`);
  const place = e.compute(`${index}<0?${text}.length+${index}:${index}-1`);
  const isInside = `${place}>=0&&${place}<${text}.length`;
  if (mayBeEmpty) return site.give(typed(Type.Nil | Type.Int32), `${isInside}?${text}.charCodeAt(${place}):undefined`);
  e.guard(`!(${isInside})`);
  return site.give(ranged(0, 255), `${text}.charCodeAt(${place})`);
}

function substring(site: Site): number | undefined {
  const { e } = site;
  if (!site.takes(Type.String, Type.Safe, Type.Safe) && !site.takes(Type.String, Type.Safe)) return undefined;
  const text = site.object(0, Type.String);
  const first = site.integer(1).low;
  const last = site.args.length > 2 ? site.integer(2).low : '(-1)';
  return site.give(typed(Type.String), `${e.use('substring')}(heap,${text},${first},${last})`);
}

function character(site: Site): number | undefined {
  if (!site.takes(Type.Safe)) return undefined;
  const code = site.integer(0).low;
  site.e.guard(`${code}<0||${code}>255`);
  return site.give(typed(Type.String), `${site.e.use('fromCharCode')}(${code})`);
}

function insert(site: Site): number | undefined {
  const { e, args } = site;
  if (!site.takes(Type.Table, Type.Any) || site.wanted === ALL) return undefined;
  site.confirm();
  const table = expectAssignable(e, args[0]);
  const key = whole(e.compute(`${rawLength(e, table).low}+1`), ranged(1, MAX_INT32 + 1));
  storeElement(e, table, key, args[1], Flag.SawArray | Flag.SawOther);
  return 0;
}

function remove(site: Site): number | undefined {
  const { e } = site;
  if (!site.takes(Type.Table)) return undefined;
  const table = site.object(0, Type.Table);
  e.guard(`${table}.metatable!==undefined`);
  const size = rawLength(e, table).low;
  if (e.vm.version.table.removesNothing && site.wanted !== 0 && site.wanted !== 1) e.guard(`${size}===0`);
  else if (e.vm.version.table.removesNothing) e.guard(`${size}===0&&${table}.hash!==undefined`);
  const last = e.compute(`${table}.getInteger(${size})`);
  e.effect(`${table}.setInteger(${size},undefined);`);
  return site.give(ANY, last);
}

function select(site: Site): number | string | undefined {
  const { e, args } = site;
  if (args.length !== 2 || args[1].fact.form !== Form.Run) return undefined;
  const run = e.value(args[1]);
  if (args[0].fact.value === '#') return site.give(ranged(0, MAX_INT32), `${run}.length`);
  if (site.seen(0) !== Type.Int32 || !isNumeric(e, args[0], Type.Int32)) return undefined;
  const index = site.integer(0).low;
  if (site.wanted !== 1) {
    e.guard(`${index}<1`);
    return `vm.list(${run},${index}-1)`;
  }
  const place = e.compute(`${index}<0?${run}.length+${index}:${index}-1`);
  e.guard(`${place}<0`);
  defineLoaded(e, `${place}<${run}.length?${run}[${place}]:undefined`);
  return 1;
}

function iteration(event: '__pairs' | '__ipairs'): Intrinsic {
  return (site) => {
    const { e, args } = site;
    const { iterators } = e.vm;
    if (!site.takes(Type.Table) || site.wanted < 3 || iterators === undefined) return undefined;
    const table = site.object(0, Type.Table);
    // Where a version has no such metamethod, a read-only table still does.
    const { ipairsHasMetamethod, ipairsIsRaw } = e.vm.version.base;
    if (event === '__pairs' || ipairsHasMetamethod || ipairsIsRaw) e.guard(`!${lacksHandler(e, table, event)}`);
    e.copy(e.at.a + 1, e.current(args[0]));
    e.define(e.at.a, constant(event === '__pairs' ? iterators.next : iterators.step));
    e.define(e.at.a + 2, event === '__pairs' ? NIL : constant(0));
    if (event === '__ipairs' || !e.vm.version.base.pairsCloses || site.wanted === 3) return 3;
    e.define(e.at.a + 3, NIL);
    return 4;
  };
}

function setMetatable(site: Site): number | undefined {
  const { e, args } = site;
  if (!site.takes(Type.Table, Type.Table)) return undefined;
  const table = site.object(0, Type.Table);
  const metatable = site.object(1, Type.Table);
  e.guard(`${table}.metatable!==undefined`);
  const general = `${e.use('setMetatable')}(vm,${table},${metatable});`;
  e.effect(`if(${metatable}.shape.events&${Event.Collection})${general}else ${table}.metatable=${metatable};`);
  const { fact } = e.current(args[0]);
  // Other registers may hold the same table.
  e.forgetTables();
  return site.give(asTable(fact, fact.shape, false), table);
}

function assertion(site: Site): number | undefined {
  const { e, args, wanted } = site;
  const [first] = args;
  const isSingle = args.length === 1 && first.fact.form !== Form.Run;
  if (args.length === 0 || !(wanted === 0 || wanted === 1 || isSingle)) return undefined;
  site.confirm();
  if (first.fact.form === Form.Run) {
    const value = e.compute(`${e.value(first)}[0]`);
    e.guard(`${value}===undefined||${value}===false`);
    return site.give(ANY, value);
  }
  const holds = truth(e, first);
  if (holds !== true) e.guard(`!(${holds})`);
  e.copy(e.at.a, first);
  return 1;
}

function protectedCall(site: Site): string | undefined {
  const { e, args } = site;
  if (args.length === 0 || args[0].fact.form === Form.Run || site.seen(0) !== Type.Function) return undefined;
  site.confirm();
  return site.inside(`${e.use('protect')}(vm,${site.call(e, args[0], args.slice(1))})`);
}

function handledCall(site: Site): string | undefined {
  const { e, args } = site;
  if (args.length < 2 || args[1].fact.form === Form.Run) return undefined;
  // The version that cannot yield across it passes on no arguments either.
  if (site.seen(0) !== Type.Function || site.seen(1) !== Type.Function || !site.native.yieldable) return undefined;
  site.confirm();
  const handler = e.expect(args[1], Type.Function);
  return site.inside(`${e.use('protect')}(vm,${site.call(e, args[0], args.slice(2))},${handler})`);
}

function yielding(site: Site): string {
  const { e, args } = site;
  site.confirm();
  const outcome =
    args.length === 1 && args[0].fact.form !== Form.Run ? e.value(args[0]) : `vm.list(${listOf(e, args)})`;
  return `(vm.thread.yieldedIn=${e.refer(site.native)},${e.use('yieldCoroutine')}(vm,${outcome}))`;
}

const INTRINSICS: Readonly<Record<string, Intrinsic>> = {
  assert: assertion,
  ipairs: iteration('__ipairs'),
  pairs: iteration('__pairs'),
  pcall: protectedCall,
  rawget: (site) =>
    site.takes(Type.Table, Type.Any)
      ? site.give(ANY, `${site.object(0, Type.Table)}.get(${site.e.value(site.args[1])})`)
      : undefined,
  select,
  setmetatable: setMetatable,
  type: (site) =>
    site.takes(Type.Any)
      ? site.give(typed(Type.String), `${site.e.use('typeName')}(${site.e.value(site.args[0])})`)
      : undefined,
  xpcall: handledCall,
  'coroutine.yield': yielding,
  'math.abs': absolute,
  'math.ceil': rounding('ceil'),
  'math.floor': rounding('floor'),
  'math.max': extreme('>'),
  'math.min': extreme('<'),
  'math.random': random,
  'string.byte': byte,
  'string.char': character,
  'string.len': (site) =>
    site.takes(Type.String)
      ? site.give(ranged(0, MAX_STRING_LENGTH), `${site.object(0, Type.String)}.length`)
      : undefined,
  'string.sub': substring,
  'table.insert': insert,
  'table.remove': remove,
};

/** Inlines a call, if it is to a library function and of a kind that is known here. See Intrinsic for the result. */
export function inlineNative(
  e: Emitter,
  callee: Operand,
  args: readonly Operand[],
  call: CallEmitter,
): number | string | undefined {
  const native = e.at.met;
  if (!e.speculates || !(native instanceof NativeFunction) || native.intrinsic === undefined) return undefined;
  if (showsCalls(e.job.hook)) return undefined;
  const intrinsic = native.onDoubles === undefined ? INTRINSICS[native.intrinsic] : floatFunction(native.onDoubles);
  return typeof intrinsic === 'function' ? intrinsic(new Site(e, callee, native, args, call)) : undefined;
}
