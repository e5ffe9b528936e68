/** The metatable of strings: methods, and arithmetic on numerals where the operators leave that to it. */
import { ARITHMETIC_EVENTS, Op } from '../../code/instruction';
import { isBitwise, onNumbers } from '../../runtime/arithmetic';
import { call } from '../../runtime/calls';
import { libraryError } from '../../runtime/faults';
import type { Task } from '../../runtime/frames';
import type { Outcome } from '../../runtime/functions';
import type { Machine } from '../../runtime/machine';
import { metamethod } from '../../runtime/metatables';
import { variadic } from '../../runtime/natives';
import { perform } from '../../runtime/tasks';
import { toNumber } from '../../values/convert';
import type { LuaTable } from '../../values/table';
import { typeName } from '../../values/value';
import type { LuaValue } from '../../values/value';

function* askRightOperand(vm: Machine, op: Op, a: LuaValue, b: LuaValue): Task {
  const event = vm.arithmeticEvents[op - Op.Add];
  const handler = typeof b === 'string' ? undefined : metamethod(vm, b, event);
  if (handler !== undefined) return yield call(vm, handler, a, b);
  throw libraryError(`attempt to ${event.name.slice(2)} a '${typeName(a)}' with a '${typeName(b)}'`);
}

function onNumerals(vm: Machine, op: Op, args: readonly LuaValue[]): Outcome {
  vm.beforeScanning(args[0]);
  vm.beforeScanning(args[1]);
  const left = toNumber(args[0]);
  const right = args.length === 1 ? left : toNumber(args[1]);
  if (left !== undefined && right !== undefined) return onNumbers(vm, op, op === Op.Negate ? right : left, right);
  return perform(vm, askRightOperand(vm, op, args[0], args[1]));
}

export function createStringMetatable(vm: Machine, methods: LuaTable): LuaTable {
  const metatable = vm.newTable();
  metatable.setField(vm.events.__index, methods);
  if (vm.dialect.operatorsCoerceStrings) return metatable;
  for (let index = 0; index < ARITHMETIC_EVENTS.length; index++) {
    const op: Op = Op.Add + index;
    if (isBitwise(op)) continue;
    const handler = variadic(vm, (args) => onNumerals(vm, op, args));
    metatable.setField(vm.arithmeticEvents[index], handler);
  }
  return metatable;
}
