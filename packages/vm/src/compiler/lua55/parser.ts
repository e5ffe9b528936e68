import { VarargLocal } from '../../bytecode/proto';
import { Token } from '../lexer/tokens';
import { parseAssignmentOrCall, parseAttribute } from '../parser/assignments';
import { parseFunction } from '../parser/functions';
import { Parser } from '../parser/parser';
import { parsePlainArm } from '../parser/plain-arm';
import { innermostLoop } from '../resolver/labels';
import type { Item, Word } from '../tree/expressions';
import { Attribute } from '../tree/scopes';
import { StatementKind, type Arm, type Globals, type Statement } from '../tree/statements';
import { ALL_GLOBALS, type Resolver55 } from './resolver';

export class Parser55 extends Parser {
  declare readonly resolver: Resolver55;

  /** `global` is a keyword only where a declaration follows, as in the stock build. */
  protected override nameStatement(): Statement | undefined {
    const { lexer } = this;
    const { word, position } = lexer;
    if (word.value !== 'global') return super.nameStatement();
    lexer.advance();
    if (this.accept(Token.Function)) return this.globalFunction(position);
    if (lexer.token === Token.Name || lexer.token === Token.Less || lexer.token === Token.Star) return this.globals();
    lexer.noteLookahead();
    return parseAssignmentOrCall(this, word);
  }

  /** 'global' 'function' Name function, from the name on. */
  private globalFunction(position: number): Globals {
    const { lexer, resolver } = this;
    const name = this.name();
    resolver.declareGlobal(name, Attribute.None);
    const targets = [resolver.global(name)];
    resolver.checkWritable(targets[0]);
    const value = parseFunction(this, lexer.position, false);
    const values: Item = { value, mark: value.end, next: undefined };
    return { kind: StatementKind.Globals, targets, values, isFunction: true, position, end: value.end };
  }

  /** 'global' [attribute] ('*' | Name [attribute] {',' Name [attribute]} ['=' list]), after the keyword. */
  private globals(): Globals | undefined {
    const { lexer, resolver } = this;
    const shared = this.globalAttribute(Attribute.None);
    const declared: [Word, Attribute][] = [];
    let statement: Globals | undefined;
    if (this.accept(Token.Star)) {
      declared.push([lexer.source.words.get(ALL_GLOBALS), shared]);
    } else {
      do declared.push([this.name(), this.globalAttribute(shared)]);
      while (this.accept(Token.Comma));
      if (this.accept(Token.Assign)) statement = this.initialization(declared.map(([name]) => name));
    }
    for (const [name, attribute] of declared) resolver.declareGlobal(name, attribute);
    return statement;
  }

  private initialization(names: readonly Word[]): Globals {
    const { lexer } = this;
    const { position } = lexer;
    const targets = names.map((name) => {
      const target = this.resolver.global(name);
      this.resolver.checkWritable(target);
      this.descend();
      return target;
    });
    return { kind: StatementKind.Globals, targets, values: this.list(), isFunction: false, position, end: lexer.mark };
  }

  private globalAttribute(otherwise: Attribute): Attribute {
    const attribute = parseAttribute(this, otherwise);
    if (attribute === Attribute.Close) this.lexer.fail('global variables cannot be to-be-closed');
    return attribute;
  }

  protected override sharedAttribute(): Attribute {
    return parseAttribute(this, Attribute.None);
  }

  protected override dispatch(): Statement | undefined {
    if (this.lexer.token !== Token.Break || innermostLoop(this.resolver) !== undefined) return super.dispatch();
    this.lexer.failNear('break outside loop');
    return undefined;
  }

  override arm(): Arm {
    return parsePlainArm(this);
  }

  /** '...' [Name] */
  override varargParameter(): void {
    const { lexer, resolver } = this;
    const { owner } = resolver.scope;
    const variable = resolver.declare(
      lexer.token === Token.Name ? this.name() : lexer.source.words.get('(vararg table)'),
    );
    variable.attribute = Attribute.Vararg;
    resolver.activate((owner.varargVariable = variable));
    owner.varargLocal = VarargLocal.Nil;
  }
}
