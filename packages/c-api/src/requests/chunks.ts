/** Loading and dumping. A load gives the function or a message, and then a status. */
import type { LuaClosure, LuaValue, Outcome, Task } from '@perilune/vm/vocabulary';
import { mail } from '../addon';
import { Mail, readAddress } from '../layout';
import { runtime } from '../runtime';
import type { Stack } from '../stack';
import { Code } from '../versions';
import { statusOfError } from './calls';
import type { Handlers } from './handler';
import { enclosedText } from './values';

/** The mode `B` only says that the chunk will stay where it is. */
const modeOf = (given: LuaValue): string => (typeof given === 'string' ? given.replace('B', 'b') : 'bt');

function loaded({ vm }: Stack, chunk: LuaClosure | string): Outcome {
  if (typeof chunk !== 'string') return vm.pair(chunk, Code.Ok);
  return vm.pair(chunk, chunk === runtime.OUT_OF_MEMORY ? Code.MemoryError : Code.SyntaxError);
}

function load(stack: Stack, [source, name = '?', mode]: readonly LuaValue[]): Outcome {
  return loaded(stack, runtime.loadChunk(stack.vm, source as string, name as string, modeOf(mode), stack.globals));
}

function* loadPieces(stack: Stack): Task {
  const { bridge, vm, source: outerSource } = stack;
  const reader = readAddress(mail, Mail.Address);
  const nameAndMode = stack.take(2);
  stack.source = '';
  const [succeeded, error] = yield* runtime.allResults(vm, runtime.protect(vm, bridge.functions.read(stack, reader)));
  const { source } = stack;
  stack.source = outerSource;
  return succeeded ? load(stack, [source, ...nameAndMode]) : vm.pair(error, statusOfError(stack, error));
}

function* loadFile(stack: Stack): Task {
  const { bridge, vm } = stack;
  const [path, mode] = stack.take(2) as (string | undefined)[];
  const contents = yield* runtime.readFile(vm, bridge.host, path);
  if ('problem' in contents) return vm.pair(contents.problem, bridge.interface.handlerError + 1);
  return loaded(stack, runtime.loadContents(vm, contents, path, modeOf(mode), stack.globals));
}

export const chunks = {
  load: (stack) => load(stack, stack.take(3)),
  loadPieces: (stack) => runtime.perform(stack.vm, loadPieces(stack)),
  loadFile: (stack) => runtime.perform(stack.vm, loadFile(stack)),
  takePiece: (stack) => void (stack.source += enclosedText(stack.vm)),

  dump(stack, strips) {
    const subject = stack.at(-1);
    return subject instanceof runtime.LuaClosure ? runtime.dumpChunk(subject, strips !== 0) : undefined;
  },
} satisfies Handlers;
