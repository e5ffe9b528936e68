import {
  CHUNK_SIGNATURE,
  ChunkError,
  ConstantTag,
  DAMAGE_PROBE,
  FLOAT_PROBE,
  INTEGER_PROBE,
  type ChunkFormat,
} from './chunk-format';
import { ChunkReader } from './chunk-reader';
import type { Constant, LuaVersion, Proto, UpvalueDescription } from './proto';
import { verify } from './verify';
import { CHUNK_FORMATS, DEFAULT_VERSION, LUA_VERSIONS } from './versions';

export { ChunkError };

/** Deeper than any compiler nests functions, and shallow enough for recursion over them. */
const MAX_NESTING = 250;

/** The version that a chunk's header names, if it is a binary chunk of a supported one. */
export function chunkVersion(bytes: string): LuaVersion | undefined {
  if (!bytes.startsWith(CHUNK_SIGNATURE)) return undefined;
  const versionByte = bytes.charCodeAt(CHUNK_SIGNATURE.length);
  return LUA_VERSIONS.find((version) => version === `${versionByte >> 4}.${versionByte & 15}`);
}

/**
 * Reads and verifies a binary chunk, or throws a `ChunkError`. Given a version, it takes only chunks of that one.
 * Like the reference, it ignores whatever follows the chunk.
 */
export function undump(bytes: string, chunkName: string, version?: LuaVersion): Proto {
  return new Loader(bytes, chunkName, version ?? chunkVersion(bytes) ?? DEFAULT_VERSION).chunk();
}

function displayName(chunkName: string): string {
  if (chunkName[0] === '@' || chunkName[0] === '=') return chunkName.slice(1);
  return chunkName[0] === CHUNK_SIGNATURE[0] ? 'binary string' : chunkName;
}

/** What to add to "version mismatch", when the header names a version that exists. */
function versionAdvice(versionByte: number): string {
  const named = `${versionByte >> 4}.${versionByte & 15}`;
  if (LUA_VERSIONS.some((version) => version === named))
    return `: the chunk is for Lua ${named}, so --std=${named} is needed`;
  return /^5\.[0-5]$/.test(named) ? `: the chunk is for Lua ${named}, so compile its source again` : '';
}

class Loader {
  private readonly format: ChunkFormat;
  private readonly reader: ChunkReader;

  constructor(
    bytes: string,
    private readonly chunkName: string,
    private readonly version: LuaVersion,
  ) {
    this.format = CHUNK_FORMATS.get(version);
    this.reader = new ChunkReader(bytes, (cause) => this.fail(cause));
  }

  private fail(cause: string, advice = ''): never {
    throw new ChunkError(`${displayName(this.chunkName)}: ${this.format.describeFailure(cause)}${advice}`);
  }

  chunk(): Proto {
    this.header();
    const upvalueCount = this.reader.byte();
    const main = this.function(undefined, 0);
    if (main.upvalues.length !== upvalueCount) this.fail('upvalue count mismatch');
    verify(main, (problem) => this.fail(problem));
    return main;
  }

  private header(): void {
    const { reader, format } = this;
    if (reader.bytes(CHUNK_SIGNATURE.length) !== CHUNK_SIGNATURE) this.fail('not a binary chunk');
    const versionByte = reader.byte();
    if (versionByte !== format.versionByte) this.fail('version mismatch', versionAdvice(versionByte));
    if (reader.byte() !== 0) this.fail('format mismatch');
    if (reader.bytes(DAMAGE_PROBE.length) !== DAMAGE_PROBE) this.fail('corrupted chunk');
    for (const [type, size] of format.sizes) if (reader.byte() !== size) this.fail(`${type} size mismatch`);
    if (reader.int64() !== INTEGER_PROBE) this.fail('integer format mismatch');
    if (reader.float64() !== FLOAT_PROBE) this.fail('float format mismatch');
  }

  private function(outerSource: string | undefined, depth: number): Proto {
    const { reader, format } = this;
    if (depth > MAX_NESTING) this.fail('functions nested too deeply');
    const source = format.readString(reader) ?? outerSource;
    const lineDefined = format.readInt(reader);
    // The fields are read in the order in which they are written here.
    const proto: Proto = {
      version: this.version,
      source,
      lineDefined,
      lastLineDefined: format.readInt(reader),
      parameterCount: reader.byte(),
      isVararg: reader.byte() !== 0,
      maxStackSize: reader.byte(),
      code: reader.words(format.readInt(reader)),
      constants: this.list(() => this.constant()),
      upvalues: this.list(() => this.upvalue()),
      protos: this.list(() => this.function(source, depth + 1)),
      ...format.readLines(reader, lineDefined),
      locals: this.list(() => ({
        name: format.readString(reader) ?? this.fail('bad name of a local variable'),
        startPc: format.readInt(reader),
        endPc: format.readInt(reader),
      })),
    };
    const names = this.list(() => format.readString(reader));
    if (names.length > proto.upvalues.length) this.fail('upvalue count mismatch');
    names.forEach((name, i) => (proto.upvalues[i].name = name));
    return proto;
  }

  private list<Item>(read: () => Item): Item[] {
    const count = this.format.readInt(this.reader);
    this.reader.require(count);
    const items: Item[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  private upvalue(): UpvalueDescription {
    const { reader } = this;
    const inStack = reader.byte() !== 0;
    return { name: undefined, inStack, index: reader.byte(), kind: this.format.hasUpvalueKinds ? reader.byte() : 0 };
  }

  private constant(): Constant {
    const { reader, format } = this;
    const tag = reader.byte();
    if (tag === ConstantTag.ShortString || tag === ConstantTag.LongString) {
      return format.readString(reader) ?? this.fail('bad format for constant string');
    }
    if (tag === format.integerTag) return reader.int64();
    if (tag === format.floatTag) return reader.float64();
    if (tag === ConstantTag.Nil) return undefined;
    return format.readBoolean(reader, tag) ?? this.fail('bad type of a constant');
  }
}
