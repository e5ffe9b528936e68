/**
 * A compiled chunk in the form that is quickest to start from, for a cache. Nothing is read until it is needed: most
 * functions of a library never run, and the names of locals are seldom asked for.
 *
 * It has 32-bit words and a text. Each function is a run of words: a header, where its children start, its code and
 * its lines. Its lists are pieces of JSON in the text, which the engine parses faster than any code of ours that is
 * still cold. An image is only ever read by the build that made it, and is not checked.
 */
import { hasSignBit } from '../numbers/float-bits';
import { intern, INTERNED_PER_CHUNK, LONGEST_INTERNED } from './intern';
import {
  VarargLocal,
  type Constant,
  type LocalDescription,
  type LuaVersion,
  type Proto,
  type UpvalueDescription,
} from './proto';

export interface Image {
  /** The first is where the main function starts. */
  readonly words: Int32Array;
  /** A byte string. */
  readonly text: string;
}

const enum Header {
  LineDefined,
  LastLineDefined,
  ParameterCount,
  IsVararg,
  VarargLocal,
  MaxStackSize,
  Weight,
  ChildCount,
  CodeLength,
  /** Where each list starts in the text, and so where the one before it ends. */
  Upvalues,
  Constants,
  Locals,
  AbsoluteLines,
  TextEnd,
  Length,
}

/** JSON has no nil, no bigint and only some floats. */
type StoredConstant = string | boolean | null | number | [integer: string] | [sign: number, magnitude: string];

/** JSON.parse gives the engine's own copy of a string up to this length. */
const INTERNED_BY_JSON = 10;

function storeConstant(constant: Constant): StoredConstant {
  if (typeof constant === 'bigint') return [`${constant}`];
  if (typeof constant !== 'number') return constant ?? null;
  return Number.isFinite(constant) && constant !== 0
    ? constant
    : [hasSignBit(constant) ? -1 : 1, `${Math.abs(constant)}`];
}

/** What the functions of one load of a chunk share. */
interface Load {
  readonly image: Image;
  readonly version: LuaVersion;
  readonly chunkName: string;
  /** As from the compiler, equal constants are one string, which `%p` shows. */
  longStrings: Map<string, string> | undefined;
}

function restoreString(load: Load, text: string, index: number): string {
  if (text.length <= INTERNED_BY_JSON) return text;
  if (text.length <= LONGEST_INTERNED && index < INTERNED_PER_CHUNK) return intern(text);
  const strings = (load.longStrings ??= new Map());
  if (!strings.has(text)) strings.set(text, text);
  return strings.get(text);
}

function restoreConstant(load: Load, stored: StoredConstant, index: number): Constant {
  if (typeof stored === 'string') return restoreString(load, stored, index);
  if (!Array.isArray(stored)) return stored ?? undefined;
  if (stored.length === 1) return BigInt(stored[0]);
  // A NaN has a sign too, which a product would not give it.
  const magnitude = Math.abs(Number(stored[1]));
  return stored[0] < 0 ? -magnitude : magnitude;
}

function wordCount({ code, protos }: Proto): number {
  return protos.reduce((sum, child) => sum + wordCount(child), Header.Length + protos.length + code.length * 2);
}

/** @param main straight from the compiler, and so with its lines */
export function makeImage(main: Proto, weigh: (proto: Proto) => number): Image {
  const words = new Int32Array(1 + wordCount(main));
  let used = 1;
  let text = '';
  const store = (list: unknown): number => (text += JSON.stringify(list)).length;

  function add(proto: Proto): number {
    const { code, protos } = proto;
    const children = protos.map(add);
    const start = used;
    words[start + Header.LineDefined] = proto.lineDefined;
    words[start + Header.LastLineDefined] = proto.lastLineDefined;
    words[start + Header.ParameterCount] = proto.parameterCount;
    words[start + Header.IsVararg] = proto.isVararg ? 1 : 0;
    words[start + Header.VarargLocal] = proto.varargLocal ?? VarargLocal.None;
    words[start + Header.MaxStackSize] = proto.maxStackSize;
    words[start + Header.Weight] = weigh(proto);
    words[start + Header.ChildCount] = protos.length;
    words[start + Header.CodeLength] = code.length;
    words[start + Header.Upvalues] = text.length;
    words[start + Header.Constants] = store(proto.upvalues);
    words[start + Header.Locals] = store(proto.constants.map(storeConstant));
    words[start + Header.AbsoluteLines] = store(proto.locals);
    words[start + Header.TextEnd] = store(proto.absoluteLinePcs ?? null);
    words.set(children, (used += Header.Length));
    words.set(code, (used += children.length));
    words.set(proto.lines, (used += code.length));
    used += code.length;
    return start;
  }

  words[0] = add(main);
  return { words, text };
}

class ImageProto implements Proto {
  readonly version: LuaVersion;
  readonly source: string;
  readonly lineDefined: number;
  readonly lastLineDefined: number;
  readonly parameterCount: number;
  readonly isVararg: boolean;
  readonly varargLocal: VarargLocal;
  readonly maxStackSize: number;
  readonly weight: number;
  readonly upvalues: UpvalueDescription[];
  private readonly image: Image;
  private knownCode: Int32Array | undefined = undefined;
  private knownLines: Int32Array | undefined = undefined;
  private knownConstants: Constant[] | undefined = undefined;
  private knownLocals: LocalDescription[] | undefined = undefined;
  private knownProtos: Proto[] | undefined = undefined;

  constructor(
    private readonly load: Load,
    private readonly start: number,
  ) {
    const { words } = (this.image = load.image);
    this.version = load.version;
    this.source = load.chunkName;
    this.lineDefined = words[start + Header.LineDefined];
    this.lastLineDefined = words[start + Header.LastLineDefined];
    this.parameterCount = words[start + Header.ParameterCount];
    this.isVararg = words[start + Header.IsVararg] === 1;
    this.varargLocal = words[start + Header.VarargLocal];
    this.maxStackSize = words[start + Header.MaxStackSize];
    this.weight = words[start + Header.Weight];
    this.upvalues = this.list(Header.Upvalues);
  }

  get code(): Int32Array {
    return (this.knownCode ??= this.byInstruction(0));
  }

  get lines(): Int32Array {
    return (this.knownLines ??= this.byInstruction(1));
  }

  get constants(): Constant[] {
    return (this.knownConstants ??= this.list<StoredConstant[]>(Header.Constants).map((stored, index) =>
      restoreConstant(this.load, stored, index),
    ));
  }

  get locals(): LocalDescription[] {
    return (this.knownLocals ??= this.list<LocalDescription[]>(Header.Locals));
  }

  get absoluteLinePcs(): readonly number[] | undefined {
    return this.list<number[] | null>(Header.AbsoluteLines) ?? undefined;
  }

  get protos(): Proto[] {
    if (this.knownProtos !== undefined) return this.knownProtos;
    const { image, start } = this;
    const protos: Proto[] = [];
    for (let child = 0; child < image.words[start + Header.ChildCount]; child++) {
      protos.push(new ImageProto(this.load, image.words[start + Header.Length + child]));
    }
    return (this.knownProtos = protos);
  }

  private list<List>(field: Header): List {
    const { words, text } = this.image;
    return JSON.parse(text.slice(words[this.start + field], words[this.start + field + 1]));
  }

  /** One of the runs that have a word for each instruction. */
  private byInstruction(run: number): Int32Array {
    const {
      start,
      image: { words },
    } = this;
    const length = words[start + Header.CodeLength];
    const first = start + Header.Length + words[start + Header.ChildCount] + run * length;
    return words.subarray(first, first + length);
  }
}

export function protoOfImage(image: Image, version: LuaVersion, chunkName: string): Proto {
  return new ImageProto({ image, version, chunkName, longStrings: undefined }, image.words[0]);
}
