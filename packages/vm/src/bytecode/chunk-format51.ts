/**
 * A chunk of 5.1 only counts the upvalues of a function. Where they come from is said by the words after the
 * instruction that makes its closure, and is copied from there into the `Proto`, with the environment as one more.
 */
import type { ChunkFormat, Part } from './chunk-format';
import { constants52, format52, MACHINE_52 } from './chunk-format52';
import { LINE_WORDS } from './chunk-format53';
import { CODE, INHERITED_SOURCE, LINE_RANGE, LOCALS, NESTED_FUNCTIONS, UPVALUE_NAMES } from './chunk-parts';
import { environmentOf, isBatchWord51, Op51, opcode51, upvalueCount51 } from './opcodes51';
import { b53, bx53 } from './opcodes53';
import { VarargLocal, type Proto } from './proto';

const enum VarargFlag {
  HasLocal = 1,
  IsVararg = 2,
  NeedsTable = 4,
}

const CAUSES: Readonly<Record<string, string>> = {
  'truncated chunk': 'unexpected end',
  'not a binary chunk': 'bad header',
  'version mismatch': 'bad header',
  'integer overflow': 'bad integer',
  'bad type of a constant': 'bad constant',
};

/** A function that was loaded without the name of its source is written with `=?`. */
const SOURCE: Part = {
  write(writer, proto, outer) {
    if (outer === undefined && !writer.strips) writer.string(proto.source ?? '=?');
    else INHERITED_SOURCE.write(writer, proto, outer);
  },
  read: (reader, proto, outer) => INHERITED_SOURCE.read(reader, proto, outer),
};

const FRAME: Part = {
  write(writer, proto) {
    writer.byte(upvalueCount51(proto));
    writer.byte(proto.parameterCount);
    writer.byte(
      (proto.isVararg ? VarargFlag.IsVararg : 0) |
        (proto.varargLocal ? VarargFlag.HasLocal : 0) |
        (proto.varargLocal === VarargLocal.Table ? VarargFlag.NeedsTable : 0),
    );
    writer.byte(proto.maxStackSize);
  },
  read(reader, proto, outer) {
    proto.upvalues = Array.from({ length: reader.byte() }, () => environmentOf(0));
    proto.upvalues.push(environmentOf(outer === undefined ? 0 : upvalueCount51(outer)));
    proto.parameterCount = reader.byte();
    const flags = reader.byte();
    proto.isVararg = flags !== 0;
    if (flags & VarargFlag.HasLocal)
      proto.varargLocal = flags & VarargFlag.NeedsTable ? VarargLocal.Table : VarargLocal.Nil;
    else if (flags & VarargFlag.NeedsTable) reader.fail('bad code');
    proto.maxStackSize = reader.byte();
  },
};

/** Whatever is wrong here, the verifier finds. */
function copyCaptures({ code, protos }: Proto): void {
  const copied = new Set<Proto>();
  for (let pc = 0; pc < code.length; pc++) {
    const nested = opcode51(code[pc]) === Op51.Closure && !isBatchWord51(code, pc) && protos[bx53(code[pc])];
    if (!nested || copied.has(nested)) continue;
    copied.add(nested);
    nested.upvalues.slice(0, -1).forEach((upvalue, i) => {
      upvalue.inStack = opcode51(code[pc + 1 + i]) === Op51.Move;
      upvalue.index = b53(code[pc + 1 + i]);
    });
  }
}

const CLOSURES: Part = {
  write: (writer, proto, outer) => NESTED_FUNCTIONS.write(writer, proto, outer),
  read(reader, proto, outer) {
    NESTED_FUNCTIONS.read(reader, proto, outer);
    copyCaptures(proto);
  },
};

const NAMES: Part = {
  write(writer, { upvalues }) {
    const named = writer.strips ? [] : upvalues.filter(({ name }) => name !== undefined);
    writer.list(named, ({ name }) => writer.string(name));
  },
  read(reader, proto, outer) {
    const environment = proto.upvalues.pop()!;
    UPVALUE_NAMES.read(reader, proto, outer);
    proto.upvalues.push(environment);
  },
};

export function format51(): ChunkFormat {
  return {
    ...format52(),
    versionByte: 0x51,
    header: [[`\0${MACHINE_52}`, 'bad header']],
    parts: [SOURCE, LINE_RANGE, FRAME, CODE, constants52(), CLOSURES, LINE_WORDS, LOCALS, NAMES],
    describeFailure: (cause) => `${CAUSES[cause] ?? cause} in precompiled chunk`,
  };
}
