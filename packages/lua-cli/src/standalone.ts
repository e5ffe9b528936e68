/** What the manual's chapter on the standalone interpreter asks for, in its order. */
import {
  index,
  length,
  libraryError,
  loadChunk,
  loadFile,
  LuaTable,
  perform,
  setIndex,
  toInteger,
} from '@perilune/vm/internal';
import type { LuaClosure, LuaValue, Machine, Task } from '@perilune/vm/internal';
import type { Action, Options } from './options';
import type { Result, Session } from './session';

/** Makes the table `arg`, where the script's name is at 0. Without a script, the interpreter's name is. */
export function defineArguments(vm: Machine, commandLine: readonly string[], zero: number): void {
  const table = vm.newList(commandLine.slice(zero + 1));
  for (let position = zero; position >= 0; position--) table.setInteger(position - zero, commandLine[position]);
  vm.globals.setString('arg', table);
}

function callChunk(session: Session, chunk: LuaClosure | string): boolean {
  return session.check(typeof chunk === 'string' ? { kind: 'error', value: chunk } : session.call(chunk));
}

function runString(session: Session, source: string, chunkName: string): boolean {
  return callChunk(session, loadChunk(session.vm, source, chunkName, 'bt', session.vm.globals));
}

/** The first result is the chunk, and any others are its arguments. */
function load(session: Session, path: string | undefined, takesArguments: boolean): Result {
  const { vm, host } = session;
  let problem: string | undefined;
  function* task(): Task {
    const chunk = yield* loadFile(vm, host, path);
    if (typeof chunk === 'string') return (problem = chunk);
    return takesArguments ? vm.list([chunk, ...(yield* scriptArguments(vm))]) : chunk;
  }
  const result = session.run(() => perform(vm, task()));
  return problem === undefined ? result : { kind: 'error', value: problem };
}

/** Earlier options may have changed `arg`, and the script gets what it holds now. */
function* scriptArguments(vm: Machine): Task<LuaValue[]> {
  const table = yield index(vm, vm.globals, 'arg');
  if (!(table instanceof LuaTable)) throw libraryError("'arg' is not a table");
  const count = toInteger(yield length(vm, table));
  if (count === undefined) throw libraryError('object length is not an integer');
  return Array.from({ length: Number(count) }, (_, position) => table.getInteger(position + 1));
}

/** Runs a file, or standard input if there is no path. */
export function runFile(session: Session, path: string | undefined, takesArguments = false): boolean {
  session.interrupts.disarm();
  const loaded = load(session, path, takesArguments);
  return session.check(loaded) && session.check(session.call(loaded.values[0], loaded.values.slice(1)));
}

function runInitialization(session: Session): boolean {
  const names = [`LUA_INIT_${session.vm.version.name.replace('.', '_')}`, 'LUA_INIT'];
  for (const name of names.slice(session.vm.version.command.isTerse ? 1 : 0)) {
    const value = session.host.environment(name);
    if (value === undefined) continue;
    return value.startsWith('@') ? runFile(session, value.slice(1)) : runString(session, value, `=${name}`);
  }
  return true;
}

/** The global and the module that `-l` names. A suffix such as `-v2` is no part of the global's name. */
function libraryNames(vm: Machine, operand: string): [string, string] {
  if (!vm.version.command.namedRequires) return [operand, operand];
  const equals = operand.indexOf('=');
  return equals < 0 ? [operand.split('-')[0], operand] : [operand.slice(0, equals), operand.slice(equals + 1)];
}

function requireLibrary(session: Session, operand: string): boolean {
  const { vm } = session;
  const [global, module] = libraryNames(vm, operand);
  const found = session.run(() => index(vm, vm.globals, 'require'));
  const loaded = found.kind === 'results' ? session.call(found.values[0], [module]) : found;
  if (vm.version.command.isTerse) return session.check(loaded);
  return session.check(loaded) && session.check(session.run(() => setIndex(vm, vm.globals, global, loaded.values[0])));
}

function runAction(session: Session, action: Action): boolean {
  if (action.option === '-e') return runString(session, action.operand, '=(command line)');
  if (action.option === '-l') return requireLibrary(session, action.operand);
  session.vm.warn('@on', false);
  return true;
}

/** Runs LUA_INIT and the options, up to the first that fails. */
export function runPreliminaries(session: Session, options: Options, ignoresEnvironment: boolean): boolean {
  return (
    (ignoresEnvironment || runInitialization(session)) && options.actions.every((action) => runAction(session, action))
  );
}
