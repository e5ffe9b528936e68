/** The NativeApi of a state. */
import type { Host } from '../../host/host';
import { isErrorCode, isRefusal, SystemError } from '../../host/system-error';
import { display, encode } from '../../host/text';
import { formatGeneral } from '../../numbers/format';
import {
  checkAny,
  checkDouble,
  checkFunction,
  checkIndex,
  checkInteger,
  checkOption,
  checkString,
  checkTable,
  checkUserdata,
  optionalIndex,
  optionalString,
} from '../../runtime/calls/arguments';
import { apply, call } from '../../runtime/calls/calls';
import { native, reserveString, setFields, variadic } from '../../runtime/calls/natives';
import { allResults, perform } from '../../runtime/calls/tasks';
import { loadChunk } from '../../runtime/control/loading';
import { protectedCall } from '../../runtime/control/protect';
import { poll } from '../../runtime/control/safe-points';
import { argumentError, argumentTypeError, Fault, libraryError } from '../../runtime/errors/faults';
import { index, length, setIndex } from '../../runtime/operators/indexing';
import { toDisplayString } from '../../runtime/operators/tostring';
import { isFunction } from '../../runtime/state/functions';
import type { NativeFunction } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { getMetatable, setMetatable } from '../../runtime/state/metatables';
import { toInteger, toNumber, toText } from '../../values/convert';
import { LONG_STRING, Size } from '../../values/heap';
import { workOfBytes } from '../../values/meter';
import { detached } from '../../values/strings';
import { LuaTable } from '../../values/table';
import { forEachEntry } from '../../values/traversal';
import { LightUserdata, LuaUserdata } from '../../values/userdata';
import { float, integer, isInteger, isNumber, isTruthy, rawEquals, toDouble, typeName } from '../../values/value';
import type { LuaInteger, LuaNumber, LuaValue } from '../../values/value';
import { associative } from '../associative';
import { bit32Functions, roundToBits } from '../bit32';
import { Stream } from '../io/stream';
import { perState } from '../per-state';
import { TextBuilder } from '../text-builder';
import type { NativeApi, NativeModule, OpenFile } from './native-api';

function systemError(thrown: unknown): SystemError {
  if (thrown instanceof SystemError) return thrown;
  if (isRefusal(thrown)) return new SystemError('EACCES');
  const code = (thrown as { code?: unknown } | undefined)?.code;
  if (typeof code !== 'string' || !/^E[A-Z\d]+$/.test(code)) throw thrown;
  return new SystemError(isErrorCode(code) ? code : 'EIO');
}

function checkFile(value: LuaValue, position: number): OpenFile | undefined {
  const stream = checkUserdata(value, position, Stream, 'FILE*');
  const { file, isClosed, isReadable, isWritable } = stream;
  if (isClosed) return undefined;
  return {
    descriptor: file.descriptor,
    readable: isReadable,
    writable: isWritable,
    isTerminal: () => file.isTerminal(),
    setMode: (mode) => {
      const { isText } = stream;
      stream.setText(mode === 'text');
      return isText ? 'text' : 'binary';
    },
  };
}

function scanned(vm: Machine, text: string): string {
  vm.charge(workOfBytes(text.length));
  return text;
}

function counted(vm: Machine, made: NativeFunction): NativeFunction {
  vm.heap.allocate(Size.Native);
  return made;
}

function conversionsWithoutIntegers(): Pick<NativeApi, 'float' | 'integer'> {
  const compact = (value: number): LuaNumber =>
    Number.isSafeInteger(value) && !Object.is(value, -0) ? value : float(value);
  return {
    float: compact,
    integer: (value) => compact(Number(integer(value))) as LuaInteger,
  };
}

const apiOf = perState((vm, host: Host): NativeApi => ({
  version: vm.version.name,
  hasIntegers: vm.version.numbers.hasIntegers,
  globals: vm.globals,
  registry: vm.registry,
  host,

  typeName,
  isTruthy,
  isNumber,
  isInteger,
  isTable: (value) => value instanceof LuaTable,
  isFunction,
  rawEquals,
  ...(vm.version.numbers.hasIntegers ? { float, integer } : conversionsWithoutIntegers()),
  toDouble,
  toNumber,
  toInteger,
  roundToBits,
  toText,
  formatDouble: formatGeneral,
  toBytes: (text) => encode(scanned(vm, text)),
  fromBytes: (bytes) => display(scanned(vm, bytes)),
  reserveString: (size) => reserveString(vm, size),
  countString: (bytes) => {
    vm.heap.allocateString(bytes.length);
    if (bytes.length >= LONG_STRING) vm.charge(workOfBytes(bytes.length));
    return bytes;
  },
  detach: detached,
  newText: () => new TextBuilder(vm),

  newTable: () => vm.newTable(),
  newList: (values) => vm.newList(values),
  newModule: (fields) => setFields(vm, vm.newDictionary(), fields),
  newBit32: () => setFields(vm, vm.newDictionary(), bit32Functions(vm)),
  setFields: (table, fields) => setFields(vm, table, fields),
  forEach: forEachEntry,
  newMetatable: (name, fields) => {
    const known = vm.registry.getString(name);
    const metatable = known instanceof LuaTable ? known : vm.newTable();
    vm.registry.setString(name, metatable);
    return setFields(vm, metatable, vm.version.name < '5.3' ? fields : { __name: name, ...fields });
  },
  getMetatable: (value) => getMetatable(vm, value),
  setMetatable: (value, metatable) => setMetatable(vm, value, metatable),
  newUserdata: (payload, metatable, retained) => {
    const userdata = new LuaUserdata(payload, [undefined], retained);
    vm.heap.allocate(Size.Userdata);
    setMetatable(vm, userdata, metatable);
    return userdata;
  },
  setSize: (userdata, bytes) => {
    vm.heap.allocate(Math.max(bytes - userdata.size, 0));
    userdata.size = bytes;
  },
  payloadOf: (value, type) =>
    value instanceof LuaUserdata && value.payload instanceof type ? value.payload : undefined,
  newLightUserdata: () => new LightUserdata(),
  nullPointer: vm.nullPointer,
  keepAlive: (values) => {
    vm.collector.roots.add(values);
    return () => void vm.collector.roots.delete(values);
  },

  function: (body, required) => counted(vm, native(vm, body, required)),
  variadic: (body) => counted(vm, variadic(vm, body)),
  associative: (combine, body) => counted(vm, associative(vm, combine, body)),
  none: () => vm.none(),
  pair: (first, second) => vm.pair(first, second),
  triple: (first, second, third) => vm.triple(first, second, third),
  list: (values) => vm.list(values),
  error: libraryError,
  argumentError,
  argumentTypeError,
  systemError,
  checkpoint: () => vm.checkpoint(),
  spend: (work) => vm.spend(work),
  reserve: (bytes) => vm.reserve(bytes),

  checkAny,
  checkString,
  optionalString,
  checkOption,
  checkDouble,
  checkInteger,
  checkIndex,
  optionalIndex,
  checkTable,
  checkFunction,
  checkUserdata,
  checkFile,

  call: (callee, ...args) => call(vm, callee, ...args),
  apply: (callee, args) => apply(vm, callee, args),
  protectedCall: (callee, args) => protectedCall(vm, callee, args),
  index: (object, key) => index(vm, object, key),
  setIndex: (object, key, value) => setIndex(vm, object, key, value),
  length: (object) => length(vm, object),
  display: (value) => toDisplayString(vm, value),
  safePoint: () => (vm.fuel <= 0 ? poll(vm) : undefined),
  load: (source, chunkName) => {
    const chunk = loadChunk(vm, source, chunkName, 't', vm.globals);
    if (typeof chunk === 'string') throw new Fault(chunk);
    return chunk;
  },
  perform: (task) => perform(vm, task),
  allResults: (outcome) => allResults(vm, outcome),
  isUnwinding: (outcome) => vm.isUnwinding(outcome),
  first: (outcome) => vm.first(outcome),
  all: (outcome) => vm.all(outcome),
}));

/** The function that `require` calls to open a module. */
export function nativeLoader(vm: Machine, host: Host, open: NativeModule): NativeFunction {
  return native(vm, (name) => open(apiOf(vm, host), toText(name) ?? ''));
}
