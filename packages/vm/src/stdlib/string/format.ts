/** `string.format`. It becomes a task only when it meets a `__tostring` or a long format. */
import { checkDouble, checkInteger, checkString } from '../../runtime/calls/arguments';
import { newString, reserveString } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { argumentError, libraryError } from '../../runtime/errors/faults';
import { plainToString, toDisplayString } from '../../runtime/operators/tostring';
import type { Task } from '../../runtime/state/frames';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { BLOCK_BYTES, workOfBytes } from '../../values/meter';
import { detached } from '../../values/strings';
import { isNumber, isObject } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { TextBuilder } from '../text-builder';
import type { StringAddresses } from './addresses';
import { CompilationCache } from './cache';
import { align, escapeByte, floatingPoint, numeral, signedInteger, unsignedInteger } from './conversions';
import { parseFormat } from './directives';
import type { Directive, Format } from './directives';

/** A format with more directives is built with care, since its text would be a large rope. */
const FEW_DIRECTIVES = 16;

function checkFlaw(directive: Directive): void {
  if (directive.flaw !== undefined) throw libraryError(directive.flaw);
}

export function quote(vm: Machine, text: string, escape = escapeByte): string {
  const output = new TextBuilder(vm);
  let copied = 0;
  for (let offset = 0; offset < text.length; offset++) {
    if (offset % BLOCK_BYTES === 0) vm.spend(workOfBytes(Math.min(text.length - offset, BLOCK_BYTES)));
    const byte = text.charCodeAt(offset);
    if (byte >= 32 && byte !== 34 && byte !== 92 && byte !== 127) continue;
    const next = text.charAt(offset + 1);
    output.add(text.slice(copied, offset) + escape(byte, next >= '0' && next <= '9'));
    copied = offset + 1;
  }
  return `"${output.finish()}${text.slice(copied)}"`;
}

export class Formatter {
  protected readonly formats = new CompilationCache((source) =>
    parseFormat(source, this.vm.version.string.modifiers === 'strict'),
  );

  constructor(
    protected readonly vm: Machine,
    private readonly addresses: StringAddresses,
  ) {}

  format(args: readonly LuaValue[]): Outcome {
    const { vm } = this;
    const format = this.formats.get(checkString(args[0], 1));
    const { directives } = format;
    if (directives.length > FEW_DIRECTIVES) return perform(vm, this.formatFrom(format, args, 0, ''));
    let text = '';
    for (let index = 0; index < directives.length; index++) {
      const directive = directives[index];
      const piece = this.convert(directive, args, index + 2);
      if (piece === undefined) return perform(vm, this.formatFrom(format, args, index, text));
      text += directive.before + piece;
    }
    text += format.after;
    reserveString(vm, text.length);
    return newString(vm, text);
  }

  private *formatFrom({ directives, after }: Format, args: readonly LuaValue[], start: number, before: string): Task {
    const text = new TextBuilder(this.vm);
    text.add(before);
    for (let index = start; index < directives.length; index++) {
      const directive = directives[index];
      const piece =
        this.convert(directive, args, index + 2) ??
        this.fit(directive, yield toDisplayString(this.vm, args[index + 1]), index + 2);
      text.add(directive.before + piece);
    }
    text.add(after);
    return text.outcome();
  }

  /** The text for an argument, unless that takes a call to `__tostring`. */
  protected convert(directive: Directive, args: readonly LuaValue[], position: number): string | undefined {
    if (position > args.length) throw argumentError(position, 'no value');
    const value = args[position - 1];
    let text: string | undefined;
    switch (directive.conversion) {
      case 's':
        text = plainToString(this.vm, value);
        return text === undefined ? undefined : this.fit(directive, text, position);
      case 'd':
      case 'i':
        text = signedInteger(directive, checkInteger(value, position));
        break;
      case 'x':
      case 'X':
      case 'o':
      case 'u':
        text = unsignedInteger(directive, checkInteger(value, position));
        break;
      case 'c': {
        const code = checkInteger(value, position);
        return align(directive, String.fromCharCode(typeof code === 'number' ? code & 255 : Number(code & 255n)));
      }
      case 'q':
        return this.literal(value, position);
      case 'p':
        return align(directive, this.address(value));
      case '':
        break;
      default:
        text = floatingPoint(directive, checkDouble(value, position));
    }
    checkFlaw(directive);
    return text;
  }

  /** Applies the modifiers of `%s` to an argument's text. */
  protected fit(directive: Directive, value: LuaValue, position: number): string {
    const text = value as string;
    if (!directive.modified || directive.conversion === 'q') return text;
    this.vm.beforeScanning(text);
    if (text.includes('\0')) throw argumentError(position, 'string contains zeros');
    checkFlaw(directive);
    return align(directive, directive.precision < 0 ? text : detached(text.slice(0, directive.precision), text.length));
  }

  private literal(value: LuaValue, position: number): string | undefined {
    const { vm } = this;
    if (typeof value === 'string') return quote(vm, value);
    if (isNumber(value)) return numeral(value, vm.version.string.quotesAllFloats);
    if (isObject(value)) throw argumentError(position, 'value has no literal form');
    return plainToString(vm, value);
  }

  private address(value: LuaValue): string {
    if (typeof value === 'string') return this.addresses.of(value);
    return isObject(value) ? this.vm.address(value) : '(null)';
  }
}
