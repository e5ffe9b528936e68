/**
 * Writes a small Lua function in the place of a call to it. Numbers stay unboxed on the way in and out, and neither
 * depth nor fuel is counted.
 *
 * The callee has an emitter of its own, and a block whose variables hide the caller's. Arguments and results pass
 * through *transit* registers, which neither has for itself. An exit from the callee builds the callee's frame and
 * comes back with the outcome of the call, and the caller then leaves with that. So the interpreter, errors and the
 * debug library get the frames that a real call would have made.
 *
 *     back1:{left1:{let r0,r1;
 *       r0=r90;if(r0.shape!==k2){outcome=exit(3,k1,r0);break left1;}
 *       r90=r0.s0;break back1;
 *     }return exit(4,this,r0,r1,outcome);}
 */
import type { Body } from '../../code/body';
import { ALL, CONSTANT, Flag, Instruction, Op } from '../../code/instruction';
import { registersOf } from '../../code/masks';
import { Type } from '../../code/types';
import { Unit } from '../../runtime/state/unit';
import { Emitter } from '../emitter';
import type { Demand, Operand } from '../emitter';
import { compilationsOf } from '../entry-points';
import { ExitKind } from '../exits';
import { Form, merge, NIL } from '../facts';
import type { Facts } from '../facts';
import { Region } from '../region';
import { conversions, render, Walk } from '../walk';

/** In instructions that have run: for one callee, and for all that a compilation inlines. */
const LONGEST_CALLEE = 48;
const MOST_INLINED = 160;
const DEEPEST = 3;
const MOST_REGISTERS = 24;
const MOST_RESULTS = 4;

/** Where an inlined function's returns go. It is in no region. */
const CALLER = Object.assign(new Instruction(Op.Return, 0, 0, 0, 0), { index: -1 });

function demandOf({ at, demand }: Emitter): Demand | undefined {
  if (at.op === Op.TailCall && demand !== undefined) return demand;
  if (at.op === Op.Call && at.c !== ALL) return at.c > MOST_RESULTS ? undefined : { count: at.c, isExact: false };
  return at.flags & Flag.SawMany ? undefined : { count: 1, isExact: true };
}

function suitsInlining({ op, flags }: Instruction): boolean {
  if (op === Op.Return) return (flags & Flag.Open) === 0;
  return op !== Op.Loop && op !== Op.Closure && (flags & Flag.SawUnwinding) === 0;
}

/** A function as a region, if it is small, hot and plain. */
function asCallee({ body, compilations }: Unit): Region | undefined {
  const layout = compilations?.layout;
  if (body === undefined || layout === undefined || compilations?.call.compiled === undefined) return undefined;
  if (body.isVararg || body.registerCount > MOST_REGISTERS) return undefined;
  const region = new Region(layout, body.instructions[0], false, true);
  const instructions = region.instructions();
  return instructions.length <= LONGEST_CALLEE && instructions.every(suitsInlining) ? region : undefined;
}

/** Whether a function has calls that could be inlined. */
export function hasSmallCallees({ instructions }: Body): boolean {
  return instructions.some(({ met }) => met instanceof Unit && asCallee(met) !== undefined);
}

/** The callee as a region, if there is room for it. Takes the room. */
function admit(e: Emitter, unit: Unit, { count }: Demand): Region | undefined {
  const region = e.level < DEEPEST ? asCallee(unit) : undefined;
  const instructions = region?.instructions() ?? [];
  if (e.root.inlined + instructions.length > MOST_INLINED) return undefined;
  if (count > 0 && instructions.some(({ op, flags }) => op === Op.TailCall && flags & Flag.SawMany)) return undefined;
  e.root.inlined += instructions.length;
  return region;
}

function transit({ root }: Emitter, place: number): number {
  return root.body.registerCount + MOST_REGISTERS + place;
}

/** Puts the first `count` values, or nils for them, in the transit registers. */
function send(e: Emitter, values: readonly Operand[], count: number): void {
  for (let place = 0; place < count; place++) e.copy(transit(e, place), values[place] ?? e.operand(CONSTANT));
}

/** Returns from an inlined function. */
export function returnInline(e: Emitter, values: readonly Operand[], asOutcome: () => string): void {
  const { count, isExact } = e.demand as Demand;
  if (isExact && values.length !== count) return e.end(e.leaveWith(asOutcome()));
  send(e, values, count);
  e.jump(CALLER);
}

function enterCallee(inner: Emitter, given: Facts): void {
  const { entry } = inner.job.region;
  const { parameterCount } = inner.body.proto;
  inner.begin(entry);
  for (const register of registersOf(inner.live[entry.index])) inner.facts[register] = NIL;
  if (inner.job.closure === undefined)
    inner.effect(`${inner.variable(inner.owner)}=r${transit(inner, parameterCount)};`);
  for (let place = 0; place < parameterCount; place++) {
    const register = transit(inner, place);
    inner.assign(place, inner.parts({ register, fact: given[register] ?? NIL }));
  }
  inner.jump(entry);
}

/** Declares a callee's variables in its block, but for the transit registers. */
function declarations(inner: Emitter): string {
  const isTransit = (name: string): boolean => Number(name.slice(1)) >= transit(inner, 0);
  const names = [...inner.variables];
  for (const name of names.filter(isTransit)) inner.root.variable(name);
  const own = names.filter((name) => !isTransit(name));
  return own.length === 0 ? '' : `let ${own.join()};`;
}

/** Inlines a call that has only ever been to one small function, and gives how many results are in the registers. */
export function inlineFunction(e: Emitter, callee: Operand, args: readonly Operand[]): number | undefined {
  const { at, job } = e;
  const unit = at.met;
  if (!(unit instanceof Unit) || !job.inlines || !e.speculates) return undefined;
  if (at.flags & Flag.SawUnwinding || (callee.fact.types & Type.Function) === 0) return undefined;
  const demand = args.at(-1)?.fact.form === Form.Run ? undefined : demandOf(e);
  const region = demand && admit(e, unit, demand);
  if (demand === undefined || region === undefined) return undefined;

  const closure = unit.onlyClosure;
  const { parameterCount } = unit.proto;
  if (closure === undefined) e.guard(`!(${e.has(callee, `unit===${e.refer(unit)}`)})`);
  else e.guard(`${e.value(callee)}!==${e.refer((compilationsOf(unit).inlinable ??= { closure }))}.closure`);
  send(e, args, parameterCount);
  if (closure === undefined) e.effect(`${e.variable(`r${transit(e, parameterCount)}`)}=${e.value(callee)};`);
  e.flush();

  const inner = new Emitter({ ...job, unit, region, closure }, e.emitters, e, demand);
  const walk = new Walk(inner, () => enterCallee(inner, e.facts));
  const results: Facts = [];
  for (const { facts } of walk.departures()) {
    for (let register = transit(e, 0); register < transit(e, demand.count); register++) {
      const fact = facts[register] ?? NIL;
      results[register] = merge(results[register] ?? fact, fact, false);
    }
  }
  const { level } = inner;
  const code = render(inner, walk, ({ facts }) => `${conversions(inner, facts, results)}break back${level};`);
  e.originals.clear();
  e.facts.length = Math.min(e.facts.length, transit(e, 0));
  const { text } = e.describeExit(ExitKind.Finish, at, e.facts, e.root.variable('outcome'));
  const statement = `back${level}:{left${level}:{${declarations(inner)}\n${code}\n}${text}}`;
  if (walk.departures().length === 0) e.end(statement);
  else e.effect(statement);
  if (inner.hasForgottenTables) e.forgetTables();
  for (let place = 0; place < demand.count; place++) {
    const register = transit(e, place);
    e.assign(at.a + place, e.parts({ register, fact: results[register] ?? NIL }));
  }
  return demand.count;
}
