/**
 * LPeg 1.1. A pattern is a tree (pattern.ts) until it is first matched, when it is compiled (compiler.ts) for a
 * parsing machine (matcher.ts). The machine logs captures, which are turned into values afterwards (evaluator.ts).
 */
import type { LuaUserdata, LuaValue, NativeApi, NativeBody, NativeModule, Outcome } from '@perilune/vm/native';
import { registered } from '../shared/versions';
import { find, fixedLength, hasCaptures, isNullable, neverFails } from './analysis';
import { NOTHING, rangeSet, textSet } from './byte-set';
import type { ByteSet } from './byte-set';
import { compile } from './compiler';
import { describeKey } from './evaluator';
import { DEFAULT_STACK_LIMIT, Matcher } from './matcher';
import { checkPattern, EMPTY, Held, Operand, TYPE_NAME } from './operands';
import { Capture, CaptureKind, choice, codepoints, difference, make, not, oneOf } from './pattern';
import { PatternError, repetition, sequence, template } from './pattern';
import type { Pattern } from './pattern';
import { weightOf } from './program';
import type { Program } from './program';

const LONGEST_BEHIND = 255;
const LARGEST_INDEX = 32767;
const LARGEST_STACK_LIMIT = 21474836;
/** What the smallest pattern and program count toward the memory limit. */
const OPERAND_BYTES = 64;
const PROGRAM_BYTES = 200;

/** The classes of the C locale, as the ends of their ranges. */
const CLASSES = {
  alnum: '09AZaz',
  alpha: 'AZaz',
  cntrl: '\0\x1f\x7f\x7f',
  digit: '09',
  graph: '!~',
  lower: 'az',
  print: ' ~',
  punct: '!/:@[`{~',
  space: '\t\r  ',
  upper: 'AZ',
  xdigit: '09AFaf',
};

function rangesSet(ends: string): ByteSet {
  let set = NOTHING;
  for (let at = 0; at < ends.length; at += 2) set |= rangeSet(ends.charCodeAt(at), ends.charCodeAt(at + 1));
  return set;
}

type Builder = (args: readonly LuaValue[]) => Operand;

function constructors(lua: NativeApi): Record<string, Builder> {
  const wrapping =
    (kind: CaptureKind): Builder =>
    ([body]) =>
      checkPattern(lua, body, 1).capture(new Capture(kind));
  const calling =
    (kind: CaptureKind): Builder =>
    ([body, callee]) => {
      const capture = new Capture(kind, lua.checkFunction(callee, 2));
      return checkPattern(lua, body, 1).capture(capture);
    };
  return {
    S: ([value]) => {
      const text = lua.checkString(value, 1);
      lua.spend(text.length >> 4);
      return new Operand(oneOf(textSet(text)));
    },
    R: (args) => {
      const sets = args.map((arg, index) => {
        const range = lua.checkString(arg, index + 1);
        if (range.length !== 2) throw lua.argumentError(index + 1, 'range must have two characters');
        lua.spend(1);
        return rangesSet(range);
      });
      return new Operand(oneOf(sets.reduce((union, set) => union | set, NOTHING)));
    },
    utfR: ([from, to]) => {
      const ends = [lua.checkIndex(from, 1), lua.checkIndex(to, 2)].map((end) => (end < 0 ? Infinity : end));
      if (ends[0] > ends[1]) throw lua.argumentError(2, 'empty range');
      const invalid = ends.findIndex((end) => end > 0x10ffff);
      if (invalid >= 0) throw lua.argumentError(invalid + 1, 'invalid code point');
      return new Operand(codepoints(ends[0], ends[1]));
    },
    B: ([value]) => {
      const { pattern, held } = checkPattern(lua, value, 1);
      const length = fixedLength(pattern);
      if (Number.isNaN(length)) throw lua.argumentError(1, 'pattern may not have fixed length');
      if (hasCaptures(pattern)) throw lua.argumentError(1, 'pattern have captures');
      if (length > LONGEST_BEHIND) throw lua.argumentError(1, 'pattern too long to look behind');
      return new Operand(make({ kind: 'behind', body: pattern, length }), held);
    },
    V: ([name]) => {
      if (name === undefined) throw lua.argumentError(1, 'non-nil value expected');
      return new Operand(make({ kind: 'reference', name }), Held.of([], [name]));
    },
    C: wrapping(CaptureKind.Simple),
    Cs: wrapping(CaptureKind.Substitution),
    Ct: wrapping(CaptureKind.Table),
    Cf: calling(CaptureKind.Fold),
    Cmt: calling(CaptureKind.MatchTime),
    Cp: () => EMPTY.capture(new Capture(CaptureKind.Position)),
    Cc: (args) => (args.length === 0 ? EMPTY : EMPTY.capture(new Capture(CaptureKind.Constant, undefined, [...args]))),
    Cb: (args) => EMPTY.capture(new Capture(CaptureKind.Back, lua.checkAny(args, 1))),
    Cg: ([body, name]) =>
      checkPattern(lua, body, 1).capture(
        new Capture(name === undefined ? CaptureKind.Group : CaptureKind.NamedGroup, name),
      ),
    Carg: ([value]) => {
      const index = lua.checkIndex(value, 1);
      if (index < 1 || index > LARGEST_INDEX) throw lua.argumentError(1, 'invalid argument index');
      return EMPTY.capture(new Capture(CaptureKind.Argument, index));
    },
  };
}

/** The capture that `pattern / value` makes. */
function division(lua: NativeApi, value: LuaValue): Capture {
  if (typeof value === 'string') return template(lua, value);
  if (lua.isFunction(value)) return new Capture(CaptureKind.Function, value);
  if (lua.isTable(value)) return new Capture(CaptureKind.Query, value);
  if (!lua.isNumber(value)) throw lua.error(`unexpected ${lua.typeName(value)} as 2nd operand to LPeg '/'`);
  const index = Number(lua.toInteger(value) ?? 0);
  if (index < 0 || index > LARGEST_INDEX) throw lua.argumentError(1, 'invalid number');
  return new Capture(CaptureKind.Numbered, index);
}

function operators(lua: NativeApi): Record<string, Builder> {
  const unary =
    (build: (body: Pattern) => Pattern): Builder =>
    ([value]) => {
      const { pattern, held } = checkPattern(lua, value, 1);
      return new Operand(build(pattern), held);
    };
  const binary =
    (build: (left: Pattern, right: Pattern) => Pattern): Builder =>
    ([first, second]) => {
      const [left, right] = [checkPattern(lua, first, 1), checkPattern(lua, second, 2)];
      return new Operand(build(left.pattern, right.pattern), Held.of([left.held, right.held]));
    };
  return {
    __mul: binary(sequence),
    __add: binary((left, right) => (neverFails(left) ? left : choice(left, right))),
    __sub: binary(difference),
    __unm: unary(not),
    __len: unary((body) => make({ kind: 'and', body })),
    __div: ([body, value]) => checkPattern(lua, body, 1).capture(division(lua, value)),
    __mod: ([body, callee]) => checkPattern(lua, body, 1).capture(new Capture(CaptureKind.Accumulator, callee)),
    __pow: (args) => {
      const count = lua.checkIndex(args[1], 2);
      return unary((body) => {
        if (count >= 0 && isNullable(body)) throw new PatternError('loop body may accept empty string');
        return repetition(lua, body, count);
      })(args);
    },
  };
}

/** The offset at which a match begins, given Lua's index. */
function startingOffset(index: number, length: number): number {
  return index > 0 ? Math.min(index - 1, length) : Math.max(length + index, 0);
}

export const openLpeg: NativeModule = (lua) => {
  const metatable = lua.newMetatable(TYPE_NAME, {});
  let matcher = new Matcher(lua);
  let stackLimit = DEFAULT_STACK_LIMIT;

  function toLua(operand: Operand): LuaValue {
    lua.reserve(operand.pattern.weight);
    const userdata = lua.newUserdata(operand, metatable, operand.held);
    lua.setSize(userdata, OPERAND_BYTES + operand.pattern.weight);
    return userdata;
  }

  /** Runs code that may throw a PatternError, whose message has Lua's bytes in it. */
  function checked<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (thrown) {
      throw thrown instanceof PatternError ? lua.error(thrown.message) : thrown;
    }
  }

  function functionsOf(builders: Record<string, Builder>): Record<string, LuaValue | NativeBody> {
    const wrap = (build: Builder): LuaValue => lua.variadic((args) => toLua(checked(() => build(args))));
    return Object.fromEntries(Object.entries(builders).map(([name, build]) => [name, wrap(build)]));
  }

  function programOf(value: LuaValue): Program {
    return checked(() => {
      const operand = checkPattern(lua, value, 1);
      const stray = operand.pattern.open ? find(operand.pattern, (part) => part.kind === 'reference') : undefined;
      if (stray?.kind === 'reference') throw lua.error(`rule '${describeKey(lua, stray.name)}' used outside a grammar`);
      const program = (operand.program = compile(lua, operand.pattern));
      const weight = OPERAND_BYTES + operand.pattern.weight + PROGRAM_BYTES + weightOf(program);
      if (lua.payloadOf(value, Operand)) lua.setSize(value as LuaUserdata, weight);
      return program;
    });
  }

  function match(args: readonly LuaValue[]): Outcome {
    const program = lua.payloadOf(args[0], Operand)?.program ?? programOf(args[0]);
    const subject = lua.checkString(args.length > 1 ? args[1] : undefined, 2);
    const offset = args.length > 2 ? startingOffset(lua.optionalIndex(args[2], 3, 1), subject.length) : 0;
    // It is busy while a capture of its own matches again, and stays so after an error.
    if (matcher.busy) matcher = new Matcher(lua);
    return matcher.match(program, subject, offset, args, stackLimit);
  }

  function debugOnly(): never {
    throw lua.error('function only implemented in debug mode');
  }

  const lpeg = lua.newModule({
    ...functionsOf(constructors(lua)),
    version: 'LPeg 1.1.0',
    match: lua.variadic(match),
    P: lua.function(
      (value) => (lua.payloadOf(value, Operand) ? value : toLua(checked(() => checkPattern(lua, value, 1)))),
      1,
    ),
    type: (value) => (lua.payloadOf(value, Operand) ? 'pattern' : undefined),
    setmaxstack: (value) => {
      const limit = lua.checkIndex(value, 1);
      if (limit < 1 || limit > LARGEST_STACK_LIMIT) throw lua.argumentError(1, 'out of range');
      stackLimit = limit;
      return lua.none();
    },
    locale: (given) => {
      const table = given === undefined ? lua.newTable() : lua.checkTable(given, 1);
      for (const [name, ends] of Object.entries(CLASSES))
        table.setString(name, toLua(new Operand(oneOf(rangesSet(ends)))));
      return table;
    },
    ptree: debugOnly,
    pcode: debugOnly,
  });
  lua.setFields(metatable, { ...functionsOf(operators(lua)), __index: lpeg });
  return registered(lua, 'lpeg', lpeg);
};
