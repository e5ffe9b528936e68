/** `gsub`. It runs as a plain loop, and becomes a task only when the Lua code that it calls unwinds the stack. */
import { checkString, optionalIndex } from '../../runtime/calls/arguments';
import { apply, call } from '../../runtime/calls/calls';
import { perform } from '../../runtime/calls/tasks';
import { libraryError } from '../../runtime/errors/faults';
import { index } from '../../runtime/operators/indexing';
import type { Task } from '../../runtime/state/frames';
import { isFunction } from '../../runtime/state/functions';
import type { LuaFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { toText } from '../../values/convert';
import { accountForParts } from '../../values/meter';
import { LuaTable } from '../../values/table';
import { isTruthy, typeName } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { TextBuilder } from '../text-builder';
import { CompilationCache } from './cache';
import type { Matcher } from './patterns/matcher';
import { invalidCapture } from './patterns/pattern';
import type { Pattern } from './patterns/pattern';

/** A replacement string: text, and the numbers of captures. */
type Template = (string | number)[];

const WHOLE_MATCH = 0;
const BAD_ESCAPE = -1;
const PART_BYTES = 16;

function parseTemplate(source: string): Template {
  const template: Template = [];
  for (let offset = 0; offset < source.length; accountForParts(template.length, PART_BYTES)) {
    if (source[offset] === '%') {
      const escaped = source.charAt(offset + 1);
      template.push(escaped === '%' ? '%' : escaped >= '0' && escaped <= '9' ? Number(escaped) : BAD_ESCAPE);
      offset += 2;
    } else {
      const percent = source.indexOf('%', offset);
      template.push(source.slice(offset, (offset = percent < 0 ? source.length : percent)));
    }
  }
  return template;
}

/** One call of `gsub`. */
class Substitution {
  private readonly output: TextBuilder;
  /** The offset up to which the subject has been dealt with in the output. */
  private copied = 0;
  private count = 0;
  private changed = false;
  /** The offsets of the current match. */
  private start = 0;
  private end = -1;

  constructor(
    private readonly vm: Machine,
    private readonly matcher: Matcher,
    private readonly pattern: Pattern,
    private readonly subject: string,
    private readonly limit: number,
  ) {
    this.output = new TextBuilder(vm);
  }

  withText(text: string): Outcome {
    while (this.advance()) this.replace(text);
    return this.finish();
  }

  withTemplate(template: Template): Outcome {
    while (this.advance()) {
      this.replace(`${this.expand(template[0])}`);
      for (let part = 1; part < template.length; part++) this.output.add(`${this.expand(template[part])}`);
    }
    return this.finish();
  }

  withLookup(source: LuaTable | LuaFunction): Outcome {
    const { vm } = this;
    while (this.advance()) {
      const outcome = this.ask(source);
      if (vm.isUnwinding(outcome)) return perform(vm, this.afterUnwinding(source));
      this.accept(vm.first(outcome));
      vm.spend(1);
    }
    return this.finish();
  }

  private *afterUnwinding(source: LuaTable | LuaFunction): Task {
    this.accept(yield null);
    return this.withLookup(source);
  }

  private advance(): boolean {
    const { matcher, end } = this;
    const takesEmpty = this.vm.version.string.matchesEmptyAtEnds;
    const from = end < 0 ? 0 : takesEmpty && this.start === end ? end + 1 : end;
    if (this.count >= this.limit || from > this.subject.length) return false;
    if (!matcher.search(this.pattern, this.subject, from, takesEmpty ? -1 : end)) return false;
    this.start = matcher.start;
    this.end = matcher.end;
    this.count++;
    return true;
  }

  private expand(part: string | number): string | number {
    if (typeof part === 'string') return part;
    const { matcher, pattern, subject } = this;
    if (part === WHOLE_MATCH) return matcher.whole(subject);
    if (part === BAD_ESCAPE) throw libraryError("invalid use of '%' in replacement string");
    if (part > 1 && part > pattern.captures.length)
      throw libraryError(this.vm.version.string.matchesEmptyAtEnds ? 'invalid capture index' : invalidCapture(part));
    return matcher.view(pattern, subject, part - 1);
  }

  private ask(source: LuaTable | LuaFunction): Outcome {
    const { vm, matcher, pattern, subject } = this;
    const first = matcher.capture(pattern, subject, 0);
    if (source instanceof LuaTable) return index(vm, source, first);
    const count = pattern.captures.length;
    if (count <= 1) return call(vm, source, first);
    const args: LuaValue[] = [first];
    while (args.length < count) args.push(matcher.capture(pattern, subject, args.length));
    return apply(vm, source, args);
  }

  private accept(value: LuaValue): void {
    if (!isTruthy(value)) return;
    const text = toText(value);
    if (text === undefined) throw libraryError(`invalid replacement value (a ${typeName(value)})`);
    this.replace(text);
  }

  private replace(text: string): void {
    if (this.start > this.copied) this.output.add(this.subject.slice(this.copied, this.start));
    this.output.add(text);
    this.copied = this.end;
    this.changed = true;
  }

  private finish(): Outcome {
    const { vm, output, subject, count } = this;
    if (!this.changed) return vm.pair(subject, count);
    output.add(subject.slice(this.copied));
    const text = output.finish(subject.length);
    vm.heap.allocateString(text.length);
    return vm.pair(text, count);
  }
}

export class Substituter {
  private readonly templates = new CompilationCache(parseTemplate);

  constructor(
    private readonly vm: Machine,
    private readonly matcher: Matcher,
  ) {}

  gsub(subject: LuaValue, wanted: LuaValue, replacement: LuaValue, most: LuaValue): Outcome {
    const { vm, matcher } = this;
    const text = checkString(subject, 1);
    const pattern = matcher.patterns.get(checkString(wanted, 2));
    const limit = Math.max(
      Math.min(optionalIndex(most, 4, text.length + 1), pattern.anchored ? 1 : text.length + 1),
      0,
    );
    const substitution = new Substitution(vm, matcher, pattern, text, limit);
    const source = toText(replacement);
    if (source !== undefined) {
      vm.beforeScanning(source);
      return source.includes('%')
        ? substitution.withTemplate(this.templates.get(source))
        : substitution.withText(source);
    }
    if (replacement instanceof LuaTable || isFunction(replacement)) return substitution.withLookup(replacement);
    const expected = 'string/function/table';
    throw vm.version.messages.unexpectedArgument(3, expected);
  }
}
