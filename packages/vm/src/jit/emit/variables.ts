/** Upvalues, closures, varargs, to-be-closed variables and concatenation. */
import { ALL, Flag, Op } from '../../code/instruction';
import type { ConcatSite } from '../../code/sites';
import { only, Type } from '../../code/types';
import { INLINE_UPVALUES } from '../../runtime/state/functions';
import { Size, SMALL_ALLOCATION } from '../../values/heap';
import type { Emitter, Operand } from '../emitter';
import { ExitKind } from '../exits';
import { ANY, constant, Form, RUN, typed } from '../facts';
import { defineLoaded, defineOutcome, dropOutcome, expectedTypes, numeric } from '../unboxing';
import { truth } from './branches';
import { listOf } from './elements';

/** What a shadow register is known to hold when it has a box. */
const BOX = typed(Type.Other);

function upvalueBox(e: Emitter, index: number): string {
  const { closure } = e.job;
  if (closure !== undefined) return e.refer(closure.upvalue(index));
  return index < INLINE_UPVALUES ? `${e.owner}.u${index}` : `${e.owner}.moreUpvalues[${index - INLINE_UPVALUES}]`;
}

export function emitGetUpvalue(e: Emitter): void {
  const { a, c } = e.at;
  const box = e.job.closure?.upvalue(c);
  if (box !== undefined && e.job.isConstant(e.job.unit, c, box)) e.define(a, constant(box.value));
  else defineLoaded(e, `${upvalueBox(e, c)}.value`);
}

export function emitSetUpvalue(e: Emitter): void {
  e.effect(`${upvalueBox(e, e.at.c)}.value=${e.value(e.b)};`);
}

export function emitLoadBox(e: Emitter): void {
  const shadow = e.b;
  if (shadow.fact.types === Type.Nil) return;
  const box = e.value(shadow);
  defineLoaded(
    e,
    shadow.fact.types & Type.Nil ? `${box}===undefined?${e.value(e.operand(e.at.a))}:${box}.value` : `${box}.value`,
  );
}

export function emitStoreBox(e: Emitter): void {
  const shadow = e.c;
  if (shadow.fact.types === Type.Nil) return;
  const box = e.value(shadow);
  e.effect(`${shadow.fact.types & Type.Nil ? `if(${box}!==undefined)` : ''}${box}.value=${e.value(e.b)};`);
}

export function emitClosure(e: Emitter): void {
  const { a, c } = e.at;
  const unit = e.job.unit.child(c);
  const { upvalues } = unit.proto;
  let ownBox: string | undefined;
  let mayRepeat = e.vm.version.language.cachesClosures;
  e.effect(`heap.bytes+=${Size.Closure + upvalues.length * Size.Upvalue};`);
  const boxes = upvalues.map(({ inStack, index }) => {
    if (!inStack) return upvalueBox(e, index);
    const shadow = e.operand(e.body.shadows[index] as number);
    const box = `r${shadow.register}`;
    if (index === a) ownBox = box;
    if ((shadow.fact.types & Type.Nil) === 0) return box;
    if (shadow.fact.types === Type.Nil) mayRepeat = false;
    const fresh = `new ${e.use('Box')}(${index === a ? 'undefined' : e.value(e.operand(index))})`;
    e.define(shadow.register, BOX, shadow.fact.types === Type.Nil ? fresh : `${box}??${fresh}`);
    return box;
  });
  const more = boxes.length > INLINE_UPVALUES ? [`[${boxes.slice(INLINE_UPVALUES).join()}]`] : [];
  const made = `new ${e.use('LuaClosure')}(${[e.refer(unit), ...boxes.slice(0, INLINE_UPVALUES), ...more].join()})`;
  e.define(a, typed(Type.Function), mayRepeat ? `${e.refer(unit)}.reuse(${made})` : made);
  if (ownBox !== undefined) e.effect(`${ownBox}.value=r${a};`);
  if (e.job.isPortable || !unit.hasManyClosures) e.effect(`${e.refer(unit)}.noteClosure(r${a});`);
}

export function emitVararg(e: Emitter): void {
  const { a, c, flags } = e.at;
  const element = (index: number): string => `varargs.length>${index}?varargs[${index}]:undefined`;
  if (c === ALL && (flags & Flag.SawMany || !e.speculates)) return e.define(a, RUN, 'varargs');
  if (c === ALL) e.guard('varargs.length!==1');
  if (c !== 0) defineLoaded(e, element(0));
  for (let index = 1; index < c; index++) e.define(a + index, ANY, element(index));
}

/** CheckClose and CloseValue. Most are the fourth value of a generic `for`, which is nil. */
export function emitClose(e: Emitter): void {
  const { op, a, seen } = e.at;
  const operand = e.operand(a);
  const isSet = truth(e, operand);
  if (isSet === false) return;
  const value = e.value(operand);
  if (e.speculates && only(seen, Type.Nil | Type.Boolean)) return e.guard(`${isSet}`);
  if (op === Op.CloseValue) return dropOutcome(e, `(${isSet}?${e.use('closeValue')}(vm,${value},undefined):0)`);
  e.effect(`if(${isSet}&&${e.use('metafield')}(vm,${value},"__close")===undefined)${e.exit(ExitKind.Retry)}`);
}

/** A piece of a concatenation, as a variable or literal that holds a string. */
function pieceText(e: Emitter, piece: Operand, seen: number): string {
  const types = expectedTypes(e, piece, seen);
  if (types === Type.String) return e.expect(piece, Type.String);
  if (piece.fact.form === Form.Value && only(types, e.vm.version.numbers.hasIntegers ? Type.Safe : Type.Int32))
    return e.compute(`""+${numeric(e, piece, seen).low}`);
  const text = e.compute(`${e.use('toText')}(${e.value(piece)})`);
  e.guard(`${text}===undefined`);
  return text;
}

export function emitConcat(e: Emitter): void {
  const { a, b, c } = e.at;
  const pieces = e.operands(b, c - b + 1);
  const seen = (e.at.site as ConcatSite | undefined)?.types;
  if (!e.speculates || seen === undefined || !seen.every((types) => only(types, Type.String | Type.Number))) {
    return defineOutcome(e, `${e.use('concatenateAll')}(vm,${listOf(e, pieces)},0,${c - b})`);
  }
  const texts = pieces.map((piece, place) => pieceText(e, piece, seen[place]));
  const length = e.compute(texts.map((text) => `${text}.length`).join('+'));
  // A string that may not fit is left to the runtime, so that the error comes from this instruction.
  e.guard(`${length}>${Math.min(SMALL_ALLOCATION, Math.floor(e.vm.collector.limit / 16))}`);
  e.effect(`heap.allocateString(${length});`);
  e.define(
    a,
    typed(Type.String),
    texts.reduceRight((rest, text) => `${text}+(${rest})`),
  );
}
