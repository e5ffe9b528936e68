/** Tables, userdata, metatables and environments. An index is read before anything is taken off the stack. */
import { Size } from '@perilune/vm/vocabulary';
import type { LuaTable, LuaUserdata, LuaValue, Machine, Outcome, Task } from '@perilune/vm/vocabulary';
import { mail } from '../addon';
import { adoptFile } from '../files';
import { Mail, readAddress } from '../layout';
import { runtime } from '../runtime';
import { misuse } from '../stack';
import type { Stack } from '../stack';
import type { Handlers } from './handler';

function userdataAt(stack: Stack, index: number): LuaUserdata {
  const userdata = stack.at(index);
  if (userdata instanceof runtime.LuaUserdata) return userdata;
  throw misuse('used as a full userdata what is none');
}

function hasUserValue({ vm }: Stack, { userValues }: LuaUserdata, number: number): boolean {
  return !vm.version.debug.numbersUserValues || (number >= 1 && number <= userValues.length);
}

function newUserdata(stack: Stack, userValueCount: number): Outcome {
  const { bridge, vm } = stack;
  const size = readAddress(mail, Mail.Wide);
  if (size < 0) throw runtime.runtimeError('memory allocation error: block too big');
  if (size > vm.collector.limit) throw runtime.memoryError();
  const userValues: LuaValue[] = [];
  for (let left = userValueCount; left > 0; left--) userValues.push(undefined);
  if (vm.version.language.hasEnvironments) userValues[0] = stack.environment;
  const userdata = new runtime.LuaUserdata(undefined, userValues);
  userdata.memory = bridge.arena.allocate(size);
  userdata.size = size;
  vm.heap.allocate(Size.Userdata + size);
  return userdata;
}

function* setEnvironment(vm: Machine, value: LuaValue, table: LuaTable): Task {
  if (value instanceof runtime.LuaClosure) yield runtime.exposeFrames(vm);
  return runtime.setEnvironment(vm, value, table);
}

export const tables = {
  get: (stack, index) => runtime.index(stack.vm, stack.at(index), stack.pop()),
  rawGet: (stack, index) => stack.tableAt(index).get(stack.pop()),
  getGlobal: (stack) => runtime.index(stack.vm, stack.globals, stack.pop()),
  setGlobal: (stack) => runtime.setIndex(stack.vm, stack.globals, stack.pop(), stack.pop()),

  set(stack, index, isKeyOnTop) {
    const object = stack.at(index);
    const upper = stack.pop();
    const lower = stack.pop();
    return runtime.setIndex(stack.vm, object, isKeyOnTop ? upper : lower, isKeyOnTop ? lower : upper);
  },

  rawSet(stack, index, isKeyOnTop) {
    const table = stack.tableAt(index);
    const upper = stack.pop();
    const lower = stack.pop();
    const key = isKeyOnTop ? upper : lower;
    const problem = runtime.keyProblem(key);
    if (problem !== undefined) throw runtime.runtimeError(problem);
    return void table.set(key, isKeyOnTop ? lower : upper);
  },

  newTable: (stack, elements) => stack.newTable(elements),
  rawLength: (stack, index) => stack.tableAt(index).length(),

  next(stack, index) {
    const table = stack.tableAt(index);
    const previous = runtime.positionOf(table, stack.pop());
    if (previous === runtime.END) throw runtime.runtimeError("invalid key to 'next'");
    const position = runtime.advance(table, previous);
    if (position === runtime.END) return stack.vm.none();
    return stack.vm.pair(runtime.keyAt(table, position), runtime.valueAt(table, position));
  },

  getMetatable: (stack, index) => (stack.has(index) ? runtime.getMetatable(stack.vm, stack.at(index)) : undefined),

  setMetatable(stack, index) {
    const { vm } = stack;
    const value = stack.at(index);
    const metatable = stack.at(-1) === undefined ? undefined : stack.tableAt(-1);
    stack.pop();
    runtime.setMetatable(vm, value, metatable);
    const isPlain = value instanceof runtime.LuaUserdata && value.payload === undefined;
    if (isPlain && metatable !== undefined && metatable === vm.registry.getString('FILE*'))
      adoptFile(stack.bridge, value);
    return undefined;
  },

  newUserdata,

  getUserValue(stack, index, number) {
    const userdata = userdataAt(stack, index);
    return stack.vm.pair(userdata.userValues[number - 1], hasUserValue(stack, userdata, number));
  },

  setUserValue(stack, index, number) {
    const userdata = userdataAt(stack, index);
    const value = stack.pop();
    const exists = hasUserValue(stack, userdata, number);
    if (exists) userdata.userValues[number - 1] = value;
    return exists;
  },

  getEnvironment: (stack, index) => runtime.environmentOf(stack.vm, stack.at(index)),

  setEnvironment(stack, index) {
    const value = stack.at(index);
    const table = stack.tableAt(-1);
    stack.pop();
    return runtime.perform(stack.vm, setEnvironment(stack.vm, value, table));
  },
} satisfies Handlers;
