/** Arithmetic on numerals, in the versions whose operators leave that to the metatable of strings. */
import { OPERATORS } from '../../code/operations';
import { isBitwise, Operator } from '../../numbers/operators';
import { call } from '../../runtime/calls/calls';
import { variadic } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { libraryError } from '../../runtime/errors/faults';
import { badStringArithmetic } from '../../runtime/errors/messages';
import { onNumbers } from '../../runtime/operators/arithmetic';
import type { Task } from '../../runtime/state/frames';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { metamethod } from '../../runtime/state/metatables';
import { toNumber } from '../../values/convert';
import type { LuaTable } from '../../values/table';
import { typeName } from '../../values/value';
import type { LuaValue } from '../../values/value';

function* askRightOperand(vm: Machine, operator: Operator, a: LuaValue, b: LuaValue): Task {
  const event = vm.arithmeticEvents[operator];
  const handler = typeof b === 'string' ? undefined : metamethod(vm, b, event);
  if (handler !== undefined) return yield call(vm, handler, a, b);
  throw libraryError(badStringArithmetic(event.name.slice(2), typeName(a), typeName(b)));
}

function onNumerals(vm: Machine, operator: Operator, args: readonly LuaValue[]): Outcome {
  vm.beforeScanning(args[0]);
  vm.beforeScanning(args[1]);
  const left = toNumber(args[0]);
  const right = args.length === 1 ? left : toNumber(args[1]);
  if (left !== undefined && right !== undefined)
    return onNumbers(vm, operator, operator === Operator.Negate ? right : left, right);
  return perform(vm, askRightOperand(vm, operator, args[0], args[1]));
}

export function openStringArithmetic(vm: Machine): void {
  const metatable = vm.stringMetatable as LuaTable;
  for (const operator of OPERATORS) {
    if (isBitwise(operator)) continue;
    const handler = variadic(vm, (args) => onNumerals(vm, operator, args));
    metatable.setField(vm.arithmeticEvents[operator], handler);
  }
}
