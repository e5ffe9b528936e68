/**
 * Calls and returns.
 *
 *     t0 = r4.code(r5, r6);
 *     if (t0 === null) return exit(7, this, t0, r0, r1);
 */
import { ALL, Flag, Op } from '../../code/instruction';
import { Type } from '../../code/types';
import { MOST_DIRECT_ARGUMENTS } from '../../runtime/calls/calls';
import { NativeFunction } from '../../runtime/state/functions';
import { LuaTable } from '../../values/table';
import { RESTORE_DEPTH } from '../emitter';
import type { Emitter, Operand } from '../emitter';
import { ExitKind } from '../exits';
import { ANY, Form, NIL, RUN } from '../facts';
import { defineOutcome, dropOutcome } from '../unboxing';
import { listOf } from './elements';
import { inlineFunction, returnInline } from './inline';
import { inlineNative } from './intrinsics';
import { viaHandler } from './lookup';

/** An expression for the outcome of a call. */
export function callExpression(
  e: Emitter,
  callee: Operand,
  args: readonly Operand[],
  isFunction = (e.at.flags & Flag.SawOther) === 0,
): string {
  const applied = (): string => `${e.use('apply')}(vm,${e.value(callee)},${listOf(e, args)})`;
  const run = args.at(-1)?.fact.form === Form.Run ? e.value(args[args.length - 1]) : undefined;
  e.root.callsOut = true;
  if (e.job.hook !== undefined) return applied();
  if (args.length > MOST_DIRECT_ARGUMENTS || (callee.fact.types & Type.Function) === 0) return applied();
  const takesList = e.at.met instanceof NativeFunction && e.at.met.codeForList !== undefined;
  if (run !== undefined && takesList) return applied();
  const texts = args.map((operand) => (operand.fact.form === Form.Run ? `...${run}` : e.value(operand)));
  if (e.at.met instanceof LuaTable && run === undefined && e.vm.version.language.longestCallChain === undefined) {
    return viaHandler(e, callee, e.at.met, '__call', [e.value(callee), ...texts], applied());
  }
  const conditions = run === undefined ? [] : [`${run}.length<=8`];
  if (e.speculates && isFunction) e.expect(callee, Type.Function);
  else if (callee.fact.types !== Type.Function) conditions.push(e.has(callee, 'code!==undefined'));
  const direct = `${e.value(callee)}.code(${texts.join()})`;
  return conditions.length === 0 ? direct : `(${conditions.join('&&')}?${direct}:${applied()})`;
}

function defineResults(e: Emitter, call: string): void {
  const { a, c, flags } = e.at;
  const expectsOne = e.speculates && (flags & Flag.SawMany) === 0;
  if (c === 0) return dropOutcome(e, call);
  if (expectsOne) {
    defineOutcome(e, call);
    for (let place = 1; place < c; place++) e.define(a + place, NIL);
    return;
  }
  const outcome = e.temporary();
  if (c === 1) return defineOutcome(e, `(${outcome}=${call})!==null?${outcome}:${e.use('first')}(vm)`);
  dropOutcome(e, `(${outcome}=${call})`);
  if (c === ALL) return e.define(a, RUN, `vm.all(${outcome})`);
  const count = e.compute(`${outcome}===null?vm.count:0`);
  for (let place = 0; place < c; place++) {
    e.define(
      a + place,
      ANY,
      `${count}>${place}?results[${place}]:${place === 0 ? `${outcome}??undefined` : 'undefined'}`,
    );
  }
}

function returnValues(e: Emitter, values: readonly Operand[]): void {
  const asList = (): string => `vm.list(${listOf(e, values)})`;
  if (e.level > 0) return returnInline(e, values, asList);
  const endsOpen = values.at(-1)?.fact.form === Form.Run;
  if (endsOpen && values.length === 2)
    return e.end(`${RESTORE_DEPTH}return vm.listAfter(${e.value(values[0])},${e.value(values[1])});`);
  if (endsOpen || values.length > 8) return e.end(`${RESTORE_DEPTH}return ${asList()};`);
  if (values.length === 1) return e.end(`${RESTORE_DEPTH}return ${e.value(values[0])};`);
  const stores = values.map((operand, place) => `results[${place}]=${e.value(operand)};`).join('');
  e.end(`${RESTORE_DEPTH}${stores}vm.count=${values.length};return null;`);
}

export function emitCall(e: Emitter): void {
  const { op, a, b, c, flags } = e.at;
  const args = e.operands(a + 1, b);
  const inlined = inlineNative(e, e.operand(a), args, callExpression) ?? inlineFunction(e, e.operand(a), args);
  if (!e.isReachable) return e.flush();
  if (typeof inlined === 'number') {
    if (op === Op.TailCall) return returnValues(e, e.operands(a, inlined));
    for (let place = inlined; place < c; place++) e.define(a + place, NIL);
  } else if (op === Op.TailCall && e.demand !== undefined) {
    const wantsResult = e.demand.count > 0;
    (wantsResult ? defineOutcome : dropOutcome)(e, inlined ?? callExpression(e, e.operand(a), args));
    return returnValues(e, e.operands(a, wantsResult ? 1 : 0));
  } else if (op === Op.TailCall) {
    const outcome = e.temporary();
    const call = `(${outcome}=${inlined ?? callExpression(e, e.operand(a), args)})`;
    const replaces = `${e.use('replacesCaller')}(vm${e.job.region.fromFrame ? ',frame' : ''})`;
    e.effect(`if(${call}===null&&vm.count<0&&!${replaces})${e.exit(ExitKind.Finish, 'null')}`);
    return e.end(`${RESTORE_DEPTH}return ${outcome};`);
  } else {
    defineResults(e, inlined ?? callExpression(e, e.operand(a), args));
  }
  if (flags & Flag.Open && b >= Math.max(c, 1)) e.define(a + b, NIL);
}

export function emitHelper(e: Emitter): void {
  const varargs = e.body.isVararg ? 'varargs' : e.use('NO_VALUES');
  defineResults(e, `${e.refer(e.at)}.site.run(vm,${e.value(e.b)},${varargs})`);
}

export function emitReturn(e: Emitter): void {
  returnValues(e, e.operands(e.at.a, e.at.b));
}
