import { LIST_BATCH } from '../bytecode/opcode-info';
import type { Dialect } from './dialect';
import { Binary, Expression, Kind, numeral, Unary } from './expression';
import { OPEN, type Generator } from './generator';
import type { Lexer } from './lexer';
import type { Scope } from './scope';
import { Token } from './tokens';
import type { Word } from './words';

/** Each binary operator's token and precedence, in the order of `Binary`. */
const OPERATORS: readonly (readonly [Token, number])[] = [
  [Token.Plus, 9],
  [Token.Minus, 9],
  [Token.Star, 10],
  [Token.Percent, 10],
  [Token.Caret, 12],
  [Token.Slash, 10],
  [Token.DoubleSlash, 10],
  [Token.Ampersand, 6],
  [Token.Bar, 4],
  [Token.Tilde, 5],
  [Token.ShiftLeft, 7],
  [Token.ShiftRight, 7],
  [Token.Concat, 8],
  [Token.Equal, 3],
  [Token.NotEqual, 3],
  [Token.Less, 3],
  [Token.LessEqual, 3],
  [Token.Greater, 3],
  [Token.GreaterEqual, 3],
  [Token.And, 2],
  [Token.Or, 1],
];
const UNARY_PRECEDENCE = 11;

/** By token. A token that is no binary operator has precedence 0. */
const BINARY_OF = new Uint8Array(Token.String + 1);
const PRECEDENCE_OF = new Uint8Array(Token.String + 1);
OPERATORS.forEach((row, operator) => {
  BINARY_OF[row[0]] = operator;
  PRECEDENCE_OF[row[0]] = row[1];
});

/** The grammar of expressions. Each method is headed by its rule. */
export abstract class ExpressionParser {
  protected readonly dialect: Dialect;
  protected readonly environment: Word;
  /** The scopes and the code of the function being read. */
  protected scope: Scope;
  protected code: Generator;
  /** How many statements, operands and assignment targets are open. */
  protected depth = 0;
  /** How many expressions the list that was read last has. */
  protected listLength = 0;

  constructor(protected readonly lexer: Lexer) {
    this.dialect = lexer.dialect;
    this.environment = lexer.words.get('_ENV');
    this.scope = this.dialect.openFunction(lexer, undefined, 0);
    this.code = this.scope.code;
  }

  protected abstract functionBody(isMethod: boolean, line: number): Expression;

  protected descend(): void {
    this.dialect.checkDepth(++this.depth, this.scope);
  }

  /** exp ::= (simpleexp | unop exp) {binop exp}, as far as the operators bind tighter than `limit` */
  protected expression(limit = 0): Expression {
    const { lexer, code } = this;
    this.descend();
    let left = this.operand();
    for (let precedence; (precedence = PRECEDENCE_OF[lexer.token]) > limit;) {
      const operator: Binary = BINARY_OF[lexer.token];
      const { line } = lexer;
      lexer.advance();
      code.beginBinary(operator, left);
      const groupsRight = operator === Binary.Concat || operator === Binary.Power;
      left = code.endBinary(operator, left, this.expression(groupsRight ? precedence - 1 : precedence), line);
    }
    this.depth--;
    return left;
  }

  /** simpleexp ::= Numeral | String | nil | true | false | '...' | table | function funcbody | suffixedexp */
  private operand(): Expression {
    const { lexer, code } = this;
    switch (lexer.token) {
      case Token.Name:
        return this.suffixed();
      case Token.String:
        return this.passing(code.string(lexer.word));
      case Token.Integer:
        return this.passing(numeral(Kind.Integer, lexer.number));
      case Token.Float:
        return this.passing(numeral(Kind.Float, lexer.number));
      case Token.OpenBrace:
        return this.table();
      case Token.Nil:
        return this.passing(new Expression(Kind.Nil, 0));
      case Token.True:
        return this.passing(new Expression(Kind.True, 0));
      case Token.False:
        return this.passing(new Expression(Kind.False, 0));
      case Token.Function:
        lexer.advance();
        return this.functionBody(false, lexer.line);
      case Token.Ellipsis:
        if (!code.isVararg) lexer.failAtToken("cannot use '...' outside a vararg function");
        return this.passing(new Expression(Kind.Vararg, code.emitVararg()));
      case Token.Not:
        return this.unary(Unary.Not);
      case Token.Hash:
        return this.unary(Unary.Length);
      case Token.Minus:
        return this.unary(Unary.Negate);
      case Token.Tilde:
        return this.unary(Unary.BitNot);
      default:
        return this.suffixed();
    }
  }

  /** Moves past the token that `expression` was made from. */
  private passing(expression: Expression): Expression {
    this.lexer.advance();
    return expression;
  }

  /** unop exp */
  private unary(operator: Unary): Expression {
    const { line } = this.lexer;
    this.lexer.advance();
    return this.code.unary(operator, this.expression(UNARY_PRECEDENCE), line);
  }

  /** explist ::= exp {',' exp}. Pushes all but the last, which it returns, and sets `listLength`. */
  protected expressionList(): Expression {
    let last = this.expression();
    let count = 1;
    for (; this.lexer.accept(Token.Comma); count++) {
      this.code.push(last);
      last = this.expression();
    }
    this.listLength = count;
    return last;
  }

  /** Name, as a variable in scope or a field of the environment */
  protected variable(): Expression {
    const name = this.lexer.expectName();
    if (name.variable !== undefined) return this.scope.reference(name.variable);
    const global = this.scope.reference(this.environment.variable!);
    this.code.toIndexable(global);
    this.code.index(global, this.code.string(name));
    return global;
  }

  /** primaryexp ::= Name | '(' exp ')' */
  private primary(): Expression {
    const { lexer } = this;
    if (lexer.token === Token.Name) return this.variable();
    const { line } = lexer;
    if (!lexer.accept(Token.OpenParen)) lexer.failAtToken('unexpected symbol');
    const inner = this.expression();
    lexer.expectClosing(Token.CloseParen, Token.OpenParen, line);
    this.code.evaluate(inner);
    return inner;
  }

  /** suffixedexp ::= primaryexp {'.' Name | '[' exp ']' | ':' Name args | args} */
  protected suffixed(): Expression {
    const { lexer, code } = this;
    const { line } = lexer;
    const expression = this.primary();
    for (;;) {
      switch (lexer.token) {
        case Token.Dot:
          this.field(expression);
          break;
        case Token.OpenParen:
        case Token.String:
        case Token.OpenBrace:
          code.push(expression);
          this.call(expression, line);
          break;
        case Token.OpenBracket:
          code.toIndexable(expression);
          code.index(expression, this.bracketedKey());
          break;
        case Token.Colon:
          lexer.advance();
          code.method(expression, code.string(lexer.expectName()));
          this.call(expression, line);
          break;
        default:
          return expression;
      }
    }
  }

  /** ('.' | ':') Name */
  protected field(table: Expression): void {
    this.code.toIndexable(table);
    this.lexer.advance();
    this.code.index(table, this.code.string(this.lexer.expectName()));
  }

  /** '[' exp ']' */
  private bracketedKey(): Expression {
    this.lexer.advance();
    const key = this.expression();
    this.code.toValue(key);
    this.lexer.expect(Token.CloseBracket);
    return key;
  }

  /** args ::= '(' [explist] ')' | table | String */
  private call(callee: Expression, firstLine: number): void {
    const { lexer, code } = this;
    const line = this.dialect.linesFromFirstToken ? firstLine : lexer.line;
    let last: Expression | undefined;
    if (lexer.accept(Token.OpenParen)) {
      if (lexer.token !== Token.CloseParen) last = this.expressionList();
      if (last !== undefined && last.kind >= Kind.Call) code.spread(last, OPEN);
      lexer.expectClosing(Token.CloseParen, Token.OpenParen, line);
    } else if (lexer.token === Token.String || lexer.token === Token.OpenBrace) {
      last = this.operand();
    } else {
      lexer.failAtToken('function arguments expected');
    }
    const isOpen = last !== undefined && last.kind >= Kind.Call;
    if (last !== undefined && !isOpen) code.push(last);
    const base = callee.index;
    callee.become(Kind.Call, code.emitCall(base, isOpen ? OPEN : code.freeRegister - base - 1));
    code.setLine(line);
    code.freeRegister = base + 1;
  }

  /** table ::= '{' [field {(',' | ';') field} [',' | ';']] '}' */
  private table(): Expression {
    const { lexer, code } = this;
    const { line } = lexer;
    const register = code.reserve(1);
    const pc = code.emitNewTable(register);
    let recordCount = 0;
    let stored = 0;
    let batch = 0;
    // The latest list item waits, since it gives all its values if it turns out to be the last field.
    let item: Expression | undefined;
    lexer.advance();
    while (lexer.token !== Token.CloseBrace) {
      if (item !== undefined) {
        code.push(item);
        item = undefined;
        if (++batch === LIST_BATCH) {
          code.emitSetList(register, stored, batch);
          code.freeRegister = register + 1;
          stored += batch;
          batch = 0;
        }
      }
      if (lexer.token === Token.OpenBracket || (lexer.token === Token.Name && lexer.peek() === Token.Assign)) {
        this.recordField(register);
        recordCount++;
      } else {
        item = this.expression();
      }
      if (!lexer.accept(Token.Comma) && !lexer.accept(Token.Semicolon)) break;
    }
    lexer.expectClosing(Token.CloseBrace, Token.OpenBrace, line);

    if (item !== undefined && item.kind >= Kind.Call) {
      code.spread(item, OPEN);
      code.emitSetList(register, stored, OPEN);
    } else {
      if (item !== undefined) {
        code.push(item);
        batch++;
      }
      if (batch > 0) code.emitSetList(register, stored, batch);
    }
    code.freeRegister = register + 1;
    code.sizeTable(pc, stored + batch, recordCount);
    return new Expression(Kind.Register, register);
  }

  /** field ::= (Name | '[' exp ']') '=' exp */
  private recordField(table: number): void {
    const { lexer, code } = this;
    const { freeRegister } = code;
    const key = lexer.token === Token.Name ? code.string(lexer.expectName()) : this.bracketedKey();
    lexer.expect(Token.Assign);
    const target = new Expression(Kind.Register, table);
    code.index(target, key);
    code.store(target, this.expression());
    code.freeRegister = freeRegister;
  }
}
