import assert from 'node:assert/strict';
import { itWith, versions } from '../../../../test/support';
import { compile, CompileError } from '../../src/bytecode';
import { shortSource } from '../../src/bytecode/chunk-name';
import { referenceCompile, tryCompile } from './support';

const names = (count: number, prefix = 'v') => Array.from({ length: count }, (_, i) => prefix + i).join(',');
const nested = `local ${names(150, 'a')}\nfunction f() local ${names(150, 'b')}\nfunction g() return ${names(150, 'a').replaceAll(',', '+')}+${names(150, 'b').replaceAll(',', '+')} end end`;

/** Source, the message of 5.4, and that of 5.3 if it differs. `null` means that the source compiles. */
const CASES: [string, string | null, (string | null)?][] = [
  ['x =', '1: unexpected symbol near <eof>'],
  ['x', '1: syntax error near <eof>'],
  ['f() = 1', "1: syntax error near '='"],
  ['(a) = 1', "1: syntax error near '='"],
  ['x = \x01', "1: unexpected symbol near '<\\1>'"],
  ['x = \xe9', "1: unexpected symbol near '<\\233>'"],
  ['x = \0', '1: unexpected symbol'],
  ['return 1 2', "1: <eof> expected near '2'"],
  ['a:b', '1: function arguments expected near <eof>'],
  ['local 1.50', "1: <name> expected near '1.50'"],
  ['local "a\\65"', `1: <name> expected near '"aA"'`],
  ['local [=[\nab]=]', "2: <name> expected near '[=[ab]=]'"],
  ['for i do end', "1: '=' or 'in' expected near 'do'"],
  ['if x then\r\n\n\r\r', "4: 'end' expected (to close 'if' at line 1) near <eof>"],
  ['t = {1 2}', "1: '}' expected near '2'"],
  ['function f(1) end', "1: <name> or '...' expected near '1'"],
  ['function f() return ... end', "1: cannot use '...' outside a vararg function near '...'"],
  ['x = 1e', "1: malformed number near '1e'"],
  ['x = 0x', "1: malformed number near '0x'"],
  ['x = 1ee-2', "1: malformed number near '1ee-2'", "1: malformed number near '1ee'"],
  ['x = 1..2', "1: malformed number near '1..2'"],
  ['x = 1y = 2', "1: malformed number near '1y'", null],
  ['x = "a', '1: unfinished string near <eof>'],
  ['x = "a\\', '1: unfinished string near <eof>'],
  ['x = "a\\t\nb"', `1: unfinished string near '"a\t'`],
  ['x = "\\q"', `1: invalid escape sequence near '"\\q'`],
  ['x = "\\x4g"', `1: hexadecimal digit expected near '"\\x4g'`],
  ['x = "\\256"', `1: decimal escape too large near '"\\256"'`],
  ['x = "\\u1"', `1: missing '{' near '"\\u1'`],
  ['x = "\\u{1"', `1: missing '}' near '"\\u{1"'`],
  ['x = "\\u{110000}"', null, `1: UTF-8 value too large near '"\\u{110000'`],
  [
    'x = "\\u{80000000}"',
    `1: UTF-8 value too large near '"\\u{80000000'`,
    `1: UTF-8 value too large near '"\\u{800000'`,
  ],
  ['x = [==x', "1: invalid long string delimiter near '[=='"],
  ['x = [[\n', '2: unfinished long string (starting at line 1) near <eof>'],
  ['--[=[\n]]', '2: unfinished long comment (starting at line 1) near <eof>'],
  ['break', '1: break outside loop at line 1', '1: <break> at line 1 not inside a loop'],
  ['goto\nout', "2: no visible label 'out' for <goto> at line 2", "2: no visible label 'out' for <goto> at line 1"],
  ['::a:: ::a::', "1: label 'a' already defined on line 1"],
  ['::a:: do ::a:: end', "1: label 'a' already defined on line 1", null],
  ['goto a; local x; ::a:: f()', "1: <goto a> at line 1 jumps into the scope of local 'x'"],
  ['goto a; local x; ::a:: ;', null],
  ['repeat goto a; local x; ::a:: until x', "1: <goto a> at line 1 jumps into the scope of local 'x'"],
  ['local x <const> = 1; x = 2', "1: attempt to assign to const variable 'x'", "1: unexpected symbol near '<'"],
  [
    'local x <close>; function f() x = 2 end',
    "1: attempt to assign to const variable 'x'",
    "1: unexpected symbol near '<'",
  ],
  ['local x <final>', "1: unknown attribute 'final'", "1: unexpected symbol near '<'"],
  ['local x <close>, y <close>', '1: multiple to-be-closed variables in local list', "1: unexpected symbol near '<'"],
  [`local ${names(200)}`, null],
  [`local ${names(201)}`, '1: too many local variables (limit is 200) in main function near <eof>'],
  [nested, "3: too many upvalues (limit is 255) in function at line 3 near '+'"],
  [`f(${names(254)})`, '1: function or expression needs too many registers near <eof>'],
  [`for i = 1, 2 do ${'x = 1 '.repeat(140_000)} end`, "1: control structure too long near 'end'"],
];

for (const version of versions) {
  describe(`syntax errors in ${version}`, () => {
    const expected = CASES.map(([, usual, older = usual]) => (version === '5.4' ? usual : older)).map(
      (text) => text && `test:${text}`,
    );

    it('have their messages', () => {
      const outcomes = CASES.map(([source]) => tryCompile(source, version));
      assert.deepEqual(
        outcomes.map((outcome) => (typeof outcome === 'string' ? outcome : null)),
        expected,
      );
    });

    itWith([`lua${version}`], "have the reference's messages", () => {
      const outcomes = referenceCompile(
        CASES.map(([source]) => source),
        version,
      );
      assert.deepEqual(
        outcomes.map((outcome) => (outcome[0] === '\x1b' ? null : outcome)),
        expected,
      );
    });

    it('include nesting of every kind that goes too deep', () => {
      const forms = [
        ['x = ', '(', '1', ')'],
        ['x = ', '{', '', '}'],
        ['x = ', '- ', '1', ''],
        ['x = ', 'a..', 'a', ''],
        ['', 'do ', '', ' end'],
        ['', 'function f() ', '', ' end'],
        ['a', ',a', '= 1', ''],
      ];
      for (const [start, open, middle, close] of forms) {
        const outcome = (depth: number) =>
          tryCompile(start + open.repeat(depth) + middle + close.repeat(depth), version);
        assert.equal(typeof outcome(190), 'object');
        assert.match(
          outcome(100_000) as string,
          version === '5.4' ? /^C stack overflow$/ : /too many C levels \(limit is 200\)/,
        );
      }
    });

    it('include too many targets of an assignment, but only in 5.4 the values after them', () => {
      const outcome = tryCompile(`a${',a'.repeat(196)} = ((1))`, version);
      assert.equal(typeof outcome, version === '5.4' ? 'string' : 'object');
    });

    it('include tables of a function that overflow', () => {
      assert.equal(tryCompile('do local x end '.repeat(40_000), version), 'too many local variables (limit is 32767)');
      assert.equal(
        tryCompile(`while x do ${'break '.repeat(40_000)} end`, version),
        'too many labels/gotos (limit is 32767)',
      );
    });
  });
}

describe('a compile error', () => {
  it('knows its line', () => {
    assert.throws(
      () => compile('\n\nx = = 1', '=test', '5.4'),
      (error) => error instanceof CompileError && error.line === 3,
    );
  });

  it('names a long chunk briefly', () => {
    assert.equal(shortSource(`=${'n'.repeat(70)}`), 'n'.repeat(59));
    assert.equal(shortSource(`@${'d'.repeat(59)}`), 'd'.repeat(59));
    assert.equal(shortSource(`@${'d'.repeat(55)}a.lua`), `...${'d'.repeat(51)}a.lua`);
    assert.equal(shortSource('x'.repeat(44)), `[string "${'x'.repeat(44)}"]`);
    assert.equal(shortSource('x'.repeat(45)), `[string "${'x'.repeat(45)}..."]`);
    assert.equal(shortSource('first\nsecond'), '[string "first..."]');
  });
});
