/**
 * The names of one function: its variables, upvalues, blocks and labels.
 *
 * Each name's `Word` points at its innermost variable, so looking one up takes no search. The versions differ in
 * where labels are visible and in how a jump closes captured variables, so a subclass for each emits the jumps of
 * gotos, blocks and loops.
 */
import type { LocalDescription, Proto, UpvalueDescription } from '../bytecode/proto';
import { Attribute, Expression, Kind, type Jumps, type Variable } from './expression';
import type { Generator } from './generator';
import type { Word } from './words';

const MAX_ACTIVE_VARIABLES = 200;
const MAX_UPVALUES = 255;
/** The limit of a function's variables over all its blocks, of its visible labels, and of its waiting gotos. */
const MAX_ENTRIES = 32767;

/** How many variables are in scope at some point, and how many registers they take. */
export interface Level {
  variableCount: number;
  registerCount: number;
}

export interface Block extends Level {
  readonly outer: Block | undefined;
  readonly isLoop: boolean;
  readonly firstLabel: number;
  readonly firstGoto: number;
  /** Whether leaving must close a variable: one that a closure captures, or a to-be-closed one. */
  needsClose: boolean;
  /** Whether a to-be-closed variable is in scope, which rules out tail calls. */
  insideToBeClosed: boolean;
}

export interface Label extends Level {
  readonly name: string;
  readonly line: number;
  readonly pc: number;
}

/** A goto whose label is not known yet. Its level drops as the blocks around it end. */
export interface Goto extends Level {
  readonly name: string;
  readonly line: number;
  readonly jumps: Jumps;
  needsClose: boolean;
}

/** A `break` is a goto to this label, which every loop ends with and no program can write. */
export const BREAK = 'break';

function newVariable(name: Word, functionDepth: number): Variable {
  const attribute = Attribute.None;
  return { name, functionDepth, attribute, register: 0, literal: undefined, hidden: undefined, description: undefined };
}

export abstract class Scope {
  /** The variables in scope, then those that are declared but not in scope yet. */
  private readonly variables: Variable[] = [];
  private activeCount = 0;
  private readonly depth: number;
  private readonly captured: Variable[] = [];
  private readonly upvalues: UpvalueDescription[] = [];
  private readonly locals: LocalDescription[] = [];
  protected readonly labels: Label[] = [];
  protected readonly gotos: Goto[] = [];
  block: Block;

  constructor(
    readonly code: Generator,
    readonly parent: Scope | undefined,
    private readonly lineDefined: number,
  ) {
    this.depth = (parent?.depth ?? 0) + 1;
    this.block = this.newBlock(undefined, false);
  }

  /** Ends a block other than the function's own. */
  abstract leaveBlock(): void;
  /** Called before a `goto` or `break` is read; `endGoto` gets the result. */
  abstract beginGoto(): Jumps;
  abstract endGoto(name: string, line: number, begun: Jumps): void;
  /** Called after a label's name. */
  abstract beginLabel(name: string, line: number): void;
  /** Called after the empty statements and labels that follow it. At the end of a block, its variables are gone. */
  abstract endLabel(name: string, line: number, endsBlock: boolean): void;
  /** Leaves the inner block of a `repeat`, and returns the jumps that go round again. */
  abstract leaveRepeat(again: Jumps): Jumps;
  /** Emits the entry of a `for` whose state starts at register `base`; `endLoop` gets the result. */
  abstract beginLoop(base: number, isGeneric: boolean): Jumps;
  abstract endLoop(base: number, isGeneric: boolean, entry: Jumps, variableCount: number, line: number): void;
  protected abstract strayBreakMessage(line: number): string;

  /** Called once a variable with the `close` attribute has its value, in the versions that have attributes. */
  markToBeClosed(_variable: Variable): void {}

  protected markNeedsClose(block: Block): void {
    block.needsClose = true;
  }

  failLimit(what: string, limit: number): never {
    const where = this.lineDefined === 0 ? 'main function' : `function at line ${this.lineDefined}`;
    return this.code.lexer.failAtToken(`too many ${what} (limit is ${limit}) in ${where}`);
  }

  /** Gives the main function its one upvalue, the environment. */
  bindEnvironment(name: Word): void {
    name.variable = newVariable(name, 0);
    this.addUpvalue(name.variable, true, 0);
  }

  /** Adds a variable that comes into scope at a later `activate`. */
  declare(name: Word): Variable {
    if (this.variables.length >= MAX_ACTIVE_VARIABLES) this.failLimit('local variables', MAX_ACTIVE_VARIABLES);
    const variable = newVariable(name, this.depth);
    this.variables.push(variable);
    return variable;
  }

  /** Brings the next `count` declared variables into scope. Their values are in the next registers. */
  activate(count: number): void {
    const { code } = this;
    for (; count > 0; count--) {
      const variable = this.variables[this.activeCount++];
      variable.hidden = variable.name.variable;
      variable.name.variable = variable;
      if (variable.literal !== undefined) continue;
      code.checkRoom(this.locals.length, MAX_ENTRIES, 'local variables');
      variable.register = code.variableRegisters++;
      variable.description = { name: variable.name.text, startPc: code.pc, endPc: 0 };
      this.locals.push(variable.description);
    }
  }

  /** The expression that reads or writes a variable in scope. */
  reference(variable: Variable): Expression {
    let expression: Expression;
    if (variable.literal !== undefined) expression = new Expression(Kind.NamedLiteral, 0);
    else if (variable.functionDepth === this.depth) expression = new Expression(Kind.Local, variable.register);
    else expression = new Expression(Kind.Upvalue, this.capture(variable));
    expression.variable = variable;
    return expression;
  }

  /** The upvalue for a variable of an enclosing function, which every function in between gets too. */
  private capture(variable: Variable): number {
    const known = this.captured.indexOf(variable);
    if (known >= 0) return known;
    const parent = this.parent!;
    if (variable.functionDepth !== parent.depth) return this.addUpvalue(variable, false, parent.capture(variable));
    let block = parent.block;
    while (block.registerCount > variable.register) block = block.outer!;
    parent.markNeedsClose(block);
    return this.addUpvalue(variable, true, variable.register);
  }

  private addUpvalue(variable: Variable, inStack: boolean, index: number): number {
    if (this.upvalues.length >= MAX_UPVALUES) this.failLimit('upvalues', MAX_UPVALUES);
    this.upvalues.push({ name: variable.name.text, inStack, index, kind: variable.attribute });
    return this.captured.push(variable) - 1;
  }

  enterBlock(isLoop: boolean): void {
    this.block = this.newBlock(this.block, isLoop);
  }

  private newBlock(outer: Block | undefined, isLoop: boolean): Block {
    return {
      variableCount: this.activeCount,
      registerCount: this.code.variableRegisters,
      outer,
      isLoop,
      firstLabel: this.labels.length,
      firstGoto: this.gotos.length,
      needsClose: false,
      insideToBeClosed: outer !== undefined && outer.insideToBeClosed,
    };
  }

  /** Takes the variables of the current block out of scope. */
  protected dropVariables(): void {
    const { block, code } = this;
    while (this.activeCount > block.variableCount) {
      this.activeCount--;
      const variable = this.variables.pop()!;
      variable.name.variable = variable.hidden;
      if (variable.description !== undefined) variable.description.endPc = code.pc;
    }
    code.freeRegister = code.variableRegisters = block.registerCount;
  }

  /** Returns to the enclosing block, and forgets the labels of the current one. */
  protected popBlock(): void {
    while (this.labels.length > this.block.firstLabel) this.labels.pop();
    this.block = this.block.outer!;
  }

  /** Makes jumps that have been emitted lead to the label `name`. */
  addGoto(name: string, line: number, jumps: Jumps): void {
    this.code.checkRoom(this.gotos.length, MAX_ENTRIES, 'labels/gotos');
    const registerCount = this.code.variableRegisters;
    this.gotos.push({ variableCount: this.activeCount, registerCount, name, line, jumps, needsClose: false });
  }

  protected addLabel(name: string, line: number, pc: number): Label {
    this.code.checkRoom(this.labels.length, MAX_ENTRIES, 'labels/gotos');
    const label = { variableCount: this.activeCount, registerCount: this.code.variableRegisters, name, line, pc };
    this.labels.push(label);
    return label;
  }

  /** The label `name` among the visible ones from `first` on. */
  protected findLabel(name: string, first: number): Label | undefined {
    for (let i = first; i < this.labels.length; i++) if (this.labels[i].name === name) return this.labels[i];
    return undefined;
  }

  protected checkLabelIsNew(name: string, first: number): void {
    const earlier = this.findLabel(name, first);
    if (earlier !== undefined) this.code.lexer.fail(`label '${name}' already defined on line ${earlier.line}`);
  }

  protected connect(jump: Goto, label: Label): void {
    if (jump.variableCount < label.variableCount) {
      const skipped = this.variables[jump.variableCount].name.text;
      this.code.lexer.fail(`<goto ${jump.name}> at line ${jump.line} jumps into the scope of local '${skipped}'`);
    }
    this.code.patch(jump.jumps, label.pc);
  }

  /** Connects the current block's gotos that wait for `label`. Returns whether any of them must close variables. */
  protected connectWaiting(label: Label): boolean {
    let needsClose = false;
    this.settleGotos(this.block.firstGoto, (jump) => {
      if (jump.name !== label.name) return false;
      this.connect(jump, label);
      needsClose ||= jump.needsClose;
      return true;
    });
    return needsClose;
  }

  /** Offers each waiting goto from `first` on to `settle`, and keeps those for which it returns false. */
  protected settleGotos(first: number, settle: (jump: Goto) => boolean): void {
    const { gotos } = this;
    let kept = first;
    for (let i = first; i < gotos.length; i++) if (!settle(gotos[i])) gotos[kept++] = gotos[i];
    if (kept < gotos.length) gotos.length = kept;
  }

  /** Ends the function. */
  close(lastLineDefined: number): Proto {
    const { code } = this;
    code.emitReturn(code.variableRegisters, 0);
    this.dropVariables();
    if (this.gotos.length > 0) {
      const { name, line } = this.gotos[0];
      code.lexer.fail(
        name === BREAK ? this.strayBreakMessage(line) : `no visible label '${name}' for <goto> at line ${line}`,
      );
    }
    code.finish();
    return {
      version: code.version,
      source: code.lexer.chunkName,
      lineDefined: this.lineDefined,
      lastLineDefined,
      parameterCount: code.parameterCount,
      isVararg: code.isVararg,
      maxStackSize: code.maxStackSize,
      code: code.code.slice(0, code.pc),
      constants: code.constants,
      upvalues: this.upvalues,
      protos: code.protos,
      lines: code.lines.slice(0, code.pc),
      absoluteLinePcs: code.absoluteLinePcs,
      locals: this.locals,
    };
  }
}
