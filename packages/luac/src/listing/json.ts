/** The listing as one JSON document, which docs/luac.md describes. */
import { isUtf8 } from 'node:buffer';
import type { Constant, Proto } from '@perilune/vm/bytecode';
import { toBytes } from '@perilune/vm/node';
import { toBuffer } from '../system';
import { constantText, listedUpvalues } from './description';
import { Outline, type Sources } from './outline';

const TYPE_NAMES: Record<string, string> = { undefined: 'nil', bigint: 'integer', number: 'float' };

function decoded(bytes: string | undefined): string | null {
  return bytes === undefined ? null : toBuffer(bytes).toString();
}

/** The value of a constant, if JSON can hold it exactly. */
function exactValue(value: Constant): unknown {
  switch (typeof value) {
    case 'string':
      return isUtf8(toBuffer(value)) ? decoded(value) : undefined;
    case 'bigint':
      return Number.isSafeInteger(Number(value)) ? Number(value) : undefined;
    case 'number':
      return Number.isFinite(value) ? value : undefined;
    default:
      return value ?? null;
  }
}

function describeFunction(proto: Proto, outline: Outline, sources: Sources): object {
  const sourceLines = sources.get(proto.source);
  let shownLine: number | undefined;
  const instructions = Array.from(outline.rows(proto), ({ number, line, name, operands, flagged, remarks }) => {
    const text = line === undefined || line === shownLine ? undefined : sourceLines?.[line - 1];
    shownLine = line;
    return {
      pc: number,
      line: line ?? null,
      opcode: name,
      operands,
      k: flagged || undefined,
      comment: decoded(remarks.join(' ')) || undefined,
      sourceText: decoded(text) ?? undefined,
    };
  });
  return {
    source: decoded(proto.source),
    lineDefined: proto.lineDefined,
    lastLineDefined: proto.lastLineDefined,
    parameters: proto.parameterCount,
    isVararg: proto.isVararg,
    slots: proto.maxStackSize,
    instructions,
    constants: proto.constants.map((value, index) => ({
      type: TYPE_NAMES[typeof value] ?? typeof value,
      text: constantText(proto, index),
      value: exactValue(value),
    })),
    locals: proto.locals.map(({ name, startPc, endPc }) => ({
      name: decoded(name),
      startPc: startPc + 1,
      endPc: endPc + 1,
    })),
    upvalues: listedUpvalues(proto).map(({ name, inStack, index }) => ({ name: decoded(name), inStack, index })),
    functions: proto.protos.map((nested) => outline.functions.get(nested)),
  };
}

export function* jsonListing(main: Proto, sources: Sources): Generator<string> {
  const outline = new Outline(main);
  yield `{"version":"${main.version}","functions":[`;
  for (const proto of outline.functions.keys()) {
    yield `${proto === main ? '' : ','}\n${toBytes(JSON.stringify(describeFunction(proto, outline, sources)))}`;
  }
  yield '\n]}\n';
}
