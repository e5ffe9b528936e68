// The messages in which 5.1, 5.2 and 5.5 differ from their neighbours.
import assert from 'node:assert/strict';
import { itWith } from '../../../../test/support';
import { compile, instructionAt, type LuaVersion } from '../../src/bytecode';
import { shortSource51 } from '../../src/bytecode/chunk-name51';
import { referenceCompile, tryCompile } from './support';

const names = (count: number) => Array.from({ length: count }, (_, i) => `v${i}`).join(',');

/** Source and message. `null` means that the source compiles. */
const CASES: Partial<Record<LuaVersion, [string, string | null][]>> = {
  '5.1': [
    ['x', "1: '=' expected near '<eof>'"],
    ['f() = 1', "1: unexpected symbol near '='"],
    ['local 1', "1: '<name>' expected near '1'"],
    ['return;;', "1: '<eof>' expected near ';'"],
    [';', "1: unexpected symbol near ';'"],
    ['goto = 1', null],
    ['::a::', "1: unexpected symbol near ':'"],
    ['break', "1: no loop to break near '<eof>'"],
    ['while x do break f() end', "1: 'end' expected near 'f'"],
    ['f\n(1)', "2: ambiguous syntax (function call x new statement) near '('"],
    ['x = \x01', "1: unexpected symbol near 'char(1)'"],
    ['x = \xe9', "1: unexpected symbol near '\xe9'"],
    ['x = "\\q\\x"', null],
    ['x = "a\\256"', `1: escape sequence too large near '"a'`],
    ['x = 3x_y', "1: malformed number near '3x_y'"],
    ['x = 0x1p-4', "1: malformed number near '0x1p'"],
    ['--[[\n[[ ]]', "2: nesting of [[...]] is deprecated near '['"],
    ['x = [=[ [[ ]=]', null],
    ['x = [[', "1: unfinished long string near '<eof>'"],
    [`local ${names(201)}`, '1: main function has more than 200 local variables'],
    [`local ${names(61)}\nfunction f() return ${names(61)} end`, '2: function at line 2 has more than 60 upvalues'],
    [`x = ${'('.repeat(300)}`, '1: chunk has too many syntax levels'],
    [`f(${names(249)})`, "1: function or expression too complex near '<eof>'"],
  ],
  '5.2': [
    ['x = 1 // 2', "1: unexpected symbol near '/'"],
    ['x = 1 << 2', "1: unexpected symbol near '<'"],
    ['x = ~1', "1: unexpected symbol near '~'"],
    ['x = \xe9', '1: unexpected symbol near char(233)'],
    ['x = "a\\u{41}"', "1: invalid escape sequence near '\\u'"],
    ['x = "a\\x4g"', "1: hexadecimal digit expected near '\\x4g'"],
    ['x = "a\\2567"', "1: decimal escape too large near '\\256'"],
    ['x = [[', '1: unfinished long string near <eof>'],
    [`f(${names(248)})`, null],
    [`f(${names(249)})`, '1: function or expression too complex near <eof>'],
  ],
  '5.5': [
    ['global = 1; global.x = global', null],
    ['global x; y\n= 1', "1: variable 'y' not declared"],
    ['global *; global x; y = 1', null],
    ['do global x end y = 1', null],
    ['global<const> *; x = 1', "1: attempt to assign to const variable 'x'"],
    ['global f<const>; function f()\nend', "1: attempt to assign to const variable 'f'"],
    ['global x<close>', '1: global variables cannot be to-be-closed'],
    ['global _ENV, x; x = 1', "1: _ENV is global when accessing variable 'x'"],
    ['local<close> a, b', '1: multiple to-be-closed variables in local list'],
    ['for i = 1, 2 do i = 1 end', "1: attempt to assign to const variable 'i'"],
    ['for k, v in x do v = 1 end', null],
    ['function f(...t) t = 1 end', "1: attempt to assign to const variable 't'"],
    ['break', "1: break outside loop near 'break'"],
    ['goto a; global *; ::a::\nf()', "2: <goto a> at line 1 jumps into the scope of '*'"],
    [`local ${names(200)}; local k<const> = 1`, null],
    [`local ${names(201)} = 1`, '1: too many local variables (limit is 200) in main function near <eof>'],
    [`f(${names(255)})`, '1: too many registers (limit is 255) in main function near <eof>'],
    [`return ${names(255)}`, '1: too many returns (limit is 255) in main function near <eof>'],
  ],
};

for (const version of ['5.1', '5.2', '5.5'] as const) {
  describe(`syntax errors in ${version}`, () => {
    const sources = CASES[version]!.map(([source]) => source);
    const expected = CASES[version]!.map(([, message]) => message && `test:${message}`);

    it('have their messages', () => {
      const outcomes = sources.map((source) => tryCompile(source, version));
      assert.deepEqual(
        outcomes.map((outcome) => (typeof outcome === 'string' ? outcome : null)),
        expected,
      );
    });

    itWith([`lua${version}`], "have the reference's messages", () => {
      const outcomes = referenceCompile(sources, version);
      assert.deepEqual(
        outcomes.map((outcome) => (outcome[0] === '\x1b' ? null : outcome)),
        expected,
      );
    });
  });
}

describe('Lua 5.1', () => {
  it('shortens the name of a chunk by its own measures', () => {
    assert.equal(shortSource51(`@${'d'.repeat(48)}a.lua`), `...${'d'.repeat(47)}a.lua`);
    assert.equal(shortSource51('x'.repeat(44)), `[string "${'x'.repeat(43)}..."]`);
    assert.equal(tryCompile('=', '5.1', `=${'n'.repeat(90)}`), `${'n'.repeat(79)}:1: unexpected symbol near '='`);
  });

  it("drops the values that a loop has no use for, where the reference's code would return one of them", () => {
    const { code } = compile('for k in a, b, c, d do return 1, 2 end', '=test', '5.1');
    const [first, second, result] = [5, 6, 7].map((pc) => instructionAt('5.1', code, pc)!);
    assert.deepEqual([first.a, second.a, result.info.name, result.a], [4, 5, 'RETURN', 4]);
  });
});
