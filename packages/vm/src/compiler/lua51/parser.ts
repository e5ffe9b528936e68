import { VarargLocal } from '../../bytecode/proto';
import { Token } from '../lexer/tokens';
import { parseAssignmentOrCall } from '../parser/assignments';
import { parseJump } from '../parser/branches';
import { Parser } from '../parser/parser';
import { parsePlainArm } from '../parser/plain-arm';
import { Kind, type Expression } from '../tree/expressions';
import type { Arm, Block, Statement } from '../tree/statements';

/** block := {statement [';']} [(return | 'break') [';']] */
export class Parser51 extends Parser {
  override isAtLastStatement(): boolean {
    return this.lexer.token === Token.Break || super.isAtLastStatement();
  }

  /** Even an empty block is a level. */
  override statements(): Block {
    this.descend();
    this.depth--;
    return super.statements();
  }

  override statement(): Statement | undefined {
    const takesOwnSemicolon = this.lexer.token === Token.Return;
    const statement = super.statement();
    if (!takesOwnSemicolon) this.accept(Token.Semicolon);
    return statement;
  }

  protected override dispatch(): Statement | undefined {
    if (this.lexer.token === Token.Semicolon) return parseAssignmentOrCall(this);
    if (this.lexer.token !== Token.Break) return super.dispatch();
    const jump = parseJump(this);
    if (jump.loop !== undefined) return jump;
    this.lexer.failNear('no loop to break');
    return undefined;
  }

  override arm(): Arm {
    return parsePlainArm(this);
  }

  override startsAssignment(path: Expression): boolean {
    return path.kind !== Kind.Call || !path.isMultiple;
  }

  override countTarget(earlier: number): void {
    const limit = this.syntax.maxDepth - this.depth;
    if (earlier > limit) this.resolver.exceed(this.resolver.scope.owner, limit, 'variables in assignment');
  }

  override openArguments(): void {
    const { lexer } = this;
    const { lines } = lexer.source;
    if (lexer.mark === lexer.start || lines.lineAt(lexer.mark) === lines.lineAt(lexer.position)) lexer.advance();
    else lexer.failNear('ambiguous syntax (function call x new statement)');
  }

  override varargParameter(): void {
    const { resolver } = this;
    const { owner } = resolver.scope;
    resolver.activate((owner.varargVariable = resolver.declare(this.lexer.source.words.get('arg'))));
    owner.varargLocal = VarargLocal.Table;
  }

  protected override refuseDepth(): void {
    this.lexer.fail('chunk has too many syntax levels');
  }
}
