/** Calls, returns, and lists of values, whose last may give any number of them. */
import { Kind, type Call, type Expression, type Item, type Mark, type Vararg } from '../tree/expressions';
import type { Return } from '../tree/statements';
import { MULTIPLE } from './format';
import type { Generator } from './generator';

export function isMultiple(expression: Expression): expression is Call | Vararg {
  return (expression.kind === Kind.Call || expression.kind === Kind.Vararg) && expression.isMultiple;
}

/** Leaves `count` results from the next register on, and takes the first of those. */
export function generateCall(generator: Generator, call: Call, count: number, opcode: number): void {
  const { format, top: base } = generator;
  if (call.method === undefined) generator.push(call.callee, call.calleeEnd);
  else format.method(generator, call, call.method);
  const isOpen = call.arguments !== undefined && pushAll(generator, call.arguments);
  const word = format.encode(opcode, base, isOpen ? 0 : generator.top - base, count + 1);
  generator.code.emitFor(word, call.end, call.position);
  generator.top = base + 1;
}

/** As `generateCall`, for `...` too. */
export function pushResults(generator: Generator, expression: Call | Vararg, count: number, mark: Mark): void {
  const { format } = generator;
  if (expression.kind === Kind.Call) return generateCall(generator, expression, count, format.opcodes.call);
  generator.code.emit(format.vararg(generator.top, count), expression.start);
  generator.reserve(1, mark);
}

/** Pushes every value of a list, and tells whether their number is left open. */
function pushAll(generator: Generator, item: Item): boolean {
  for (; item.next !== undefined; item = item.next) generator.push(item.value, item.mark);
  const { value } = item;
  if (!isMultiple(value)) {
    generator.push(value, item.mark);
    return false;
  }
  pushResults(generator, value, MULTIPLE, value.end);
  return true;
}

/** Pushes exactly `count` values: those of the list, cut short or padded with nils. */
export function pushValues(generator: Generator, list: Item | undefined, count: number, end: Mark): void {
  const wanted = generator.top + count;
  for (let item = list; item !== undefined; item = item.next) {
    const { value } = item;
    if (item.next === undefined && isMultiple(value)) {
      const results = Math.max(wanted - generator.top, 0);
      pushResults(generator, value, results, end);
      generator.reserve(wanted - generator.top, end);
      return generator.format.checkCount?.(generator, 'multiple results', results, end);
    }
    const nils = item.next === undefined ? wanted - generator.top - 1 : 0;
    if (nils > 0 && generator.format.pushBeforeNils) generator.format.pushBeforeNils(generator, value, nils, item.mark);
    else generator.push(value, item.mark);
  }
  if (generator.top < wanted) generator.loadNils(generator.top, wanted - generator.top, end);
  generator.reserve(wanted - generator.top, end);
}

export function generateReturn(generator: Generator, statement: Return): void {
  const { code } = generator;
  code.noted.push(code.emit(returnInstruction(generator, statement), statement.end));
}

function returnInstruction(generator: Generator, { values, allowsTailCall, end }: Return): number {
  const { code, format, top } = generator;
  if (values === undefined) return format.bareReturn(generator);
  const { value, next } = values;
  if (next === undefined && !isMultiple(value)) return format.return(generator.toRegister(value, end), 1);
  if (next === undefined && value.kind === Kind.Call && allowsTailCall) {
    generateCall(generator, value, MULTIPLE, format.opcodes.tailCall);
    code.noted.push(code.pc - 1);
    return format.return(top, MULTIPLE);
  }
  const count = pushAll(generator, values) ? MULTIPLE : generator.top - top;
  format.checkCount?.(generator, 'returns', count, end);
  return format.return(top, count);
}
