import {
  CHUNK_SIGNATURE,
  ConstantTag,
  DAMAGE_PROBE,
  FLOAT_PROBE,
  INTEGER_PROBE,
  type ChunkFormat,
} from './chunk-format';
import { ChunkWriter } from './chunk-writer';
import { MAX_SHORT_STRING, type Constant, type Proto } from './proto';
import { CHUNK_FORMATS } from './versions';

/** The binary chunk of a function, as a byte string. `strip` leaves out its source name, lines and variable names. */
export function dump(proto: Proto, strip: boolean): string {
  const format = CHUNK_FORMATS.get(proto.version);
  const writer = new ChunkWriter();
  writer.bytes(CHUNK_SIGNATURE);
  writer.byte(format.versionByte);
  writer.byte(0);
  writer.bytes(DAMAGE_PROBE);
  for (const [, size] of format.sizes) writer.byte(size);
  writer.int64(INTEGER_PROBE);
  writer.float64(FLOAT_PROBE);
  writer.byte(proto.upvalues.length);
  new Dumper(writer, format, strip).function(proto, undefined);
  return writer.toString();
}

class Dumper {
  constructor(
    private readonly writer: ChunkWriter,
    private readonly format: ChunkFormat,
    private readonly strip: boolean,
  ) {}

  function(proto: Proto, outerSource: string | undefined): void {
    const { writer, format, strip } = this;
    format.writeString(writer, strip || proto.source === outerSource ? undefined : proto.source);
    format.writeInt(writer, proto.lineDefined);
    format.writeInt(writer, proto.lastLineDefined);
    writer.byte(proto.parameterCount);
    writer.byte(Number(proto.isVararg));
    writer.byte(proto.maxStackSize);
    format.writeInt(writer, proto.code.length);
    writer.words(proto.code);
    this.list(proto.constants, (constant) => this.constant(constant));
    this.list(proto.upvalues, ({ inStack, index, kind }) => {
      writer.byte(Number(inStack));
      writer.byte(index);
      if (format.hasUpvalueKinds) writer.byte(kind);
    });
    this.list(proto.protos, (nested) => this.function(nested, proto.source));

    format.writeLines(writer, strip ? { lines: new Int32Array(0) } : proto, proto.lineDefined);
    this.list(strip ? [] : proto.locals, ({ name, startPc, endPc }) => {
      format.writeString(writer, name);
      format.writeInt(writer, startPc);
      format.writeInt(writer, endPc);
    });
    this.list(strip ? [] : proto.upvalues, ({ name }) => format.writeString(writer, name));
  }

  private list<Item>(items: readonly Item[], write: (item: Item) => void): void {
    this.format.writeInt(this.writer, items.length);
    for (const item of items) write(item);
  }

  private constant(value: Constant): void {
    const { writer, format } = this;
    switch (typeof value) {
      case 'undefined':
        return writer.byte(ConstantTag.Nil);
      case 'boolean':
        return format.writeBoolean(writer, value);
      case 'bigint':
        writer.byte(format.integerTag);
        return writer.int64(value);
      case 'number':
        writer.byte(format.floatTag);
        return writer.float64(value);
      case 'string':
        writer.byte(value.length <= MAX_SHORT_STRING ? ConstantTag.ShortString : ConstantTag.LongString);
        return format.writeString(writer, value);
    }
  }
}
