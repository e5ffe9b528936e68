// What `@perilune/vm/native` has released keeps working.
import assert from 'node:assert/strict';
import * as native from '../src/native';

const RELEASED = `
  ChunkCoverage DIALECTS Exit Fault Halt LIBRARY_NAMES LastingLocals LightUserdata LuaClosure LuaFloat LuaTable
  LuaUserdata NO_ENVIRONMENT NativeFunction SystemError addLastResort allResults apply argumentError
  argumentTypeError call callForAll checkAny checkDouble checkFile checkFunction checkIndex checkInteger checkName
  checkNumber checkOften checkOption checkString checkTable checkUserdata closeState confineHost confineLibraries
  createMachine createMinimalHost execute failureResults float forEachEntry getMetatable index integer isFile
  isFloat isFunction isInteger isNumber isTruthy length libraryError limitMemory loadChunk loadFile memoryError
  metafield native nativeLoader newString numberToString openLibraries optionalIndex optionalString orSystemError
  perform plainToString refuseBinaryChunks reserveString setFields setIndex setMetatable startCoverage startProfiler
  streamFile streamsOf toDisplayString toDouble toInteger toNumber toText tracebackHandler typeName untilZero
  variadic yieldable`;

describe('the deprecated exports', () => {
  it('are all there, and no new ones', () => {
    assert.deepEqual(Object.keys(native).sort(), RELEASED.trim().split(/\s+/));
  });

  it('still tell the versions apart by their switches', () => {
    const { dialect } = native.createMachine({ version: '5.3' });
    assert.equal(dialect, native.DIALECTS['5.3']);
    assert.equal(Object.keys(dialect).length, 30);
    assert.deepEqual([dialect.version, dialect.closing, dialect.loopsWrap], ['5.3', false, true]);
    assert.equal(native.DIALECTS['5.4'].unnamed.native, '(C temporary)');
  });
});
