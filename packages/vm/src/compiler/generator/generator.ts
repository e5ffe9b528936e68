/**
 * Generates one function from its tree. Whoever needs a value says where it should go:
 *
 *     into(expression, register)     that register
 *     push(expression)               the next free register, which it takes
 *     toRegister(expression)         any register: a local stays in its own
 *     format.operand(expression)     a register or a constant
 *     branch(expression, ...)        a jump that is taken or not (`conditions.ts`)
 *     pushValues(list, count)        so many registers, perhaps none (`calls.ts`)
 *
 * Each also takes the mark at which the value is needed. Registers are a stack: the variables, then temporaries up to
 * `top`. `into` may use those from `top` on, even if its target is the first of them, and leaves `top` as it was.
 *
 * The files of the constructs reach one another through `Generator`.
 */
import type { LocalDescription, Proto } from '../../bytecode/proto';
import type { Source } from '../lexer/source';
import { Kind, LiteralType, type Expression, type FunctionExpression, type Mark } from '../tree/expressions';
import type { FunctionScope, Label, Variable } from '../tree/scopes';
import { StatementKind, type Block, type Chunk, type Goto, type Statement } from '../tree/statements';
import { generateAssignment, generateFunctionStatement, generateLocal } from './assignments';
import { generateIf, generateJump, generateLabels } from './branches';
import { generateCall, generateReturn } from './calls';
import { computeChain } from './chains';
import { Code, type Buffers, type Jumps } from './code';
import { conditionInto, passIdleGuards } from './conditions';
import { Slots, type Constants } from './constants';
import { failNear, failTooMany } from './errors';
import type { Format } from './format';
import { generateFor, generateRepeat, generateWhile } from './loops';
import { concatInto, unaryInto } from './operators';
import { pushTable } from './tables';

const MAX_LOCALS = 32767;
/** Operands nest this deep before a chain of them is worked from its far end. */
const MAX_NESTING = 32;
const FIRST_CAPACITY = 4096;

/** Allocating buffers would cost a tiny chunk more than all the rest. So the first are lent to one chunk at a time. */
let spare: Buffers | undefined;

export function generateChunk(chunk: Chunk, source: Source, format: Format): Proto {
  const borrowed = spare ?? { words: new Int32Array(FIRST_CAPACITY), lines: new Int32Array(FIRST_CAPACITY) };
  spare = undefined;
  try {
    const code = new Code(source, format, { words: borrowed.words, lines: borrowed.lines }, 0, 0);
    const generator = new Generator(source, format, chunk.scope.owner, code, new Slots());
    format.prologue(generator, 0);
    for (let statement; (statement = chunk.nextStatement()) !== undefined;) generator.statement(statement);
    const end = chunk.finish();
    if (source.failure !== undefined) throw source.failure;
    return generator.finish(end, 0);
  } finally {
    spare = borrowed;
  }
}

export class Generator {
  readonly constants: Constants;
  /** The first free register. */
  top = 0;
  parameterCount = 0;
  /** The variables that are in scope, by register. */
  readonly active: LocalDescription[] = [];
  readonly locals: LocalDescription[] = [];
  readonly protos: Proto[] = [];
  /** The jumps of each `goto` and `break` that has not landed yet, and the pc of each label. */
  departures: Map<Goto, Jumps> | undefined = undefined;
  labels: Map<Label, number> | undefined = undefined;
  /** A link of a chain whose value is in register `top` already. */
  computed: Expression | undefined = undefined;

  private nesting = 0;
  private frameSize = 2;
  /** The last instruction that loads nils, and its registers. */
  private nilPc = -2;
  private nilFirst = 0;
  private nilEnd = 0;

  constructor(
    readonly source: Source,
    readonly format: Format,
    readonly scope: FunctionScope,
    readonly code: Code,
    slots: Slots,
  ) {
    this.constants = new format.Constants(source, slots, format.maxConstants);
  }

  /** Takes the next registers. */
  reserve(count: number, mark: Mark): void {
    const top = (this.top += count);
    if (top <= this.frameSize) return;
    if (top > this.format.maxRegisters) {
      failNear(
        this.source,
        this.format.describeRegisterExcess?.(this) ?? 'function or expression needs too many registers',
        mark,
      );
    }
    this.frameSize = top;
  }

  push(expression: Expression, mark: Mark): number {
    const register = this.top;
    if (expression !== this.computed) {
      if (++this.nesting > MAX_NESTING) computeChain(this, expression);
      this.into(expression, register, mark);
      this.nesting--;
    }
    this.reserve(1, mark);
    return register;
  }

  toRegister(expression: Expression, mark: Mark): number {
    if (expression.kind === Kind.Logical) expression = passIdleGuards(this, expression);
    return expression.kind === Kind.Local ? expression.register : this.push(expression, mark);
  }

  into(expression: Expression, target: number, mark: Mark): void {
    const { code, format, top } = this;
    switch (expression.kind) {
      case Kind.Literal:
        if (expression.type === LiteralType.Nil) return this.loadNils(target, 1, mark);
        return format.load(this, expression, target, mark);
      case Kind.NamedConstant:
        return this.into(expression.literal, target, mark);
      case Kind.Local:
        return this.move(target, expression.register, mark);
      case Kind.Upvalue:
        code.emit(format.encode(format.opcodes.getUpvalue, target, expression.index, 0), expression.readAt || mark);
        return;
      case Kind.Index:
        code.emit(format.get(format.place(this, expression), target), expression.readAt || mark);
        break;
      case Kind.Call:
        generateCall(this, expression, 1, format.opcodes.call);
        this.move(target, top, mark);
        break;
      case Kind.Vararg:
        code.emit(format.vararg(target, 1), expression.start);
        return;
      case Kind.Function:
        this.closureInto(expression, target, mark);
        break;
      case Kind.Table:
        pushTable(this, expression);
        this.move(target, top, mark);
        break;
      case Kind.Unary:
      case Kind.Not:
        unaryInto(this, expression, target);
        break;
      case Kind.Arithmetic:
        format.arithmetic(this, expression, target);
        break;
      case Kind.Concat:
        concatInto(this, expression, target, mark);
        break;
      case Kind.Comparison:
      case Kind.Logical:
        return conditionInto(this, expression, target, mark, undefined);
      default:
        return expression satisfies never;
    }
    this.top = top;
  }

  move(target: number, register: number, mark: Mark): void {
    if (target !== register) this.code.emit(this.format.encode(this.format.opcodes.move, target, register, 0), mark);
  }

  /** Widens the instruction before, if that loads nils too and their registers touch. */
  loadNils(first: number, count: number, mark: Mark): void {
    const { code, format } = this;
    if (format.loadNils !== undefined) return format.loadNils(this, first, count, mark);
    let end = first + count;
    if (this.nilPc === code.pc - 1 && code.joinPc < code.pc && first <= this.nilEnd && this.nilFirst <= end) {
      first = Math.min(first, this.nilFirst);
      end = Math.max(end, this.nilEnd);
    } else {
      this.nilPc = code.emit(0, mark);
    }
    code.buffers.words[this.nilPc] = format.encode(format.opcodes.loadNil, first, end - first - 1, 0);
    this.nilFirst = first;
    this.nilEnd = end;
  }

  /** Starts the range of a variable whose value is in the next register after the other variables'. */
  declare({ name }: Variable, mark: Mark): LocalDescription {
    if (this.locals.length === MAX_LOCALS) failTooMany(this.source, 'local variables', MAX_LOCALS, mark);
    const local = { name: name.value, startPc: this.code.pc - this.code.start, endPc: 0 };
    this.locals.push(local);
    this.active.push(local);
    return local;
  }

  /** Ends the ranges of the variables from register `level` on. */
  release(level: number): void {
    const { active, code } = this;
    while (active.length > level) (active.pop() as LocalDescription).endPc = code.pc - code.start;
    this.top = level;
  }

  statements({ statements }: Block): void {
    for (let index = 0; index < statements.length; index++) this.statement(statements[index]);
  }

  block(block: Block): void {
    this.statements(block);
    this.format.leaveScope(this, block.scope, block.end);
  }

  statement(statement: Statement): void {
    switch (statement.kind) {
      case StatementKind.Local:
        generateLocal(this, statement);
        break;
      case StatementKind.LocalFunction: {
        const local = this.declare(statement.variable, statement.variable.visibleFrom);
        this.push(statement.value, statement.value.end);
        local.startPc = this.code.pc - this.code.start;
        break;
      }
      case StatementKind.Function:
        generateFunctionStatement(this, statement);
        break;
      case StatementKind.Assignment:
        generateAssignment(this, statement);
        break;
      case StatementKind.Call:
        generateCall(this, statement.call, 0, this.format.opcodes.call);
        break;
      case StatementKind.Return:
        generateReturn(this, statement);
        break;
      case StatementKind.Do:
        this.block(statement.body);
        break;
      case StatementKind.If:
        generateIf(this, statement);
        break;
      case StatementKind.While:
        generateWhile(this, statement);
        break;
      case StatementKind.Repeat:
        generateRepeat(this, statement);
        break;
      case StatementKind.NumericFor:
      case StatementKind.GenericFor:
        generateFor(this, statement);
        break;
      case StatementKind.Goto:
        generateJump(this, statement, undefined);
        break;
      case StatementKind.Labels:
        generateLabels(this, statement);
        break;
      case StatementKind.Globals:
        this.format.initializeGlobals?.(this, statement);
        break;
      default:
        statement satisfies never;
    }
    this.top = this.active.length;
  }

  private closureInto(
    { scope, parameters, parametersEnd, body, end }: FunctionExpression,
    target: number,
    mark: Mark,
  ): void {
    const { source, format, code, protos } = this;
    if (protos.length === format.maxFunctions) failTooMany(source, 'functions', format.maxFunctions, scope.position);
    const innerCode = new Code(source, format, code.buffers, code.pc, source.lines.lineAt(scope.position));
    const inner = new Generator(source, format, scope, innerCode, this.constants.slots);
    inner.parameterCount = parameters.length;
    for (let index = 0; index < parameters.length; index++) inner.declare(parameters[index], parametersEnd);
    inner.reserve(parameters.length, parametersEnd);
    format.prologue(inner, parametersEnd);
    inner.statements(body);
    const index = protos.push(inner.finish(end, source.lines.lineAt(end))) - 1;
    if (format.closureInto !== undefined) return format.closureInto(this, target, index, end);
    code.emit(format.closure(this.top, index), end);
    this.reserve(1, end);
    this.move(target, this.top - 1, mark);
  }

  finish(end: Mark, lastLineDefined: number): Proto {
    const { code, format, scope } = this;
    code.emit(format.bareReturn(this), end);
    this.release(0);
    format.finish(this);
    const isMain = lastLineDefined === 0;
    return {
      version: format.version,
      source: this.source.chunkName,
      lineDefined: code.lineDefined,
      lastLineDefined,
      parameterCount: this.parameterCount,
      isVararg: scope.isVararg,
      varargLocal: scope.varargLocal,
      maxStackSize: this.frameSize,
      code: code.extract(code.buffers.words, isMain),
      constants: this.constants.values,
      upvalues: scope.upvalues,
      protos: this.protos,
      lines: code.extract(code.buffers.lines, isMain),
      absoluteLinePcs: code.absoluteLinePcs,
      locals: this.locals,
    };
  }
}
