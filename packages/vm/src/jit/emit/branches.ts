/** Comparisons and tests. */
import { Flag, Op } from '../../code/instruction';
import { OPERATIONS } from '../../code/operations';
import { B_SHIFT, C_SHIFT, only, Type } from '../../code/types';
import { FREELY_COMPARED, isCostlyToCompare } from '../../values/meter';
import { isTruthy } from '../../values/value';
import type { Emitter, Operand } from '../emitter';
import { ExitKind } from '../exits';
import { constant, Form, narrowed, NIL, typed } from '../facts';
import type { Held } from '../held';
import { expectedTypes, isNumeric, long, numeric, safeInteger } from '../unboxing';
import { viaHandler } from './lookup';

const SYMBOLS: Partial<Record<Op, string>> = { [Op.Equal]: '===', [Op.Less]: '<', [Op.LessEqual]: '<=' };
const HELPERS = { [Op.Equal]: 'equals', [Op.Less]: 'lessThan', [Op.LessEqual]: 'lessEqual' } as const;
/** Values of these types are equal only if they are identical, which takes no time to tell. */
const PLAIN = Type.Nil | Type.Boolean | Type.Function;

/** A condition, or its value if that is known. */
type Condition = string | boolean;

export function truth(e: Emitter, operand: Operand): Condition {
  const { types, isConstant, value } = operand.fact;
  if (isConstant) return isTruthy(value);
  if ((types & (Type.Nil | Type.Boolean)) === 0) return true;
  const text = e.value(operand);
  if (types === Type.Boolean) return text;
  return types & Type.Boolean ? `${text}!==undefined&&${text}!==false` : `${text}!==undefined`;
}

function branch(e: Emitter, condition: Condition): void {
  const { a, target } = e.at;
  if (typeof condition === 'string') e.jump(target, a === 1 ? condition : `!(${condition})`);
  else if (condition === (a === 1)) e.jump(target);
}

export function emitTest(e: Emitter): void {
  const operand = e.b;
  const condition = truth(e, operand);
  if (typeof condition !== 'string') return branch(e, condition);
  e.flush();
  const whenTrue = narrowed(operand.fact, ~Type.Nil);
  const whenFalse = operand.fact.types & Type.Boolean ? narrowed(operand.fact, Type.Nil | Type.Boolean) : NIL;
  e.learn(operand, e.at.a === 1 ? whenTrue : whenFalse);
  branch(e, condition);
  e.learn(operand, e.at.a === 1 ? whenFalse : whenTrue);
}

export function emitNot(e: Emitter): void {
  const condition = truth(e, e.b);
  if (typeof condition === 'string') e.define(e.at.a, typed(Type.Boolean), `!(${condition})`);
  else e.define(e.at.a, constant(!condition));
}

function compareNumbers(e: Emitter, left: Held, right: Held): string {
  const symbol = SYMBOLS[e.at.op];
  const forms = [left.fact.form, right.fact.form];
  if (forms.includes(Form.Long) && !forms.includes(Form.Float) && !forms.includes(Form.Mixed)) {
    const a = long(e, left);
    const b = long(e, right);
    if (e.at.op === Op.Equal) return `${a.low}===${b.low}&&${a.high}===${b.high}`;
    return `${a.high}<${b.high}||${a.high}===${b.high}&&${a.low}>>>0${symbol}${b.low}>>>0`;
  }
  const plain = (number: Held): string =>
    (number.fact.form === Form.Long ? safeInteger(e, number, Type.Safe) : number).low;
  return `${plain(left)}${symbol}${plain(right)}`;
}

function isPlain({ fact }: Operand): boolean {
  return only(fact.types, PLAIN) || (typeof fact.value === 'string' && !isCostlyToCompare(fact.value));
}

/** Equality by identity, behind a guard against boxed floats, `__eq`, and strings that must be paid for. */
function compareIdentity(e: Emitter, left: Operand, right: Operand): string {
  const texts = [left, right].map((operand) =>
    operand.fact.form === Form.Value ? e.value(operand) : e.compute(e.value(operand)),
  );
  const [a, b] = texts;
  const objects = [left, right].flatMap(({ fact }, place) =>
    fact.types & (Type.Float | Type.Table | Type.Other) ? [`typeof ${texts[place]}==="object"`] : [],
  );
  const { seen } = e.at;
  const mayBeText = e.isWatched ? left.fact.types & right.fact.types : (seen >> B_SHIFT) & (seen >> C_SHIFT);
  if (mayBeText & Type.String) e.guard(`typeof ${a}==="string"&&${a}.length>${FREELY_COMPARED}`);
  if (objects.length > 0 && left.fact.types !== Type.String && right.fact.types !== Type.String)
    e.guard(`${a}!==${b}&&(${objects.join('||')})&&${e.use('mayEqual')}(vm,${a},${b})`);
  return `${a}===${b}`;
}

export function emitComparison(e: Emitter): void {
  const { op, seen, flags } = e.at;
  const { b: left, c: right } = e;
  const leftSeen = seen >> B_SHIFT;
  const rightSeen = seen >> C_SHIFT;
  if (op === Op.Identical || (op === Op.Equal && (isPlain(left) || isPlain(right)))) {
    return branch(e, (left.fact.types & right.fact.types) !== 0 && `${e.value(left)}===${e.value(right)}`);
  }
  const types = expectedTypes(e, left, leftSeen) | expectedTypes(e, right, rightSeen);
  const mixesBigAndFloat = (leftSeen | rightSeen) & Type.Big && types & Type.Float;
  if (isNumeric(e, left, leftSeen) && isNumeric(e, right, rightSeen) && !mixesBigAndFloat) {
    return branch(e, compareNumbers(e, numeric(e, left, leftSeen), numeric(e, right, rightSeen)));
  }
  if (e.speculates && op === Op.Equal && (flags & Flag.SawMetamethod) === 0)
    return branch(e, compareIdentity(e, left, right));
  if (e.speculates && op !== Op.Equal && types === Type.String && (flags & Flag.SawMetamethod) === 0) {
    e.guard(`${e.expect(left, Type.String)}.length>${FREELY_COMPARED}`);
    return branch(e, `${e.expect(left, Type.String)}${SYMBOLS[op]}${e.expect(right, Type.String)}`);
  }
  const outcome = e.temporary();
  const args = [e.value(left), e.value(right)];
  const general = `${e.use(HELPERS[op as keyof typeof HELPERS])}(vm,${args.join()})`;
  const isAlike = e.vm.version.language.orderHandler && `(${args[1]})?.metatable===(${args[0]}).metatable`;
  const call = viaHandler(e, left, e.at.met, OPERATIONS[op].event as string, args, general, isAlike);
  e.effect(`if((${outcome}=${call})===null)${e.exit(ExitKind.Finish, 'null')}`);
  e.forgetTables();
  branch(e, `${outcome}!==false&&${outcome}!==undefined`);
}
