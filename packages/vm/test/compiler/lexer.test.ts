import assert from 'node:assert/strict';
import { Lexer } from '../../src/compiler/lexer/lexer';
import { LineMap } from '../../src/compiler/lexer/lines';
import { skimToClosingBrace } from '../../src/compiler/lexer/skim';
import { Token } from '../../src/compiler/lexer/tokens';
import { HALTED, LiteralType } from '../../src/compiler/tree/expressions';
import { sourceOf } from './phases';

function read<Result>(text: string, take: (lexer: Lexer) => Result): Result[] {
  const results: Result[] = [];
  const lexer = new Lexer(sourceOf(text), 0);
  for (; lexer.token !== Token.EndOfSource; lexer.advance()) results.push(take(lexer));
  assert.equal(lexer.source.failure, undefined);
  return results;
}

describe('the lexer', () => {
  it('takes the longest symbol, and passes over comments', () => {
    const spellings = read('a....5>>=~==//--[=[ ]] ]=]:::--x\r<<<', ({ text, start, position }) =>
      text.slice(start, position),
    );
    assert.deepEqual(spellings, ['a', '...', '.5', '>>', '=', '~=', '=', '//', '::', ':', '<<', '<']);
  });

  it('tells keywords from names and strings', () => {
    const tokens = read('end ends End "end" $', ({ token }) => token);
    assert.deepEqual(tokens, [Token.End, Token.Name, Token.Name, Token.String, Token.Stray]);
  });

  it('gives one word for one text', () => {
    assert.equal(new Set(read('key "key" [[key]] "\\107ey"', ({ word }) => word)).size, 1);
  });

  it('converts numerals', () => {
    const text = '7 7. 0.1 1234567.1234567 1e2 0x10 0x.8p1 9007199254740993 9223372036854775808 0xffffffffffffffff';
    const values = read(text, ({ numeral }) =>
      numeral.type === LiteralType.Integer ? BigInt(numeral.value) : numeral.value,
    );
    assert.deepEqual(values, [7n, 7, 0.1, 1234567.1234567, 100, 16n, 1, 9007199254740993n, 2 ** 63, -1n]);
  });

  it('decodes strings', () => {
    const text = `'\\a\\'\\x41\\0651' "a\\z \n b\\\r\nc" "\\u{7F}\\u{80}\\u{20AC}\\u{7FFFFFFF}" [=[\r\na\n\rb\r\r]]]=]`;
    assert.deepEqual(
      read(text, ({ word }) => word.value),
      ["\x07'AA1", 'ab\nc', '\x7f\xc2\x80\xe2\x82\xac\xfd\xbf\xbf\xbf\xbf\xbf', 'a\nb\n\n]]'],
    );
  });

  it('halts at the first error', () => {
    const lexer = new Lexer(sourceOf('a\n3x b'), 0);
    lexer.advance();
    lexer.failNear('a later complaint');
    lexer.advance();
    assert.deepEqual([lexer.token, lexer.mark], [Token.EndOfSource, HALTED]);
    assert.equal(lexer.source.failure?.message, "test:2: malformed number near '3x'");
  });
});

describe('the line map', () => {
  it('takes each pair of different breaks for one', () => {
    const text = 'a\nb\r\nc\n\rd\r\re\n\nf';
    const lines = new LineMap(text);
    assert.deepEqual(
      [...'fabcde'].map((letter) => lines.lineAt(text.indexOf(letter))),
      [8, 1, 2, 3, 4, 6],
    );
  });

  it('answers in any order', () => {
    const lines = new LineMap('x\n'.repeat(1000));
    for (let i = 0; i <= 2000; i++) assert.equal(lines.lineAt((i * i) % 2001), (((i * i) % 2001) >> 1) + 1);
    assert.equal(lines.lineAt(HALTED), 1001);
  });
});

describe('skimming', () => {
  it('sees no brace in strings and comments, and notes the long constructors inside', () => {
    const text = `{1, 2, 3}, {}, "}\\"}", '}', [=[}]]}]=], a[1] - 1 --}\n --[[\n}]] } }`;
    const closers = new Map();
    assert.equal(skimToClosingBrace(sourceOf(text), 0, 5, closers), text.length - 3);
    assert.deepEqual([...closers], [[0, 8]]);
  });

  it('stops at the end of a text that has no such brace', () => {
    for (const text of ['{}', '"}', '"\\', '[[}', '--[[}']) {
      assert.equal(skimToClosingBrace(sourceOf(text), 0, 5, new Map()), text.length);
    }
  });
});
