/** Makes functions of source text and binary chunks, and binary chunks of functions. */
import { dump } from '../../bytecode/dump';
import type { Proto } from '../../bytecode/proto';
import { ChunkError, undump } from '../../bytecode/undump';
import { compile, CompileError } from '../../compiler/compile';
import { Size } from '../../values/heap';
import { meter } from '../../values/meter';
import type { LuaValue } from '../../values/value';
import { Fault } from '../errors/faults';
import { OUT_OF_MEMORY, refusedChunk } from '../errors/messages';
import type { Archive, StoredChunk } from '../state/archive';
import { blankClosure, Box } from '../state/functions';
import type { LuaClosure } from '../state/functions';
import type { Machine } from '../state/machine';
import { codeWeight } from './weights';

const ESCAPE = 27;
/** What the JavaScript heap gives to each byte of a chunk while it is read, and to each instruction once it runs. */
const BYTES_TO_READ = 4;
const BYTES_TO_RUN = 180;
const LEAST_WORK = 64;
/** The work of each stretch of source after which the compiler reports, and what its code weighs at the least. */
const WORK_OF_STRETCH = 1 << 15;
const BYTES_OF_STRETCH = 1 << 19;
/** What the compiler may take of the JavaScript heap: this much, and so many times the memory limit. */
const YOUNG_GARBAGE = 32 << 20;
const HOST_BYTES_PER_BYTE = 3;

function bytesToRun({ code, protos }: Proto): number {
  return protos.reduce((sum, nested) => sum + bytesToRun(nested), code.length * BYTES_TO_RUN);
}

export function isBinaryChunk(bytes: string): boolean {
  return bytes.charCodeAt(0) === ESCAPE;
}

/** Compiles a few lines that a user has typed, past the cache and the limits, or gives their syntax error. */
export function protoOrMessage(vm: Machine, source: string, chunkName: string): Proto | string {
  try {
    return compile(source, chunkName, vm.version.name);
  } catch (error) {
    if (error instanceof CompileError) return error.message;
    throw error;
  }
}

/** A closure of a main function, with `environment` in the upvalue that is for it. */
export function instantiate(vm: Machine, proto: Proto, environment: LuaValue, archive?: Archive): LuaClosure {
  const closure = blankClosure(vm.engine.load(proto, archive));
  const { hasEnvironments, givesGlobalsOnlyAlone } = vm.version.language;
  if (givesGlobalsOnlyAlone && proto.upvalues.length > 1 && environment === vm.globals) environment = undefined;
  const place = hasEnvironments ? proto.upvalues.length - 1 : 0;
  proto.upvalues.forEach((_, index) => closure.setUpvalue(index, new Box(index === place ? environment : undefined)));
  return closure;
}

/**
 * A long string or comment makes one stretch, and little code. The tree of one huge statement can take far more than
 * its code will, which only the JavaScript heap can tell.
 */
function progressListener({ collector }: Machine): () => void {
  let stretches = 0;
  let mostRoom = 0;
  return () => {
    meter.spend(WORK_OF_STRETCH);
    meter.reserve(++stretches * BYTES_OF_STRETCH);
    if (collector.limit === Infinity || collector.hostRoom === undefined) return;
    const room = collector.hostRoom(1);
    mostRoom = Math.max(mostRoom, room);
    meter.reserve((mostRoom - room - YOUNG_GARBAGE) / HOST_BYTES_PER_BYTE);
  };
}

function compileOrFind(vm: Machine, source: string, chunkName: string): StoredChunk {
  const { chunks, version } = vm;
  const known = chunks?.find(source, chunkName, version.name);
  if (known !== undefined) return known;
  const proto = compile(source, chunkName, version.name, progressListener(vm));
  return chunks?.keep(source, chunkName, proto) ?? { proto, archive: undefined };
}

/**
 * Loads a chunk, or gives the message that says why it cannot.
 * @param mode which kinds are allowed: `b` for binary, `t` for text
 */
export function loadChunk(
  vm: Machine,
  bytes: string,
  chunkName: string,
  mode: string,
  environment: LuaValue,
): LuaClosure | string {
  const kind = isBinaryChunk(bytes) ? 'binary' : 'text';
  if (!vm.restrictions.loadsBinaryChunks) mode = mode.replaceAll('b', '');
  if (!mode.includes(kind[0])) return refusedChunk(kind, mode);
  if (!vm.heap.hasRoom(bytes.length * BYTES_TO_READ)) return OUT_OF_MEMORY;
  const version = vm.version.name;
  try {
    vm.charge(LEAST_WORK + bytes.length);
    const { proto, archive } =
      kind === 'binary'
        ? { proto: undump(bytes, chunkName, version), archive: undefined }
        : compileOrFind(vm, bytes, chunkName);
    if (!vm.heap.hasRoom(bytes.length * BYTES_TO_RUN) && !vm.heap.hasRoom(bytesToRun(proto))) return OUT_OF_MEMORY;
    const weight = codeWeight(proto);
    vm.reserve(weight);
    vm.collector.noteCode(Size.Closure + Size.Upvalue + weight);
    if (kind === 'binary') vm.heap.allocateString(proto.source?.length ?? 0);
    vm.engine.jit.noteChunk(bytes.length);
    return instantiate(vm, proto, environment, archive);
  } catch (error) {
    if (error instanceof Fault && error.value === OUT_OF_MEMORY) return OUT_OF_MEMORY;
    if (!(error instanceof CompileError || error instanceof ChunkError)) throw error;
    vm.heap.allocateString(error.message.length);
    return error.message;
  }
}

export function dumpChunk(closure: LuaClosure, strip: boolean): string {
  return dump(closure.unit.proto, strip);
}
