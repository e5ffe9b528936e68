/** The reference's listing, character for character but for the addresses. */
import type { Constant, Proto } from '@perilune/vm/bytecode';
import { constantText, escapeByte, listedUpvalues, upvalueName } from './description';
import { Outline, type Row, type Sources } from './outline';
import type { Palette } from './palette';

/** A source line is shown each time the code returns to it, so a minified file must not be shown whole. */
const MAX_SOURCE_WIDTH = 160;
const TYPE_LETTERS: Record<string, string> = { undefined: 'N', boolean: 'B', bigint: 'I', number: 'F', string: 'S' };

export interface TextStyle {
  /** Whether to show constants, locals and upvalues. */
  full: boolean;
  sources: Sources;
  palette: Palette;
}

export function* textListing(main: Proto, { full, sources, palette }: TextStyle): Generator<string> {
  const outline = new Outline(main);
  for (const proto of outline.functions.keys()) {
    const address = outline.address(proto);
    yield `\n${palette.heading(title(proto, address))}\n${summary(proto)}\n`;
    const sourceLines = sources.get(proto.source);
    let shownLine: number | undefined;
    for (const row of outline.rows(proto)) {
      if (sourceLines !== undefined && row.line !== undefined && row.line !== shownLine) {
        yield `${palette.source(sourceRow(row.line, sourceLines[row.line - 1] ?? ''))}\n`;
      }
      shownLine = row.line;
      yield instructionRow(row, palette);
    }
    if (!full) continue;
    for (const [name, rows] of Object.entries(tables(proto))) {
      yield `${palette.heading(`${name} (${rows.length}) for ${address}:`)}\n`;
      for (const cells of rows) yield `\t${cells.join('\t')}\n`;
    }
  }
}

function counted(count: number | string, noun: string, isOne = count === 1): string {
  return `${count} ${noun}${isOne ? '' : 's'}`;
}

function title({ source = '=?', lineDefined, lastLineDefined, code, version }: Proto, address: string): string {
  const name = /^[@=]/.test(source) ? source.slice(1) : source.startsWith('\x1b') ? '(bstring)' : '(string)';
  const extent = `<${name}:${lineDefined},${lastLineDefined}>`;
  const size = counted(code.length, 'instruction') + (version === '5.1' ? `, ${code.byteLength} bytes` : '');
  return `${lineDefined === 0 ? 'main' : 'function'} ${extent} (${size} at ${address})`;
}

function summary(proto: Proto): string {
  return [
    counted(`${proto.parameterCount}${proto.isVararg ? '+' : ''}`, 'param', proto.parameterCount === 1),
    counted(proto.maxStackSize, 'slot'),
    counted(listedUpvalues(proto).length, 'upvalue'),
    counted(proto.locals.length, 'local'),
    counted(proto.constants.length, 'constant'),
    counted(proto.protos.length, 'function'),
  ].join(', ');
}

function sourceRow(line: number, text: string): string {
  // The cut must not split a UTF-8 sequence.
  const clipped =
    text.length > MAX_SOURCE_WIDTH
      ? `${text.slice(0, MAX_SOURCE_WIDTH).replace(/[\xc0-\xff][\x80-\xbf]*$/, '')}...`
      : text;
  return `-- ${line}: ${clipped.replace(/[\0-\b\n-\x1f\x7f]/g, escapeByte)}`;
}

function instructionRow({ number, line, name, operands, flagged, remarks }: Row, palette: Palette): string {
  const position = palette.position(`${number}\t[${line ?? '-'}]`);
  const remark = remarks.length > 0 ? `\t${palette.remark(`; ${remarks.join(' ')}`)}` : '';
  return `\t${position}\t${palette.opcode(name.padEnd(9))}\t${operands.join(' ')}${flagged ? 'k' : ''}${remark}\n`;
}

function tables(proto: Proto): Record<string, (string | number)[][]> {
  const constantRow = (value: Constant, i: number): (string | number)[] =>
    proto.version < '5.4' ? [i + 1, constantText(proto, i)] : [i, TYPE_LETTERS[typeof value], constantText(proto, i)];
  return {
    constants: proto.constants.map(constantRow),
    locals: proto.locals.map(({ name, startPc, endPc }, i) => [i, name, startPc + 1, endPc + 1]),
    upvalues: upvalueRows(proto),
  };
}

/** 5.1 lists only names, and so nothing for a stripped chunk. */
function upvalueRows(proto: Proto): (string | number)[][] {
  if (proto.version === '5.1') return proto.upvalues.flatMap(({ name }, i) => (name === undefined ? [] : [[i, name]]));
  return proto.upvalues.map(({ inStack, index }, i) => [i, upvalueName(proto, i), Number(inStack), index]);
}
