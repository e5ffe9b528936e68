/**
 * Turns a log of captures into values. It keeps its own stacks, of values and of the captures that it is inside of,
 * so that it can stop when a Lua function unwinds the stack and go on when that function has returned.
 *
 * A capture is *entered*, its nested captures are evaluated and each *delivered* to it, and then it is *finished*,
 * which leaves its own values on the stack from its frame's `base` up. The methods that may call Lua give false if
 * the stack is unwinding.
 */
import type { LuaTable, LuaValue, NativeApi, Outcome, Text } from '@perilune/vm/native';
import { CLOSE, ENTRY, firstEntryOf, lastEntryOf, OPEN } from './capture-log';
import { Capture, CaptureKind } from './pattern';
import { COMPUTED } from './program';

const DEEPEST_NESTING = 200;
/** Where the arguments for `Carg` begin among those of `match`. */
const FIRST_EXTRA_ARGUMENT = 3;
/** The work between safe points, at which the values made so far are weighed. Back captures can make it exponential. */
const FUEL = 4096;
export const MOST_RESULTS = 1000000;
export const TOO_MANY_CAPTURES = 'stack overflow (too many captures)';
const NO_VALUES: readonly LuaValue[] = [];
const GROUP = new Capture(CaptureKind.Group);

class Frame {
  capture = GROUP;
  kind = CaptureKind.Group;
  entry = 0;
  base = 0;
  /** The entry to go on from afterwards, or -1 for the one after the capture's last. */
  after = -1;
  /** A Table's length, whether a Fold has begun, the position of a Substitution, or the next part of a Template. */
  progress = 0;

  constructor(readonly text: Text) {}
}

/** What becomes of the results of a call. */
const enum Use {
  All,
  UnlessNil,
  /** The first replaces the value on top of the stack. */
  Accumulate,
  Fold,
  /** It was a safe point. */
  Nothing,
}

export function describeKey(lua: NativeApi, key: LuaValue): string {
  return lua.toText(key) ?? `(a ${lua.typeName(key)})`;
}

export class Evaluator {
  values: LuaValue[] = [];
  top = 0;
  /** The values of the COMPUTED entries. Those of entries that were backtracked over are stale. */
  readonly computed = new Map<number, readonly LuaValue[]>();
  private captures: readonly Capture[] = [];
  private subject = '';
  private args = NO_VALUES;
  private log: Int32Array = new Int32Array(0);
  private at = 0;
  private logEnd = 0;
  private readonly frames: Frame[] = [];
  private depth = 0;
  private use = Use.All;
  private fuel = FUEL;

  constructor(private readonly lua: NativeApi) {
    // The array is to hold anything from the start, so that V8 never converts it.
    this.values.push(undefined);
  }

  begin(captures: readonly Capture[], subject: string, args: readonly LuaValue[]): void {
    this.captures = captures;
    this.subject = subject;
    this.args = args;
  }

  /** Lets go of what a match has used. */
  end(): void {
    this.begin(this.captures, '', NO_VALUES);
    if (this.values.length > 64) this.values = [undefined];
    if (this.computed.size > 0) this.computed.clear();
  }

  /** The values that the collector must not take. */
  *held(log: Int32Array, logEnd: number): Iterable<LuaValue> {
    yield* this.values.slice(0, this.top);
    for (const [entry, values] of this.computed) if (entry < logEnd && log[entry] === COMPUTED) yield* values;
  }

  /** Evaluates the captures between two entries, and leaves their values in `values` up to `top`. */
  evaluate(log: Int32Array, from: number, to: number): boolean {
    this.log = log;
    this.at = from;
    this.logEnd = to;
    this.top = this.depth = 0;
    return this.run();
  }

  /** Goes on with the results of the call that unwound. */
  resume(results: LuaValue[]): boolean {
    return this.receive(this.lua.list(results), this.use) && this.run();
  }

  private run(): boolean {
    const log = this.log;
    for (;;) {
      let proceeds: boolean;
      const frame = this.depth === 0 ? undefined : this.frames[this.depth - 1];
      if (frame === undefined && this.at === this.logEnd) return true;
      if (--this.fuel < 0) {
        proceeds = this.refuel();
      } else if (frame?.kind === CaptureKind.Template) {
        proceeds = this.continueTemplate(frame);
      } else if (log[this.at] === CLOSE) {
        proceeds = this.finish(frame as Frame, log[(this.at += ENTRY) - 1]);
      } else {
        proceeds = this.enter(this.at, frame);
      }
      if (!proceeds) return false;
    }
  }

  private refuel(): boolean {
    const work = FUEL - this.fuel;
    this.fuel = FUEL;
    if (this.top > MOST_RESULTS) throw this.lua.error(TOO_MANY_CAPTURES);
    this.lua.spend(work);
    return this.receive(this.lua.safePoint(), Use.Nothing);
  }

  private push(value: LuaValue): void {
    this.values[this.top++] = value;
  }

  private pushAll(values: readonly LuaValue[]): void {
    this.fuel -= values.length;
    for (let index = 0; index < values.length; index++) this.push(values[index]);
  }

  private text(start: number, end: number): string {
    const { lua, subject } = this;
    this.fuel -= (end - start) >> 4;
    return lua.countString(lua.detach(subject.substring(start, end), subject.length));
  }

  private enter(entry: number, parent: Frame | undefined): boolean {
    const log = this.log;
    const capture = this.captures[log[entry]];
    const base = this.top;
    const inText = parent?.kind === CaptureKind.Substitution || parent?.kind === CaptureKind.Template;
    if (parent?.kind === CaptureKind.Substitution) {
      parent.text.add(this.subject.substring(parent.progress, (parent.progress = log[entry + 1])));
    }
    this.at = entry + ENTRY;
    switch (capture.kind) {
      case CaptureKind.Simple:
        if (log[entry + 2] === OPEN) return this.open(capture, entry, -1);
        this.push(this.text(log[entry + 1], log[entry + 2]));
        break;
      case CaptureKind.Position:
        this.push(log[entry + 1] + 1);
        break;
      case CaptureKind.Constant:
        this.pushAll(capture.parts);
        break;
      case CaptureKind.Argument: {
        const index = FIRST_EXTRA_ARGUMENT + (capture.operand as number) - 1;
        if (index >= this.args.length) throw this.lua.error(`reference to absent extra argument #${capture.operand}`);
        this.push(this.args[index]);
        break;
      }
      case CaptureKind.Back:
        return this.open(GROUP, this.findGroup(entry, capture.operand), entry + ENTRY);
      case CaptureKind.NamedGroup:
      case CaptureKind.Numbered:
        if (capture.kind === CaptureKind.Numbered ? capture.operand !== 0 : parent?.kind === CaptureKind.Table) {
          return this.open(capture, entry, -1);
        }
        this.at = lastEntryOf(log, entry) + ENTRY;
        break;
      case CaptureKind.MatchTime:
        if (log[entry] !== COMPUTED) return this.open(capture, entry, -1);
        this.pushAll(this.computed.get(entry) as LuaValue[]);
        break;
      case CaptureKind.Accumulator:
        if (inText) throw this.lua.error('invalid context for an accumulator capture');
        if (base === 0) throw this.lua.error('no previous value for accumulator capture');
        return this.open(capture, entry, -1);
      default:
        return this.open(capture, entry, -1);
    }
    return parent === undefined || this.deliver(parent, base);
  }

  /** The nearest group of that name before an entry, outside any capture that has closed. */
  private findGroup(entry: number, name: LuaValue): number {
    const log = this.log;
    while ((entry -= ENTRY) >= 0) {
      this.fuel--;
      if (log[entry + 2] === OPEN) continue;
      const last = entry;
      entry = firstEntryOf(log, entry);
      this.fuel -= (last - entry) / ENTRY;
      const { kind, operand } = this.captures[log[entry]];
      if (kind === CaptureKind.NamedGroup && this.lua.rawEquals(operand, name)) return entry;
    }
    throw this.lua.error(`back reference '${describeKey(this.lua, name)}' not found`);
  }

  private open(capture: Capture, entry: number, after: number): boolean {
    if (this.depth > DEEPEST_NESTING) throw this.lua.error('subcapture nesting too deep');
    if (this.depth === this.frames.length) this.frames.push(new Frame(this.lua.newText()));
    const frame = this.frames[this.depth++];
    const kind = (frame.kind = capture.kind);
    frame.capture = capture;
    frame.entry = entry;
    frame.base = this.top;
    frame.after = after;
    frame.progress = kind === CaptureKind.Substitution ? this.log[entry + 1] : 0;
    this.at = entry + ENTRY;
    if (kind === CaptureKind.Table) this.push(this.lua.newTable());
    else if (kind === CaptureKind.Simple) this.push(undefined);
    const end = this.log[entry + 2];
    return end === OPEN || kind === CaptureKind.Template || this.finish(frame, end);
  }

  /** Hands a frame the values of a nested capture, which are on the stack from `base` up. */
  private deliver(frame: Frame, base: number): boolean {
    const { values, top } = this;
    switch (frame.kind) {
      case CaptureKind.Table: {
        const table = this.tableOf(frame);
        for (let index = base; index < top; index++) table.setInteger(++frame.progress, values[index]);
        break;
      }
      case CaptureKind.Substitution:
        if (top === base) return true;
        frame.text.add(this.asText(values[base], 'replacement'));
        frame.progress = this.log[this.at - 1];
        break;
      case CaptureKind.Template:
        if (top === base) throw this.lua.error(`no values in capture index ${frame.capture.parts[frame.progress - 1]}`);
        frame.text.add(this.asText(values[base], 'capture'));
        break;
      case CaptureKind.Fold:
        if (frame.progress > 0) return this.call(frame.capture.operand, frame.base, Use.Fold);
        if (top === base) throw this.lua.error('no initial value for fold capture');
        frame.progress = 1;
        base++;
        break;
      default:
        return true;
    }
    this.top = base;
    return true;
  }

  /** The table that a Table is filling, which an accumulator inside it may have replaced. */
  private tableOf(frame: Frame): LuaTable {
    const table = this.values[frame.base];
    if (!this.lua.isTable(table)) throw this.lua.error('invalid context for an accumulator capture');
    return table;
  }

  private asText(value: LuaValue, role: string): string {
    const text = typeof value === 'string' ? value : this.lua.toText(value);
    if (text === undefined) throw this.lua.error(`invalid ${role} value (a ${this.lua.typeName(value)})`);
    return text;
  }

  private pushText(frame: Frame): void {
    const text = frame.text.finish(this.subject.length);
    this.fuel -= text.length >> 4;
    this.push(this.lua.countString(text));
  }

  private finish(frame: Frame, end: number): boolean {
    const { kind, base } = frame;
    const { operand } = frame.capture;
    const start = this.log[frame.entry + 1];
    switch (kind) {
      case CaptureKind.Simple:
        this.values[base] = this.text(start, end);
        return this.leave();
      case CaptureKind.Substitution:
        frame.text.add(this.subject.substring(frame.progress, end));
        this.pushText(frame);
        return this.leave();
      case CaptureKind.Fold:
        if (frame.progress === 0) throw this.lua.error('no initial value for fold capture');
        return this.leave();
      case CaptureKind.Table:
        return this.leave();
    }
    // The other kinds work on the values of their nested captures or, if there are none, on the whole match.
    if (this.top === base) this.push(this.text(start, end));
    const values = this.values;
    switch (kind) {
      case CaptureKind.NamedGroup:
        if (Number.isNaN(operand)) throw this.lua.error('table index is NaN');
        this.tableOf(this.frames[this.depth - 2]).set(operand, values[base]);
        this.top = base;
        return this.leave();
      case CaptureKind.Numbered:
        if (base + (operand as number) > this.top) throw this.lua.error(`no capture '${operand}'`);
        values[base] = values[base + (operand as number) - 1];
        this.top = base + 1;
        return this.leave();
      case CaptureKind.Query:
        this.top = base;
        return this.receive(this.lua.index(operand, values[base]), Use.UnlessNil);
      case CaptureKind.Function:
        return this.call(operand, base, Use.All);
      case CaptureKind.Accumulator:
        return this.call(operand, base - 1, Use.Accumulate);
      case CaptureKind.MatchTime: {
        const { lua, subject, top } = this;
        this.top = base;
        if (top === base + 1) return this.receive(lua.call(operand, subject, end + 1, values[base]), Use.All);
        return this.receive(lua.apply(operand, [subject, end + 1, ...values.slice(base, top)]), Use.All);
      }
      default:
        return this.leave();
    }
  }

  /** Calls a function with the values from `base` up, which it takes off the stack. */
  private call(callee: LuaValue, base: number, use: Use): boolean {
    const { lua, values, top } = this;
    this.top = base;
    if (top === base + 1) return this.receive(lua.call(callee, values[base]), use);
    if (top === base + 2) return this.receive(lua.call(callee, values[base], values[base + 1]), use);
    if (top === base + 3) return this.receive(lua.call(callee, values[base], values[base + 1], values[base + 2]), use);
    return this.receive(lua.apply(callee, values.slice(base, top)), use);
  }

  private receive(outcome: Outcome, use: Use): boolean {
    if (outcome === null && this.lua.isUnwinding(outcome)) {
      this.use = use;
      return false;
    }
    if (use === Use.Nothing) return true;
    if (use === Use.All && outcome === null) {
      this.pushAll(this.lua.all(outcome));
    } else {
      const value = outcome === null ? this.lua.first(outcome) : outcome;
      if (value !== undefined || use !== Use.UnlessNil) this.push(value);
    }
    return use === Use.Fold || this.leave();
  }

  private leave(): boolean {
    const frame = this.frames[--this.depth];
    if (frame.after >= 0) this.at = frame.after;
    return this.depth === 0 || this.deliver(this.frames[this.depth - 1], frame.base);
  }

  /** Writes out a Template up to its next capture that needs evaluating, or to its end. */
  private continueTemplate(frame: Frame): boolean {
    const log = this.log;
    const { parts } = frame.capture;
    while (frame.progress < parts.length) {
      const part = parts[frame.progress++];
      if (typeof part === 'string') {
        frame.text.add(part);
        continue;
      }
      const entry = part === 0 ? frame.entry : this.findSlot(frame.entry, part as number);
      if (part !== 0 && this.captures[log[entry]].kind !== CaptureKind.Simple) return this.enter(entry, frame);
      const last = lastEntryOf(log, entry);
      this.lua.spend((last - frame.entry) / ENTRY);
      frame.text.add(this.subject.substring(log[entry + 1], log[last + 2]));
    }
    this.at = lastEntryOf(log, frame.entry) + ENTRY;
    this.pushText(frame);
    return this.leave();
  }

  /** The capture that `%slot` names in a Template. Those inside simple captures are counted too. */
  private findSlot(template: number, slot: number): number {
    const log = this.log;
    let depth = log[template + 2] === OPEN ? 1 : 0;
    for (let entry = template + ENTRY, seen = 0; depth > 0; entry += ENTRY) {
      if (log[entry] === CLOSE) depth--;
      else if (++seen === slot) return entry;
      else if (this.captures[log[entry]].kind !== CaptureKind.Simple) entry = lastEntryOf(log, entry);
      else if (log[entry + 2] === OPEN) depth++;
    }
    throw this.lua.error(`invalid capture index (${slot})`);
  }
}
