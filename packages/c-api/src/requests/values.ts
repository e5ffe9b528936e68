/** The stack, conversions and operators. */
import { Operator } from '@perilune/vm/vocabulary';
import type { LuaValue, Machine, Outcome } from '@perilune/vm/vocabulary';
import { addon, mail } from '../addon';
import { Mail, readAddress } from '../layout';
import { runtime } from '../runtime';
import { misuse } from '../stack';
import type { Stack } from '../stack';
import { callStandard } from '../standard-library';
import type { Handler, Handlers } from './handler';

/** The bytes whose address and length are in the mailbox. */
export function enclosedText(vm: Machine): string {
  const length = readAddress(mail, Mail.Wide);
  const address = readAddress(mail, Mail.Address);
  if (length < 0 || !vm.heap.hasRoomForString(length)) throw runtime.memoryError();
  vm.heap.allocateString(length);
  return length === 0 ? '' : addon.text(address, length);
}

function comparison(compare: () => (vm: Machine, left: LuaValue, right: LuaValue) => Outcome): Handler {
  return (stack, left, right) =>
    stack.has(left) && stack.has(right) && compare()(stack.vm, stack.at(left), stack.at(right));
}

function toPointer({ bridge, vm }: Stack, value: LuaValue): Outcome {
  if (typeof value !== 'object' || value.type === 'number') return 0;
  if (value instanceof runtime.LightUserdata) return bridge.holdings.addressOf(value);
  if (value instanceof runtime.LuaUserdata) return bridge.memoryOf(value).address;
  return value instanceof runtime.LuaThread ? bridge.threadOf(value).address : Number(vm.address(value));
}

export const values = {
  nothing: () => undefined,
  failForMemory: ({ vm }) => runtime.raise(vm, runtime.memoryError()),
  grow: (stack, count) => void stack.reserve(count),
  fetch: (stack, index) => void stack.fetch(index),
  store: (stack, index) => void stack.store(index, stack.pop()),
  move: (stack, id, count) => void stack.bridge.threadWithId(id).receive(stack.take(count)),
  string: ({ vm }) => enclosedText(vm),

  /** A number turns into a string where it is. */
  pin(stack, place, index) {
    const value = stack.read(place);
    const text = runtime.toText(value) as string;
    if (text !== value) stack.write(place, text);
    if (text !== value && place === 0) stack.store(index, text);
    return void stack.pin(place, text);
  },

  toNumber: (stack, index) => runtime.toNumber(stack.at(index)),
  toPointer: (stack, index) => toPointer(stack, stack.at(index)),
  isNative: (stack, index) => stack.at(index) instanceof runtime.NativeFunction,
  encodeCharacter: ({ bridge }, code) => callStandard(bridge, 'utf8.char', [code]),

  /** For `lua_pushfstring`. */
  unknownConversion({ bridge }, code) {
    const { number } = bridge.interface;
    const conversion = code === 0 ? '%' : `%${String.fromCharCode(code)}`;
    if (number === 501 || number === 505) return conversion;
    throw new runtime.Fault(`invalid option '${conversion}' to 'lua_pushfstring'`);
  },

  concatenate: (stack, count) => runtime.concatenateAll(stack.vm, stack.take(count), 0, count - 1),
  length: (stack, index) => runtime.length(stack.vm, stack.at(index)),
  display: (stack, index) => runtime.toDisplayString(stack.vm, stack.at(index)),

  arithmetic(stack, code) {
    const operator = stack.bridge.interface.operators[code] as Operator | undefined;
    if (operator === undefined) throw misuse('asked for an unknown operator');
    const right = stack.pop();
    const isUnary = operator === Operator.Negate || operator === Operator.BitNot;
    return runtime.arithmetic(stack.vm, operator, isUnary ? right : stack.pop(), right);
  },

  rawEqual: comparison(() => (_, left, right) => runtime.rawEquals(left, right)),
  equal: comparison(() => runtime.equals),
  lessThan: comparison(() => runtime.lessThan),
  lessEqual: comparison(() => runtime.lessEqual),
} satisfies Handlers;
