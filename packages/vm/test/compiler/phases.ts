// The phases of the compiler, taken one at a time.
import assert from 'node:assert/strict';
import { Source } from '../../src/compiler/lexer/source';
import { lua54 } from '../../src/compiler/lua54/dialect';
import { parseChunk } from '../../src/compiler/parser/parser';
import { Kind, LiteralType, type Expression, type Item } from '../../src/compiler/tree/expressions';
import { StatementKind, type Statement } from '../../src/compiler/tree/statements';
import { Operator } from '../../src/numbers/operators';

export function sourceOf(text: string): Source {
  return new Source(text, '=test', lua54().syntax, undefined);
}

export function parse(text: string): Statement[] {
  const source = sourceOf(text);
  const chunk = parseChunk(source);
  const statements: Statement[] = [];
  for (let statement; (statement = chunk.nextStatement());) statements.push(statement);
  chunk.finish();
  assert.equal(source.failure, undefined);
  return statements;
}

export function ofKind<Node extends { kind: number }, Wanted extends Node['kind']>(
  node: Node | undefined,
  kind: Wanted,
) {
  assert.equal(node?.kind, kind);
  return node as Node & { kind: Wanted };
}

export function valuesOf(item: Item | undefined): Expression[] {
  return item === undefined ? [] : [item.value, ...valuesOf(item.next)];
}

/** What the last statement of a text returns. */
export function returned(text: string): Expression[] {
  return valuesOf(ofKind(parse(text).at(-1), StatementKind.Return).values);
}

const SIGNS: Partial<Record<Operator, string>> = {
  [Operator.Add]: '+',
  [Operator.Subtract]: '-',
  [Operator.Multiply]: '*',
  [Operator.Divide]: '/',
  [Operator.FloorDivide]: '//',
  [Operator.Power]: '^',
  [Operator.BitAnd]: '&',
  [Operator.BitOr]: '|',
  [Operator.ShiftLeft]: '<<',
};

/** An expression in prefix form. A global is its name, a local `r` and its register, an upvalue `u` and its index. */
export function show(node: Expression): string {
  const form = (head: string | undefined, ...parts: Expression[]) => `(${[head, ...parts.map(show)].join(' ')})`;
  switch (node.kind) {
    case Kind.Literal:
      if (node.type === LiteralType.Float) return node.value.toFixed(1);
      return node.type === LiteralType.String ? `"${node.value}"` : `${node.value ?? 'nil'}`;
    case Kind.NamedConstant:
      return form('const', node.literal);
    case Kind.Local:
      return `r${node.register}`;
    case Kind.Upvalue:
      return `u${node.index}`;
    case Kind.Index:
      if (node.object.kind !== Kind.Upvalue || node.object.variable.name.value !== '_ENV')
        return form('.', node.object, node.key);
      return show(node.key).slice(1, -1);
    case Kind.Call:
      return form(
        `${node.isMultiple ? 'call' : 'first'}${node.method ? `:${node.method.value}` : ''}`,
        node.callee,
        ...valuesOf(node.arguments),
      );
    case Kind.Vararg:
      return node.isMultiple ? '...' : '(first ...)';
    case Kind.Function:
      return form(
        'function',
        ...node.body.statements.flatMap((inner) => (inner.kind === StatementKind.Return ? valuesOf(inner.values) : [])),
      );
    case Kind.Table: {
      const fields: string[] = [];
      for (let field = node.fields; field; field = field.next)
        fields.push((field.key ? `${show(field.key)}=` : '') + show(field.value));
      return `{${fields.join(' ')}}`;
    }
    case Kind.Unary:
      return form(node.operator, node.operand);
    case Kind.Not:
      return form('not', node.operand);
    case Kind.Arithmetic:
      return form(SIGNS[node.operator], node.left, node.right);
    case Kind.Concat:
      return form('..', node.left, node.right);
    case Kind.Comparison:
      return form((node.isNegated ? '!' : '') + node.relation, node.left, node.right);
    case Kind.Logical:
      return form(
        (node.outcome === node.exitsOn ? '' : '!') + (node.exitsOn ? 'or' : 'and'),
        ...node.guards.map(({ condition }) => condition),
        node.last,
      );
  }
}

export function shown(text: string): string {
  return returned(text).map(show).join(', ');
}
