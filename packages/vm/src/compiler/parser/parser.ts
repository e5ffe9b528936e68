/**
 * Recursive descent, with a file for each family of constructs. They reach one another through `Parser`,
 * whose methods a version overrides where its grammar differs.
 * After an error the lexer is at the end of the source, so every rule runs out, and returns a node with what it has.
 */
import { lexerAt, type Lexer } from '../lexer/lexer';
import type { Source } from '../lexer/source';
import { Token } from '../lexer/tokens';
import { resolveChunk, resolverAt, type Resolver } from '../resolver/resolver';
import type { Syntax } from '../syntax';
import { Kind, type Expression, type Index, type Item, type Word } from '../tree/expressions';
import { Attribute, type Scope, type Variable } from '../tree/scopes';
import { StatementKind, type Arm, type Block, type Chunk, type Labels, type Statement } from '../tree/statements';
import { parseAssignmentOrCall, parseLocal, parseReturn } from './assignments';
import { parseArm, parseIf, parseJump, parseLabels } from './branches';
import { parseFunctionStatement, parseLocalFunction } from './functions';
import { parseFor, parseRepeat, parseWhile } from './loops';
import { parseOperand, parseSuffixes } from './operands';
import { INFIXES, parseOperators } from './operators';

/** The limit that messages name. It includes the levels that the reference has used before it starts to parse. */
const STATED_MAX_DEPTH = 200;

export function parseChunk(source: Source): Chunk {
  const lexer = lexerAt(source, 0);
  const resolver = resolveChunk(lexer);
  const parser = new (source.syntax.Parser ?? Parser)(lexer, resolver, 0, undefined);
  const { scope } = resolver;
  let isOver = false;
  return {
    scope,
    nextStatement() {
      while (!isOver && !parser.isAtBlockEnd()) {
        isOver = parser.isAtLastStatement();
        const statement = parser.statement();
        if (statement !== undefined) return statement;
      }
      return undefined;
    },
    finish() {
      if (lexer.token !== Token.EndOfSource) lexer.failNear(`${lexer.placeholder('eof')} expected`);
      resolver.leave(scope);
      return lexer.mark;
    },
  };
}

export class Parser {
  readonly syntax: Syntax;
  private readonly maxDepth: number;

  constructor(
    readonly lexer: Lexer,
    readonly resolver: Resolver,
    /** How many statements and operands are open. */
    public depth: number,
    /** Where the large constructors close that skimming has passed over, by where they open. */
    public closers: Map<number, number> | undefined,
  ) {
    this.syntax = lexer.source.syntax;
    this.maxDepth = this.syntax.maxDepth;
  }

  /** A second parser, for a part of the source that this one has skipped. */
  fork(position: number, scope: Scope, innermost: Variable | undefined, depth: number): Parser {
    const lexer = lexerAt(this.lexer.source, position);
    return new (this.syntax.Parser ?? Parser)(lexer, resolverAt(lexer, scope, innermost), depth, this.closers);
  }

  accept(token: Token): boolean {
    if (this.lexer.token !== token) return false;
    this.lexer.advance();
    return true;
  }

  expect(token: Token, spelling: string): void {
    if (this.lexer.token === token) this.lexer.advance();
    else this.lexer.failNear(`'${spelling}' expected`);
  }

  /** Expects the token that closes what `opener` began on the line of `position`. */
  expectCloser(token: Token, spelling: string, opener: string, position: number): void {
    const { lexer } = this;
    if (lexer.token === token) return lexer.advance();
    const line = lexer.source.lines.lineAt(position);
    const isSameLine = line === lexer.source.lines.lineAt(lexer.position);
    lexer.failNear(`'${spelling}' expected${isSameLine ? '' : ` (to close '${opener}' at line ${line})`}`);
  }

  name(): Word {
    const { lexer } = this;
    const { word } = lexer;
    if (lexer.token === Token.Name) lexer.advance();
    else lexer.failNear(`${lexer.placeholder('name')} expected`);
    return word;
  }

  /** The field of `object` whose name follows the current token, a `.` or a `:`. */
  member(object: Expression): Index {
    const { lexer } = this;
    const objectEnd = lexer.mark;
    lexer.advance();
    const key = this.name();
    return { kind: Kind.Index, object, objectEnd, key, keyEnd: lexer.mark, end: lexer.mark, readAt: 0 };
  }

  /** Goes one level deeper. The caller restores `depth`. */
  descend(): void {
    if (++this.depth > this.maxDepth) this.refuseDepth();
  }

  protected refuseDepth(): void {
    const { lexer, resolver } = this;
    if (this.syntax.depthError === 'limit') resolver.exceed(resolver.scope.owner, STATED_MAX_DEPTH, 'C levels');
    else lexer.halt(lexer.source.bareErrorAt(lexer.position, 'C stack overflow'));
  }

  /** An expression, up to the first operator that binds no tighter than `floor`. */
  expression(floor = 0): Expression {
    if (++this.depth > this.maxDepth) this.refuseDepth();
    let expression = parseOperand(this);
    if (INFIXES[this.lexer.token] !== undefined) expression = parseOperators(this, expression, floor);
    this.depth--;
    return expression;
  }

  /** An expression whose first token, a name, has been consumed. */
  expressionAfter(name: Word): Expression {
    this.descend();
    const expression = parseOperators(this, parseSuffixes(this, this.resolver.name(name), this.lexer.position), 0);
    this.depth--;
    return expression;
  }

  /** list := expression {',' expression} */
  list(): Item {
    const { lexer } = this;
    const first: Item = { value: this.expression(), mark: lexer.mark, next: undefined };
    for (let last = first; lexer.token === Token.Comma; last = last.next) {
      lexer.advance();
      last.mark = lexer.mark;
      last.next = { value: this.expression(), mark: lexer.mark, next: undefined };
    }
    return first;
  }

  isAtBlockEnd(): boolean {
    const { token } = this.lexer;
    return (
      token === Token.End ||
      token === Token.Else ||
      token === Token.Elseif ||
      token === Token.Until ||
      token === Token.EndOfSource
    );
  }

  isAtLastStatement(): boolean {
    return this.lexer.token === Token.Return;
  }

  /** block := {statement} [return], in the current scope. */
  statements(): Block {
    const statements: Statement[] = [];
    while (!this.isAtBlockEnd()) {
      const isLast = this.isAtLastStatement();
      const statement = this.statement();
      if (statement !== undefined) statements.push(statement);
      if (isLast) break;
    }
    return { scope: this.resolver.scope, statements, end: this.lexer.mark };
  }

  /** A block in a scope of its own. */
  block(): Block {
    this.resolver.enter(false);
    const block = this.statements();
    this.resolver.leave();
    return block;
  }

  /** Gives nothing for a lone semicolon. */
  statement(): Statement | undefined {
    const { depth } = this;
    if (++this.depth > this.maxDepth) this.refuseDepth();
    const statement = this.lexer.token === Token.Name ? this.nameStatement() : this.dispatch();
    this.depth = depth;
    return statement;
  }

  /** A statement that starts with a name. */
  protected nameStatement(): Statement | undefined {
    return parseAssignmentOrCall(this);
  }

  /** Whether the path that starts a statement is the first target of an assignment. */
  startsAssignment(_path: Expression): boolean {
    return this.lexer.token === Token.Assign || this.lexer.token === Token.Comma;
  }

  /** Counts a target of an assignment that follows others. */
  countTarget(_earlier: number): void {
    this.descend();
  }

  /** Moves past the parenthesis that opens the arguments of a call. */
  openArguments(): void {
    this.lexer.advance();
  }

  /** What comes with the `...` of a parameter list, which has just been read. */
  varargParameter(): void {}

  /** What follows `if` or `elseif`. */
  arm(): Arm {
    return parseArm(this);
  }

  /** Moves past what is no statement, after a jump that starts an arm. */
  afterArmJump(): Labels | undefined {
    while (this.lexer.token === Token.Semicolon) this.lexer.advance();
    return undefined;
  }

  /** The attribute that all variables of a `local` statement have. */
  protected sharedAttribute(): Attribute {
    return Attribute.None;
  }

  protected dispatch(): Statement | undefined {
    const { lexer } = this;
    switch (lexer.token) {
      case Token.Local:
        lexer.advance();
        return this.accept(Token.Function) ? parseLocalFunction(this) : parseLocal(this, this.sharedAttribute());
      case Token.If:
        return parseIf(this);
      case Token.Return:
        return parseReturn(this);
      case Token.Function:
        return parseFunctionStatement(this);
      case Token.For:
        return parseFor(this);
      case Token.While:
        return parseWhile(this);
      case Token.Repeat:
        return parseRepeat(this);
      case Token.Break:
      case Token.Goto:
        return parseJump(this);
      case Token.DoubleColon:
        return parseLabels(this);
      case Token.Do: {
        const { position } = lexer;
        lexer.advance();
        const body = this.block();
        this.expectCloser(Token.End, 'end', 'do', position);
        return { kind: StatementKind.Do, body };
      }
      case Token.Semicolon:
        lexer.advance();
        return undefined;
      default:
        return parseAssignmentOrCall(this);
    }
  }
}
