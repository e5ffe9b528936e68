/** The parts of a function that several formats have. */
import { DAMAGE_PROBE, type HeaderField, type Part } from './chunk-format';
import type { ChunkReader } from './chunk-reader';
import type { ChunkWriter } from './chunk-writer';
import { MAX_SHORT_STRING, type Constant } from './proto';

/** The header of 5.3 and 5.4. It states the sizes of some C types, and has 0x5678 and 370.5 to show their formats. */
export function headerWithSizes(sizes: Readonly<Record<string, number>>): HeaderField[] {
  return [
    ['\0', 'format mismatch'],
    [DAMAGE_PROBE, 'corrupted chunk'],
    ...Object.entries(sizes).map(([type, size]): HeaderField => [String.fromCharCode(size), `${type} size mismatch`]),
    ['\x78\x56\0\0\0\0\0\0', 'integer format mismatch'],
    ['\0\0\0\0\0\x28\x77\x40', 'float format mismatch'],
  ];
}

/** Before the main function, since 5.3: how many upvalues its closure has. */
export const CLOSURE_SIZE: Part = {
  write: (writer, proto, outer) => outer ?? writer.byte(proto.upvalues.length),
  read: (reader, _proto, outer) => outer ?? (reader.closureSize = reader.byte()),
};

/** The name of the source, unless it is that of the enclosing function. */
export const INHERITED_SOURCE: Part = {
  write: (writer, { source }, outer) => writer.string(writer.strips || source === outer?.source ? undefined : source),
  read: (reader, proto, outer) => (proto.source = reader.string() ?? outer?.source),
};

export const LINE_RANGE: Part = {
  write(writer, proto) {
    writer.int(proto.lineDefined);
    writer.int(proto.lastLineDefined);
  },
  read(reader, proto) {
    proto.lineDefined = reader.int();
    proto.lastLineDefined = reader.int();
  },
};

export const FRAME: Part = {
  write(writer, proto) {
    writer.byte(proto.parameterCount);
    writer.byte(Number(proto.isVararg));
    writer.byte(proto.maxStackSize);
  },
  read(reader, proto) {
    proto.parameterCount = reader.byte();
    proto.isVararg = reader.byte() !== 0;
    proto.maxStackSize = reader.byte();
  },
};

export const CODE: Part = {
  write(writer, { code }) {
    writer.int(code.length);
    writer.words(code);
  },
  read: (reader, proto) => (proto.code = reader.words(reader.int())),
};

export const enum ConstantTag {
  Nil = 0,
  Boolean = 1,
  ShortString = 4,
  LongString = 20,
}

/** How a format tags and stores constants. */
export interface ConstantEncoding {
  readonly floatTag: number;
  readonly longStringTag: number;
  /** Without it, a byte after `ConstantTag.Boolean` tells the two apart. */
  readonly trueTag?: number;
  readonly integers?: {
    readonly tag: number;
    write(writer: ChunkWriter, value: bigint): void;
    read(reader: ChunkReader): bigint;
  };
}

export function plainIntegers(tag: number): ConstantEncoding['integers'] {
  return { tag, write: (writer, value) => writer.int64(value), read: (reader) => reader.int64() };
}

export function constants({ floatTag, longStringTag, trueTag, integers }: ConstantEncoding): Part {
  function write(writer: ChunkWriter, value: Constant): void {
    switch (typeof value) {
      case 'undefined':
        return writer.byte(ConstantTag.Nil);
      case 'boolean':
        if (trueTag !== undefined) return writer.byte(value ? trueTag : ConstantTag.Boolean);
        writer.byte(ConstantTag.Boolean);
        return writer.byte(Number(value));
      case 'bigint':
        if (integers === undefined) return write(writer, Number(value));
        writer.byte(integers.tag);
        return integers.write(writer, value);
      case 'number':
        writer.byte(floatTag);
        return writer.float64(value);
      case 'string':
        writer.byte(value.length <= MAX_SHORT_STRING ? ConstantTag.ShortString : longStringTag);
        return writer.string(value);
    }
  }

  function read(reader: ChunkReader): Constant {
    const tag = reader.byte();
    if (tag === ConstantTag.ShortString || tag === longStringTag) {
      return reader.string() ?? reader.fail('bad format for constant string');
    }
    if (tag === integers?.tag) return integers.read(reader);
    if (tag === floatTag) return reader.float64();
    if (tag === ConstantTag.Nil) return undefined;
    if (tag === ConstantTag.Boolean) return trueTag === undefined && reader.byte() !== 0;
    return tag === trueTag || reader.fail('bad type of a constant');
  }

  return {
    write: (writer, proto) => writer.list(proto.constants, (value) => write(writer, value)),
    read: (reader, proto) => (proto.constants = reader.list(() => read(reader))),
  };
}

export function upvalues(hasKinds: boolean): Part {
  return {
    write: (writer, proto) =>
      writer.list(proto.upvalues, ({ inStack, index, kind }) => {
        writer.byte(Number(inStack));
        writer.byte(index);
        if (hasKinds) writer.byte(kind);
      }),
    read: (reader, proto) =>
      (proto.upvalues = reader.list(() => ({
        name: undefined,
        inStack: reader.byte() !== 0,
        index: reader.byte(),
        kind: hasKinds ? reader.byte() : 0,
      }))),
  };
}

export const NESTED_FUNCTIONS: Part = {
  write: (writer, proto) => writer.list(proto.protos, (nested) => writer.function(nested, proto)),
  read: (reader, proto) => (proto.protos = reader.list(() => reader.function(proto))),
};

export const LOCALS: Part = {
  write: (writer, proto) =>
    writer.list(writer.strips ? [] : proto.locals, ({ name, startPc, endPc }) => {
      writer.string(name);
      writer.int(startPc);
      writer.int(endPc);
    }),
  read: (reader, proto) =>
    (proto.locals = reader.list(() => ({
      name: reader.string() ?? reader.fail('bad name of a local variable'),
      startPc: reader.int(),
      endPc: reader.int(),
    }))),
};

export const UPVALUE_NAMES: Part = {
  write: (writer, proto) => writer.list(writer.strips ? [] : proto.upvalues, ({ name }) => writer.string(name)),
  read(reader, proto) {
    const names = reader.list(() => reader.string());
    if (names.length > proto.upvalues.length) reader.fail('upvalue count mismatch');
    names.forEach((name, i) => (proto.upvalues[i].name = name));
  },
};
