/** Patterns as Lua sees them, and the conversion of other Lua values to patterns. */
import type { LuaTable, LuaValue, NativeApi } from '@perilune/vm/native';
import { describeKey } from './evaluator';
import { grammar } from './grammar';
import type { Definition } from './grammar';
import { anyBytes, Capture, captured, CaptureKind, FAIL, literal, NODE_BYTES, PatternError, SUCCEED } from './pattern';
import type { Pattern } from './pattern';
import type { Program } from './program';

export const TYPE_NAME = 'lpeg-pattern';
const MOST_VALUES = 65535;
const MOST_RULES = 1000;

/** The Lua values that a pattern refers to, for the collector. Patterns share these as they share their parts. */
export class Held implements Iterable<LuaValue> {
  readonly count: number;

  private constructor(
    private readonly values: readonly LuaValue[],
    private readonly others: readonly Held[],
  ) {
    this.count = others.reduce((count, other) => count + other.count, values.length);
    if (this.count > MOST_VALUES) throw new PatternError('too many Lua values in pattern');
  }

  static of(others: readonly (Held | undefined)[], values: readonly LuaValue[] = []): Held | undefined {
    const distinct = others.filter(
      (other, index): other is Held => other !== undefined && others.indexOf(other) === index,
    );
    const present = values.filter((value) => value !== undefined);
    return present.length === 0 && distinct.length <= 1 ? distinct[0] : new Held(present, distinct);
  }

  *[Symbol.iterator](): Iterator<LuaValue> {
    const reached = new Set<Held>([this]);
    for (const held of reached) {
      yield* held.values;
      for (const other of held.others) reached.add(other);
    }
  }
}

/** The payload of a pattern's userdata. */
export class Operand {
  /** Compiled when it is first matched. */
  program: Program | undefined = undefined;

  constructor(
    readonly pattern: Pattern,
    readonly held: Held | undefined = undefined,
  ) {}

  /** This pattern inside a capture. */
  capture(capture: Capture): Operand {
    const values = capture.kind === CaptureKind.Constant ? capture.parts : [capture.operand];
    const isPlain = capture.kind === CaptureKind.Numbered || capture.kind === CaptureKind.Argument;
    return new Operand(captured(this.pattern, capture), Held.of([this.held], isPlain ? [] : values));
  }
}

export const EMPTY = new Operand(SUCCEED);

/** What `lpeg.P` makes of an argument. */
export function checkPattern(lua: NativeApi, value: LuaValue, position: number): Operand {
  const operand = lua.payloadOf(value, Operand);
  if (operand !== undefined) {
    // Whatever is done with it may copy or analyse all of it.
    lua.spend(operand.pattern.weight / NODE_BYTES);
    return operand;
  }
  if (typeof value === 'string') return new Operand(literal(value));
  if (typeof value === 'boolean') return new Operand(value ? SUCCEED : FAIL);
  if (lua.isNumber(value)) return new Operand(anyBytes(Number(lua.toInteger(value) ?? 0)));
  if (lua.isFunction(value)) return EMPTY.capture(new Capture(CaptureKind.MatchTime, value));
  if (lua.isTable(value)) return readGrammar(lua, value, position);
  throw lua.argumentTypeError(position, TYPE_NAME);
}

function readGrammar(lua: NativeApi, table: LuaTable, position: number): Operand {
  const head = table.getInteger(1);
  const firstKey = lua.toText(head) === undefined ? 1 : head;
  const first = table.get(firstKey);
  if (first === undefined) throw new PatternError('grammar has no initial rule');
  const definitions: Definition[] = [];
  const held: (Held | undefined)[] = [];
  const indices = lua.newTable();

  function define(key: LuaValue, value: LuaValue, role: string): void {
    lua.spend(1);
    const name = describeKey(lua, key);
    const operand = lua.payloadOf(value, Operand);
    if (operand === undefined) throw new PatternError(`${role} '${name}' is not a pattern`);
    indices.set(key, definitions.push({ name, pattern: operand.pattern }) - 1);
    held.push(operand.held);
  }

  define(firstKey, first, 'initial rule');
  lua.forEach(table, (key, value) => {
    if (key !== 1 && indices.get(key) === undefined) define(key, value, 'rule');
  });
  if (definitions.length > MOST_RULES) throw lua.argumentError(position, 'grammar has too many rules');
  const pattern = grammar(lua, definitions, (name) => {
    const index = indices.get(name);
    if (index === undefined) throw new PatternError(`rule '${describeKey(lua, name)}' undefined in given grammar`);
    return index as number;
  });
  return new Operand(pattern, Held.of(held));
}
