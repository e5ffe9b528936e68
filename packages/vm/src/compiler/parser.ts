import type { Proto } from '../bytecode/proto';
import { joinJumps } from './emitter';
import { Attribute, Expression, Kind, numeral, type Jumps, type Variable } from './expression';
import { ExpressionParser } from './expression-parser';
import { OPEN } from './generator';
import { BREAK } from './scope';
import { Token } from './tokens';
import type { Word } from './words';

/** The registers above a generic loop's state that the call of its iterator needs. */
const ITERATOR_CALL_SIZE = 3;

/** The grammar of statements and functions. Each method is headed by its rule. */
export class Parser extends ExpressionParser {
  /** chunk ::= block */
  chunk(): Proto {
    this.code.acceptVarargs();
    this.scope.bindEnvironment(this.environment);
    this.lexer.advance();
    this.statements();
    if (this.lexer.token !== Token.EndOfFile) this.lexer.failExpecting(Token.EndOfFile);
    return this.scope.close(0);
  }

  /** funcbody ::= '(' parlist ')' block end */
  protected functionBody(isMethod: boolean, line: number): Expression {
    const { lexer, scope, code } = this;
    code.checkRoom(code.protos.length, code.maxFunctions, 'functions');
    this.scope = this.dialect.openFunction(lexer, scope, line);
    this.code = this.scope.code;
    lexer.expect(Token.OpenParen);
    this.parameters(isMethod);
    lexer.expect(Token.CloseParen);
    this.statements();
    const lastLine = lexer.line;
    lexer.expectClosing(Token.End, Token.Function, line);
    const closure = new Expression(Kind.Unplaced, code.emitClosure(code.protos.length));
    code.push(closure);
    code.protos.push(this.scope.close(lastLine));
    this.scope = scope;
    this.code = code;
    return closure;
  }

  /** parlist ::= [{Name ','} (Name | '...')] */
  private parameters(isMethod: boolean): void {
    const { lexer, scope, code } = this;
    let count = isMethod ? 1 : 0;
    let isVararg = false;
    if (isMethod) scope.declare(lexer.words.get('self'));
    if (lexer.token !== Token.CloseParen) {
      do {
        isVararg = lexer.accept(Token.Ellipsis);
        if (isVararg) break;
        if (lexer.token !== Token.Name) lexer.failAtToken("<name> or '...' expected");
        scope.declare(lexer.expectName());
        count++;
      } while (lexer.accept(Token.Comma));
    }
    scope.activate(count);
    code.parameterCount = count;
    if (isVararg) code.acceptVarargs();
    code.reserve(count);
  }

  /** Whether a block ends here, and its variables with it. That leaves out `until`, whose condition sees them. */
  private atScopeEnd(): boolean {
    const { token } = this.lexer;
    return token === Token.End || token === Token.Else || token === Token.Elseif || token === Token.EndOfFile;
  }

  private atBlockEnd(): boolean {
    return this.atScopeEnd() || this.lexer.token === Token.Until;
  }

  /** {stat} [retstat] */
  private statements(): void {
    for (let isLast = false; !isLast && !this.atBlockEnd();) {
      isLast = this.lexer.token === Token.Return;
      this.statement();
    }
  }

  /** block ::= {stat} [retstat], in a scope of its own */
  private block(): void {
    this.scope.enterBlock(false);
    this.statements();
    this.scope.leaveBlock();
  }

  private statement(): void {
    const { lexer, code } = this;
    const { line } = lexer;
    this.descend();
    switch (lexer.token) {
      case Token.Name:
        this.expressionStatement();
        break;
      case Token.Local:
        lexer.advance();
        if (lexer.accept(Token.Function)) this.localFunction();
        else this.localVariables();
        break;
      case Token.If:
        this.ifStatement(line);
        break;
      case Token.Return:
        this.returnStatement();
        break;
      case Token.Function:
        this.functionStatement(line);
        break;
      case Token.For:
        this.forStatement(line);
        break;
      case Token.While:
        this.whileStatement(line);
        break;
      case Token.Repeat:
        this.repeatStatement(line);
        break;
      case Token.Do:
        lexer.advance();
        this.block();
        lexer.expectClosing(Token.End, Token.Do, line);
        break;
      case Token.Break:
      case Token.Goto:
        this.gotoStatement();
        break;
      case Token.DoubleColon:
        this.labelStatement(line);
        break;
      case Token.Semicolon:
        lexer.advance();
        break;
      default:
        this.expressionStatement();
    }
    code.freeRegister = code.variableRegisters;
    this.depth--;
  }

  /** stat ::= functioncall | varlist '=' explist */
  private expressionStatement(): void {
    const first = this.suffixed();
    const { token } = this.lexer;
    if (token === Token.Assign || token === Token.Comma) this.assignment(first);
    else if (first.kind === Kind.Call) this.code.spread(first, 0);
    else this.lexer.failAtToken('syntax error');
  }

  /** varlist '=' explist. The values are pushed, then stored from the last to the first. */
  private assignment(first: Expression): void {
    const { lexer, code, depth } = this;
    const targets = [first];
    this.checkAssignable(first);
    while (lexer.accept(Token.Comma)) {
      const target = this.suffixed();
      if (target.kind === Kind.Local || target.kind === Kind.Upvalue) code.protectTargets(targets, target);
      this.descend();
      this.checkAssignable(target);
      targets.push(target);
    }
    lexer.expect(Token.Assign);
    const last = this.expressionList();
    if (this.listLength === targets.length) {
      if (last.kind >= Kind.Call) code.evaluate(last);
      code.store(targets.pop()!, last);
    } else {
      code.adjust(targets.length, this.listLength, last);
    }
    while (targets.length > 0) code.store(targets.pop()!, new Expression(Kind.Register, code.freeRegister - 1));
    this.depth = depth;
  }

  private checkAssignable({ kind, variable }: Expression): void {
    if (kind < Kind.Local || kind >= Kind.Call) this.lexer.failAtToken('syntax error');
    if (kind < Kind.Indexed && variable!.attribute !== Attribute.None) {
      this.lexer.fail(`attempt to assign to const variable '${variable!.name.text}'`);
    }
  }

  /** stat ::= local function Name funcbody */
  private localFunction(): void {
    const variable = this.scope.declare(this.lexer.expectName());
    this.scope.activate(1);
    this.functionBody(false, this.lexer.line);
    // The function can name itself, but a debugger sees the variable only once it has its value.
    variable.description!.startPc = this.code.pc;
  }

  /** stat ::= local Name attrib {',' Name attrib} ['=' explist] */
  private localVariables(): void {
    const { lexer, scope, code } = this;
    let count = 0;
    let variable: Variable;
    let toBeClosed: Variable | undefined;
    do {
      variable = scope.declare(lexer.expectName());
      count++;
      if (this.dialect.hasAttributes && lexer.accept(Token.Less)) variable.attribute = this.attribute();
      if (variable.attribute === Attribute.Close) {
        if (toBeClosed !== undefined) lexer.fail('multiple to-be-closed variables in local list');
        toBeClosed = variable;
      }
    } while (lexer.accept(Token.Comma));

    const last = lexer.accept(Token.Assign) ? this.expressionList() : new Expression(Kind.Void, 0);
    const given = last.kind === Kind.Void ? 0 : this.listLength;
    const isKnown = (last.kind <= Kind.String || last.kind === Kind.NamedLiteral) && !last.hasJumps();
    if (variable.attribute === Attribute.Const && given === count && isKnown) {
      code.evaluate(last);
      variable.literal = last;
    } else {
      code.adjust(count, given, last);
    }
    scope.activate(count);
    if (toBeClosed !== undefined) scope.markToBeClosed(toBeClosed);
  }

  /** attrib ::= '<' Name '>', after its first token */
  private attribute(): Attribute {
    const { text } = this.lexer.expectName();
    this.lexer.expect(Token.Greater);
    if (text === 'const') return Attribute.Const;
    return text === 'close' ? Attribute.Close : this.lexer.fail(`unknown attribute '${text}'`);
  }

  /** stat ::= function Name {'.' Name} [':' Name] funcbody */
  private functionStatement(line: number): void {
    const { lexer, code } = this;
    lexer.advance();
    const target = this.variable();
    while (lexer.token === Token.Dot) this.field(target);
    const isMethod = lexer.token === Token.Colon;
    if (isMethod) this.field(target);
    const closure = this.functionBody(isMethod, line);
    this.checkAssignable(target);
    code.store(target, closure);
    code.setLine(line);
  }

  /** retstat ::= return [explist] [';'] */
  private returnStatement(): void {
    const { lexer, code } = this;
    lexer.advance();
    let first = code.variableRegisters;
    let count = 0;
    if (!this.atBlockEnd() && lexer.token !== Token.Semicolon) {
      const last = this.expressionList();
      count = this.listLength;
      if (last.kind >= Kind.Call) {
        code.spread(last, OPEN);
        if (last.kind === Kind.Call && count === 1 && !this.scope.block.insideToBeClosed) code.makeTailCall(last.index);
        count = OPEN;
      } else if (count === 1) {
        first = code.toRegister(last);
      } else {
        code.push(last);
      }
    }
    code.emitReturn(first, count);
    lexer.accept(Token.Semicolon);
  }

  /** stat ::= if exp then block {elseif exp then block} [else block] end */
  private ifStatement(line: number): void {
    const { lexer } = this;
    let exits: Jumps;
    do exits = joinJumps(exits, this.branch());
    while (lexer.token === Token.Elseif);
    if (lexer.accept(Token.Else)) this.block();
    lexer.expectClosing(Token.End, Token.If, line);
    this.code.patchToHere(exits);
  }

  /** (if | elseif) exp then block. Returns its jump past the later branches. */
  private branch(): Jumps {
    const { lexer, scope, code } = this;
    lexer.advance();
    const condition = this.expression();
    lexer.expect(Token.Then);
    let skip: Jumps;
    if (lexer.token === Token.Break || (lexer.token === Token.Goto && this.dialect.testsJumpToLabels)) {
      const { line } = lexer;
      code.continueIfFalse(condition);
      scope.enterBlock(false);
      scope.addGoto(this.gotoLabel(), line, condition.whenTrue);
      while (lexer.accept(Token.Semicolon));
      if (this.atScopeEnd()) {
        scope.leaveBlock();
        return undefined;
      }
      skip = code.jump();
    } else {
      code.continueIfTrue(condition);
      scope.enterBlock(false);
      skip = condition.whenFalse;
    }
    this.statements();
    scope.leaveBlock();
    const exit = lexer.token === Token.Else || lexer.token === Token.Elseif ? code.jump() : undefined;
    code.patchToHere(skip);
    return exit;
  }

  /** exp, as the condition of a loop. Returns the jumps that it takes when false. */
  private condition(): Jumps {
    const condition = this.expression();
    if (condition.kind === Kind.Nil) condition.kind = Kind.False;
    this.code.continueIfTrue(condition);
    return condition.whenFalse;
  }

  /** stat ::= while exp do block end */
  private whileStatement(line: number): void {
    const { lexer, scope, code } = this;
    lexer.advance();
    const start = code.label();
    const exit = this.condition();
    scope.enterBlock(true);
    lexer.expect(Token.Do);
    this.block();
    code.patch(code.jump(), start);
    lexer.expectClosing(Token.End, Token.While, line);
    scope.leaveBlock();
    code.patchToHere(exit);
  }

  /** stat ::= repeat block until exp */
  private repeatStatement(line: number): void {
    const { lexer, scope, code } = this;
    const start = code.label();
    scope.enterBlock(true);
    scope.enterBlock(false);
    lexer.advance();
    this.statements();
    lexer.expectClosing(Token.Until, Token.Repeat, line);
    code.patch(scope.leaveRepeat(this.condition()), start);
    scope.leaveBlock();
  }

  /** stat ::= for Name (numericfor | genericfor) end */
  private forStatement(line: number): void {
    const { lexer, scope } = this;
    scope.enterBlock(true);
    lexer.advance();
    const name = lexer.expectName();
    if (lexer.token === Token.Assign) this.numericFor(name, line);
    else if (lexer.token === Token.Comma || lexer.token === Token.In) this.genericFor(name);
    else lexer.failAtToken("'=' or 'in' expected");
    lexer.expectClosing(Token.End, Token.For, line);
    scope.leaveBlock();
  }

  /** Declares a loop's hidden variables and its first named one. */
  private declareLoop(state: readonly string[], name: Word): void {
    for (const text of state) this.scope.declare(this.lexer.words.get(text));
    this.scope.declare(name);
  }

  /** numericfor ::= '=' exp ',' exp [',' exp] loopbody */
  private numericFor(name: Word, line: number): void {
    const { lexer, code } = this;
    const state = this.dialect.numericLoopState;
    const base = code.freeRegister;
    this.declareLoop(state, name);
    lexer.advance();
    code.push(this.expression());
    lexer.expect(Token.Comma);
    code.push(this.expression());
    code.push(lexer.accept(Token.Comma) ? this.expression() : numeral(Kind.Integer, 1));
    this.scope.activate(state.length);
    this.loopBody(base, false, 1, line);
  }

  /** genericfor ::= {',' Name} in explist loopbody */
  private genericFor(name: Word): void {
    const { lexer, scope, code } = this;
    const state = this.dialect.genericLoopState;
    const base = code.freeRegister;
    this.declareLoop(state, name);
    let count = 1;
    for (; lexer.accept(Token.Comma); count++) scope.declare(lexer.expectName());
    lexer.expect(Token.In);
    const { line } = lexer;
    const last = this.expressionList();
    code.adjust(state.length, this.listLength, last);
    scope.activate(state.length);
    code.ensureRegisters(ITERATOR_CALL_SIZE);
    this.loopBody(base, true, count, line);
  }

  /** loopbody ::= do block */
  private loopBody(base: number, isGeneric: boolean, variableCount: number, line: number): void {
    const { scope } = this;
    this.lexer.expect(Token.Do);
    const entry = scope.beginLoop(base, isGeneric);
    scope.enterBlock(false);
    scope.activate(variableCount);
    this.code.reserve(variableCount);
    this.block();
    scope.leaveBlock();
    scope.endLoop(base, isGeneric, entry, variableCount, line);
  }

  /** stat ::= break | goto Name */
  private gotoStatement(): void {
    const { lexer, scope } = this;
    const { line } = lexer;
    const begun = scope.beginGoto();
    const label = this.gotoLabel();
    scope.endGoto(label, this.dialect.linesFromFirstToken ? line : lexer.previousLine, begun);
  }

  /** Reads `break` or `goto Name`, and returns the label that it leads to. */
  private gotoLabel(): string {
    if (this.lexer.accept(Token.Break)) return BREAK;
    this.lexer.advance();
    return this.lexer.expectName().text;
  }

  /** stat ::= '::' Name '::' */
  private labelStatement(line: number): void {
    const { lexer, scope } = this;
    lexer.advance();
    const { text } = lexer.expectName();
    scope.beginLabel(text, line);
    lexer.expect(Token.DoubleColon);
    while (lexer.token === Token.Semicolon || lexer.token === Token.DoubleColon) this.statement();
    scope.endLabel(text, line, this.atScopeEnd());
  }
}
