/**
 * Writes the JavaScript for a run of instructions while keeping track of what is known about each register.
 *
 * Guards are cheap only if they are small, and most of a guard is its exit, which lists every live register. So
 * instructions without side effects share one exit, back to the first of them, for as long as they overwrite no
 * register that it saves:
 *
 *     if (r0.shape !== k1 || (r2 = r0.s0, r1.shape !== k1 || ...)) return exit(3, this, r0, r1);
 */
import type { Body } from '../code/body';
import { CONSTANT, Flag, Op } from '../code/instruction';
import type { Instruction } from '../code/instruction';
import { liveness } from '../code/liveness';
import { bit, registersOf, span } from '../code/masks';
import { Type } from '../code/types';
import { hasSignBit } from '../numbers/float-bits';
import { Resumption } from '../runtime/state/frames';
import type { Box, LuaClosure } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { Hook } from '../runtime/state/thread';
import type { Unit } from '../runtime/state/unit';
import { LuaFloat } from '../values/value';
import type { LuaValue } from '../values/value';
import { Exit, ExitKind, manifest } from './exits';
import { ANY, asTable, constant, Form, narrowed } from './facts';
import type { Fact, Facts } from './facts';
import { halvesOf, variablesOf, whole } from './held';
import type { Held } from './held';
import { halves, highHalf } from './long';
import type { Region } from './region';
import type { SafePoint } from './safe-point';
import { SUPPORT } from './support';
import type { SupportName } from './support';

/** What one compilation is given. */
export interface Job {
  readonly vm: Machine;
  readonly unit: Unit;
  readonly region: Region;
  /** The only closure that the code will run for, if its upvalues may be built in. */
  readonly closure: LuaClosure | undefined;
  /** Whether the code may refer only to what has a name that holds in another run: see `references.ts`. */
  readonly isPortable: boolean;
  /** Whether to trust feedback. Without it nothing is cold and there are no guards. */
  readonly speculates: boolean;
  /** Whether small Lua functions are written in the place of calls to them. */
  readonly inlines: boolean;
  /** The types that each register may have on entry. */
  readonly entryTypes: readonly number[];
  /** The registers on entry from a frame, while they can be taken as typical. */
  readonly entryValues: readonly LuaValue[] | undefined;
  /** A hook with the events that the code is to raise. Such code starts from a frame. */
  readonly hook: Hook | undefined;
  /** Whether an upvalue of a function's only closure never changes. Asking makes the code depend on the answer. */
  isConstant(unit: Unit, upvalue: number, box: Box): boolean;
  safePoint(spent: number): SafePoint;
}

/** A register's content, or a constant (whose register is CONSTANT). */
export interface Operand {
  readonly register: number;
  readonly fact: Fact;
}

/** A transfer of control, which is written out once the facts at its target are settled. */
export interface Edge {
  readonly condition: string | undefined;
  readonly target: Instruction;
  readonly facts: Facts;
}

export type Piece = string | Edge;

/** What the caller of an inlined function does with its results. */
export interface Demand {
  readonly count: number;
  /** Whether it takes all, and so there must be just that many. */
  readonly isExact: boolean;
}

export type Emitters = Readonly<Record<Op, (e: Emitter) => void>>;

/** Marks where code that counts its depth gives it back. No Lua string has this character. */
export const RESTORE_DEPTH = '\u{e000}';

/** After this many strikes an instruction has an exit to itself; after GENERIC_STRIKES, no guards at all. */
const LONE_STRIKES = 1;
const GENERIC_STRIKES = 3;
const LONGEST_LITERAL = 40;
const MOST_TURNS = 1000;

export class Emitter {
  readonly vm: Machine;
  readonly body: Body;
  readonly live: readonly bigint[];
  readonly numericUses: readonly bigint[];
  /** The values that the code refers to, and their names. */
  readonly names: Map<unknown, string>;
  readonly variables = new Set<string>();
  readonly exits: Exit[];
  /** The emitter of the function that this one is inlined in, through this many calls; or itself. */
  readonly root: Emitter;
  readonly level: number;
  /** An expression for the closure that is running. */
  readonly owner: string;
  /** Of the root: whether the code calls Lua functions directly, and so must count its depth. */
  callsOut = false;
  /** Of the root: how many instructions have been inlined. */
  inlined = 0;
  hasForgottenTables = false;
  facts: Facts = [];
  pieces: Piece[] = [];
  at: Instruction;
  /** Whether control can get past what has been written. */
  isReachable = true;
  /** The registers that an exit must save, if they are live. The others are still in the frame. */
  written = -1n;
  private readonly safePoints = new Map<number, SafePoint>();
  /** By register: the one that it is a copy of, in this block. What a guard shows of the copy holds for both. */
  readonly originals = new Map<number, number>();
  private temporaries = 0;
  private pending: { readonly text: string; readonly isGuard: boolean }[] = [];
  private shared: { readonly text: string; readonly exit: Exit; readonly saved: bigint } | undefined = undefined;

  constructor(
    readonly job: Job,
    readonly emitters: Emitters,
    caller?: Emitter,
    readonly demand?: Demand,
  ) {
    this.root = caller?.root ?? this;
    this.level = caller === undefined ? 0 : caller.level + 1;
    this.names = caller?.names ?? new Map();
    this.exits = caller?.exits ?? [];
    this.owner = caller === undefined ? 'this' : job.closure === undefined ? 'callee' : this.refer(job.closure);
    this.vm = job.vm;
    this.body = job.region.layout.body;
    this.live = liveness(this.body);
    this.numericUses = job.region.layout.numericUses();
    this.at = job.region.entry;
  }

  /** Whether the current instruction may rely on its feedback. */
  get speculates(): boolean {
    return this.job.speculates && this.at.flags < GENERIC_STRIKES * Flag.Strike;
  }

  begin(at: Instruction): void {
    if (Math.max(this.at.flags, at.flags) >= LONE_STRIKES * Flag.Strike) this.flush();
    this.at = at;
    this.temporaries = 0;
  }

  /** The name of a support function. */
  use(name: SupportName): string {
    this.names.set(SUPPORT[name], name);
    return name;
  }

  /** The name of any object. */
  refer(object: unknown): string {
    let name = this.names.get(object);
    if (name === undefined) this.names.set(object, (name = `k${this.names.size}`));
    return name;
  }

  /** How many turns a loop may count by itself before it spends fuel for them. */
  get turns(): number {
    return Math.min(this.vm.fuelBatch, MOST_TURNS);
  }

  /** Whether safe points have been brought close together, to keep a deadline. */
  get isWatched(): boolean {
    return this.vm.fuelBatch < MOST_TURNS;
  }

  /** A condition that visits a safe point, and holds if the stack must unwind. */
  safePoint(spent: number): string {
    if (!this.safePoints.has(spent)) this.safePoints.set(spent, this.job.safePoint(spent));
    return `\`\${${this.refer(this.safePoints.get(spent))}}\``;
  }

  /** A variable that lasts until the next instruction. */
  temporary(): string {
    return this.variable(`t${this.temporaries++}`);
  }

  variable(name: string): string {
    this.variables.add(name);
    return name;
  }

  operand(register: number, value?: LuaValue): Operand {
    return { register, fact: register === CONSTANT ? constant(value) : (this.facts[register] ?? ANY) };
  }

  /** Operand b of the current instruction. */
  get b(): Operand {
    return this.operand(this.at.b, this.at.kb);
  }

  get c(): Operand {
    return this.operand(this.at.c, this.at.kc);
  }

  operands(first: number, count: number): Operand[] {
    return Array.from({ length: count }, (_, offset) => this.operand(first + offset));
  }

  /** A value as JavaScript. Lua text gets into the code only here: escaped, or by reference. */
  literal(value: LuaValue): string {
    if (typeof value === 'number') return numberLiteral(value);
    if (typeof value === 'string' && value.length <= LONGEST_LITERAL) return JSON.stringify(value);
    return value === undefined || typeof value === 'boolean' ? `${value}` : this.refer(value);
  }

  /** An operand in its own form. */
  parts({ register, fact }: Operand): Held {
    if (!fact.isConstant) return variablesOf(register, fact);
    const { value } = fact;
    if (typeof value === 'bigint')
      return { ...halvesOf(numberLiteral(halves(value)), numberLiteral(highHalf())), fact };
    return whole(value instanceof LuaFloat ? numberLiteral(value.value) : this.literal(value), fact);
  }

  /** An operand as a canonical value. */
  value(operand: Operand): string {
    const { fact } = operand;
    if (fact.isConstant) return this.literal(fact.value);
    const { low, high, isFloat } = this.parts(operand);
    if (fact.form === Form.Long) return `${this.use('joinHalves')}(${high},${low})`;
    if (fact.form === Form.Value || fact.form === Form.Run) return low;
    const needsBox = `${fact.form === Form.Mixed ? `${isFloat}&&` : ''}${this.use('isInteger')}(${low})`;
    return `(${needsBox}?new ${this.use('LuaFloat')}(${low}):${low})`;
  }

  /**
   * A condition on a property of any value, such as `r1!==undefined&&r1.shape===k2`. With `?.` instead, V8 would check
   * the object's map again at its next use.
   */
  has(operand: Operand, test: string): string {
    const { fact } = this.current(operand);
    const text = this.value(operand);
    return `${fact.types & Type.Nil ? `${text}!==undefined&&` : ''}${fact.types & Type.Table ? text : `(${text})`}.${test}`;
  }

  /** An operand with what has been learnt of it since it was taken. */
  current(operand: Operand): Operand {
    return operand.register === CONSTANT ? operand : this.operand(operand.register);
  }

  /** Records what a guard has just shown. */
  learn(operand: Operand, fact: Fact): void {
    const { register } = operand;
    if (register === CONSTANT || operand.fact.form !== fact.form) return;
    const { facts } = this;
    const original = this.originals.get(register);
    if (original !== undefined && facts[original] === facts[register]) facts[original] = fact;
    facts[register] = fact;
  }

  /** Guards that an operand is a string, a table or a function, and gives it. */
  expect(operand: Operand, type: Type.String | Type.Table | Type.Function): string {
    const text = this.value(operand);
    const { fact } = this.current(operand);
    if (fact.types === type) return text;
    if (type === Type.String) this.guard(`typeof ${text}!=="string"`);
    else this.guard(`!(${this.has(operand, `${type === Type.Table ? 'shape' : 'code'}!==undefined`)})`);
    if (fact.types & type) this.learn(operand, narrowed(fact, type));
    return fact.types & type ? text : `(${text})`;
  }

  /** Leaves for the interpreter, to do the current instruction from its start, if `failure` holds. */
  guard(failure: string): void {
    this.shared ??= this.describeExit(ExitKind.Retry, this.at, this.facts, '');
    const { covered } = this.shared.exit;
    if (covered[covered.length - 1] !== this.at) covered.push(this.at);
    this.pending.push({ text: failure, isGuard: true });
  }

  /** Makes the first exit, for the guards on entry. It saves all parameters, or nothing if there is a frame. */
  openEntryExit(registers: readonly number[]): void {
    const saved = this.job.region.fromFrame ? 0n : span(0, registers.length);
    this.shared = this.describeExit(ExitKind.Refuse, this.at, this.facts, '', saved);
  }

  /** Evaluates an expression with no side effect into a new temporary. */
  compute(expression: string): string {
    const name = this.temporary();
    this.pending.push({ text: `${name}=${expression}`, isGuard: false });
    return name;
  }

  /** Sets a register to a constant, or to an expression in a form that has one part. */
  define(register: number, fact: Fact, expression = ''): void {
    this.assign(register, whole(expression, fact));
  }

  /** Sets a register. Only the expression for `low` may read it. */
  assign(register: number, { fact, low, high, isFloat }: Held): void {
    if (this.shared !== undefined && this.shared.saved & bit(register)) this.flush();
    this.facts[register] = fact;
    if (this.originals.size > 0) this.forgetCopies(register);
    if (fact.isConstant) return;
    if (low !== `r${register}`) this.store(`r${register}`, low);
    if (fact.form === Form.Long) this.store(`h${register}`, high);
    else if (fact.form === Form.Mixed) this.store(`f${register}`, isFloat);
  }

  private store(variable: string, expression: string): void {
    this.pending.push({ text: `${this.variable(variable)}=${expression}`, isGuard: false });
  }

  copy(register: number, source: Operand): void {
    const original = this.originals.get(source.register) ?? source.register;
    this.assign(register, this.parts(source));
    if (original !== CONSTANT && original !== register) this.originals.set(register, original);
  }

  private forgetCopies(register: number): void {
    const { originals } = this;
    originals.delete(register);
    for (const copy of originals.keys()) if (originals.get(copy) === register) originals.delete(copy);
  }

  /** A statement that must not be repeated. */
  effect(statement: string): void {
    this.flush();
    this.pieces.push(statement);
  }

  /** A statement after which control does not go on. */
  end(statement: string): void {
    this.effect(statement);
    this.isReachable = false;
  }

  /** Goes to an instruction, if a condition holds or always. */
  jump(target: Instruction, condition?: string): void {
    this.flush();
    this.pieces.push({ condition, target, facts: this.facts.slice() });
    if (condition === undefined) this.isReachable = false;
  }

  /** Forgets what Lua code, or adding a key to some table, could change. */
  forgetTables(): void {
    const { facts } = this;
    this.hasForgottenTables = true;
    for (let register = 0; register < facts.length; register++) {
      const fact = facts[register];
      if (fact?.shape !== undefined || fact?.assignable) facts[register] = asTable(fact, undefined, false);
    }
  }

  /** A statement that leaves compiled code at the current instruction. */
  exit(kind: ExitKind, outcome = ''): string {
    this.flush();
    const { text, exit } = this.describeExit(kind, this.at, this.facts, outcome);
    exit.covered.push(this.at);
    const isOftenSaved = this.at.flags & Flag.SawUnwinding && this.level === 0;
    if (kind !== ExitKind.Finish || !isOftenSaved) return text;
    return `{if(vm.count<0){${this.suspension(exit)}}${text}}`;
  }

  /** Statements that save the frame for an unwinding. They are larger than an exit, and several times as fast. */
  private suspension({ at, registers }: Exit): string {
    const { fromFrame } = this.job.region;
    const { registerCount, proto } = this.body;
    const saved = this.variable('saved');
    const stores = registers.map((register) => `${saved}[${register}]=${this.value(this.operand(register))};`).join('');
    const save = `${saved}=frame.registers;${stores}return frame.suspend(${this.refer(at)},${Resumption.Finish});`;
    if (fromFrame) return save;
    const args = ['vm', 'this', registerCount, proto.isVararg ? 'varargs' : this.use('NO_VALUES'), this.refer(at)];
    return `${this.variable('frame')}=${this.use('blankFrame')}(${args.join()});${RESTORE_DEPTH}${save}`;
  }

  /** A statement that ends the function with an outcome that no more of its code is going to see. */
  leaveWith(outcome: string): string {
    return this.level === 0
      ? `return ${outcome};`
      : `{${this.root.variable('outcome')}=${outcome};break left${this.level};}`;
  }

  describeExit(
    kind: ExitKind,
    at: Instruction,
    facts: Facts,
    outcome: string,
    saved = this.live[at.index] & this.written,
  ): { text: string; exit: Exit; saved: bigint } {
    const { fromFrame } = this.job.region;
    // A callee has its own copy of its arguments.
    if (kind === ExitKind.Finish && (at.op === Op.Call || at.op === Op.TailCall)) saved &= ~span(at.a, at.b + 1);
    const registers = registersOf(saved).filter((register) => facts[register] !== undefined);
    const exit = new Exit(
      kind,
      at,
      registers,
      registers.map((register) => facts[register] as Fact),
      [],
      this.level > 0,
    );
    const cargo = manifest(exit, !fromFrame && this.body.proto.isVararg, outcome);
    const text = this.leaveWith(`exit(${[this.exits.length, fromFrame ? 'frame' : this.owner, ...cargo].join()})`);
    this.exits.push(exit);
    return { text, exit, saved };
  }

  /** Writes out the guards and assignments that have gathered. */
  flush(): void {
    const { pending, pieces } = this;
    if (pending.length === 0) return void (this.shared = undefined);
    const first = pending.findIndex(({ isGuard }) => isGuard);
    const last = pending.findLastIndex(({ isGuard }) => isGuard);
    let condition = '';
    let assignments = '';
    pending.forEach(({ text, isGuard }, place) => {
      if (place < first || place > last) {
        pieces.push(`${text};`);
      } else if (isGuard) {
        condition += `${place === first ? '' : '\n||'}(${assignments}${text})`;
        assignments = '';
        if (place === last) pieces.push(`if(${condition})${this.shared?.text}`);
      } else {
        assignments += `${text},`;
      }
    });
    this.pending = [];
    this.shared = undefined;
  }
}

export function numberLiteral(value: number): string {
  if (Object.is(value, -0)) return '(-0)';
  if (Number.isNaN(value)) return hasSignBit(value) ? '(-NaN)' : 'NaN';
  return value < 0 ? `(${value})` : `${value}`;
}
