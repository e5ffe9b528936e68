import assert from 'node:assert/strict';
import { parseChunk } from '../../src/compiler/parser/parser';
import { HALTED, Kind } from '../../src/compiler/tree/expressions';
import { StatementKind } from '../../src/compiler/tree/statements';
import { ofKind, parse, returned, show, shown, sourceOf, valuesOf } from './phases';

describe('the parser', () => {
  it('binds operators by precedence and side', () => {
    assert.equal(shown('return a - b - c * d, -a ^ b ^ -c'), '(- (- a b) (* c d)), (negate (^ a (^ b (negate c))))');
    assert.equal(shown('return a | b & c << d .. e .. f + g'), '(| a (& b (<< c (.. d (.. e (+ f g))))))');
    assert.equal(shown('return a or b and not c ~= d or e'), '(or a (and b (!== (not c) d)) e)');
  });

  it('chains suffixes', () => {
    assert.equal(shown('return a.b[c]:m(d, ...) "s" {1}'), '(call (call (call:m (. (. a "b") c) d ...) "s") {1})');
  });

  it('cuts what is in parentheses to one value', () => {
    assert.equal(shown('return (f()), (...), ((a))'), '(first f), (first ...), a');
  });

  it('tells the kinds of field apart', () => {
    assert.equal(shown('return {a, a = 1; [a] = 2, a == 3, a.b,}'), '{a "a"=1 a=2 (== a 3) (. a "b")}');
  });

  it('gives a node for each statement but a semicolon', () => {
    const statements = parse('; f() a, b = 1 ::x:: ; ::y:: if a then elseif b then else end for i = 1, 2 do end');
    const { Call, Assignment, Labels, If, NumericFor } = StatementKind;
    assert.deepEqual(
      statements.map(({ kind }) => kind),
      [Call, Assignment, Labels, If, NumericFor],
    );
    assert.equal(ofKind(statements[3], If).arms.length, 2);
    assert.deepEqual(valuesOf(ofKind(statements[4], NumericFor).values).map(show), ['1', '2', '1']);
  });

  it('marks an argument after its comma, and the last after the parenthesis', () => {
    const first = ofKind(returned('return f(a , b )')[0], Kind.Call).arguments;
    assert.deepEqual([first?.mark, first?.next?.mark], ['return f(a ,'.length, 'return f(a , b )'.length]);
  });

  it('reads no further than the statement that is asked for', () => {
    const source = sourceOf('f() g(');
    parseChunk(source).nextStatement();
    assert.equal(source.failure, undefined);
  });

  it('closes the tree with what it has at an error', () => {
    const source = sourceOf('f(a, b + = c)');
    const { call } = ofKind(parseChunk(source).nextStatement(), StatementKind.Call);
    assert.deepEqual([show(call), call.end], ['(call f a (+ b nil))', HALTED]);
    assert.equal(source.failure?.message, "test:1: unexpected symbol near '='");
  });

  it('leaves most fields of a large constructor until they are asked for, in the scope that they had', () => {
    const [block] = parse(`do local a; return f({${'a, '.repeat(50_000)}}, 2) end local b, a`);
    const [call] = valuesOf(ofKind(ofKind(block, StatementKind.Do).body.statements[1], StatementKind.Return).values);
    const [table, second] = valuesOf(ofKind(call, Kind.Call).arguments);
    const { fields, nextField } = ofKind(table, Kind.Table);
    let held = 0;
    for (let field = fields; field; field = field.next) held++;
    const later = [];
    for (let field; (field = nextField?.());) later.push(show(field.value));
    assert.ok(held < 10_000);
    assert.deepEqual([held + later.length, [...new Set(later)], show(second)], [50_000, ['r0'], '2']);
  });
});
