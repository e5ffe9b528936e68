/** The string library, where 5.1 and 5.2 are alike and 5.3 is not. */
import { checkString } from '../../runtime/calls/arguments';
import { variadic } from '../../runtime/calls/natives';
import { argumentError } from '../../runtime/errors/faults';
import type { Machine } from '../../runtime/state/machine';
import { bodyOf, defineLibrary, libraryNamed, removeFields, variadicBodyOf } from '../../stdlib/library';
import { StringAddresses } from '../../stdlib/string/addresses';
import { align } from '../../stdlib/string/conversions';
import type { Directive } from '../../stdlib/string/directives';
import { Formatter } from '../../stdlib/string/format';
import { untilZero } from '../../stdlib/system';
import { detached } from '../../values/strings';
import type { LuaValue } from '../../values/value';

import { asInt } from './table';

/** From this length on, `%s` with no precision does not go through C's `sprintf`. */
const LONG_TEXT = 100;

export class OlderFormatter extends Formatter {
  constructor(vm: Machine) {
    super(vm, new StringAddresses(vm, undefined));
  }

  /** The text for a directive, if this version has its own. */
  protected special(_directive: Directive, _value: LuaValue, _position: number): string | undefined {
    return undefined;
  }

  protected override convert(directive: Directive, args: readonly LuaValue[], position: number): string | undefined {
    if (position > args.length) throw argumentError(position, 'no value');
    return this.special(directive, args[position - 1], position) ?? super.convert(directive, args, position);
  }

  protected override fit(directive: Directive, value: LuaValue, position: number): string {
    const text = checkString(value, position);
    const { precision } = directive;
    if (precision < 0 && text.length >= LONG_TEXT) return text;
    return align(directive, detached(untilZero(precision < 0 ? text : text.slice(0, precision)), text.length));
  }
}

export function openOlderString(vm: Machine, formatter: Formatter): void {
  const library = libraryNamed(vm, 'string');
  const [dump, rep, char] = [bodyOf(library, 'dump'), bodyOf(library, 'rep'), variadicBodyOf(library, 'char')];
  removeFields(library, 'pack', 'packsize', 'unpack');
  defineLibrary(vm, 'string', {
    char: variadic(vm, (args) => char(args.every((code) => asInt(code) === code) ? args : args.map(asInt))),
    dump: (value) => dump(value),
    rep: (text, times, separator) => rep(text, asInt(times), separator),
    format: variadic(vm, (args) => formatter.format(args)),
  });
}
