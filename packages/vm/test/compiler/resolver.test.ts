import assert from 'node:assert/strict';
import { Kind } from '../../src/compiler/tree/expressions';
import { scopeToClose } from '../../src/compiler/tree/scopes';
import { StatementKind } from '../../src/compiler/tree/statements';
import { ofKind, parse, returned, shown, valuesOf } from './phases';

describe('the resolver', () => {
  it('finds the innermost variable that is in scope', () => {
    assert.equal(shown('local a, b; do local a, c end; local b; return a, b, c'), 'r0, r2, c');
    assert.equal(shown('local _ENV; return a'), '(. r0 "a")');
  });

  it('numbers upvalues by first use, and passes them through the functions between', () => {
    const text = 'local a, b; return function() return b, function() return a, b end end';
    assert.equal(shown(text), '(function u0 (function u0 u1))');
    const outer = ofKind(returned(text)[0], Kind.Function);
    const inner = ofKind(valuesOf(ofKind(outer.body.statements[0], StatementKind.Return).values)[1], Kind.Function);
    const [outers, inners] = [outer, inner].map(({ scope }) =>
      scope.upvalues.map((it) => `${it.name} ${it.inStack} ${it.index}`),
    );
    assert.deepEqual(outers, ['b true 1', 'a true 0']);
    assert.deepEqual(inners, ['a false 1', 'b false 0']);
  });

  it('notes which scopes have something to close', () => {
    const text = 'do local a end do local a; f(function() return a end) end do local a <close> end';
    assert.deepEqual(
      parse(text).map((block) => ofKind(block, StatementKind.Do).body.scope.needsClose),
      [false, true, true],
    );
  });

  it('gives a compile-time constant neither a register nor an upvalue', () => {
    const text = 'local k <const> = 2 * 3; local t <const> = {}; return t, k + 1, function() return k, t end';
    assert.equal(shown(text), 'r0, 7, (function (const 6) u0)');
    assert.equal(shown('local a <const>, b <const> = 1, 2; return a, b'), 'r0, (const 2)');
  });

  it('folds arithmetic, unless it could fail or give a zero float', () => {
    assert.equal(
      shown('return 7 // 2, 7 / 2, 2 ^ 2, 1 << 63, ~0, 3.0 | 0'),
      '3, 3.5, 4.0, -9223372036854775808, -1, 3',
    );
    assert.equal(shown('return 1 // 0, 1.5 | 0, -0.0, "1" + 1'), '(// 1 0), (| 1.5 0), (negate 0.0), (+ "1" 1)');
  });

  it('folds through guards that cannot exit, and keeps them', () => {
    assert.equal(shown('return (x and nil or 1) + 2'), '(and (or (and x nil) 1) 3)');
    assert.equal(shown('return (x or 1) + 2'), '(+ (or x 1) 2)');
  });

  it('lets literals, comparisons and guards absorb a not', () => {
    assert.equal(
      shown('return not 1, not (a < b), not (a and b), not not a'),
      'false, (!< a b), (!and a (not b)), (not (not a))',
    );
  });

  it('links jumps with labels and loops', () => {
    const [back, loop, ahead] = parse(
      '::back:: while a do local c <close>; goto back; goto ahead; break end ::ahead::',
    );
    const { scope, body } = ofKind(loop, StatementKind.While);
    const jumps = body.statements.slice(1).map((jump) => ofKind(jump, StatementKind.Goto));
    const [label] = ofKind(ahead, StatementKind.Labels).labels;
    assert.ok(jumps[0].earlierLabel === ofKind(back, StatementKind.Labels).labels[0]);
    assert.ok(label.arrivals.length === 1 && label.arrivals[0] === jumps[1]);
    assert.ok(scope.breaks?.length === 1 && scope.breaks[0] === jumps[2]);
    assert.ok(scopeToClose(jumps[1], label.scope) === body.scope);
  });
});
