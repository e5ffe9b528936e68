// Short random programs over a tiny vocabulary, so that rare combinations come up often: folded guards, runs of nils,
// upvalues as tables, colliding constants, jumps in every direction, and a line break between any two tokens.
import type { LuaVersion } from '../../src/bytecode';
import type { Random } from './support';

const list = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => item(i)).join();

/** In a rule, a capital letter stands for another rule, and a space for a gap. */
const RULES: Record<string, string[]> = {
  N: ['a', 'b', 'u', 'v', 'g', 'k', '_ENV'],
  L: ['nil', 'nil', 'true', 'false', '"s"', '"g"', '[[\n\ns]]', '...', 'N', 'N', 'N', 'D', 'D'],
  D: '0 1 2 127 128 300 70000 0.0 1.0 2.5 1e3 1.0000000000000002 0x1p53 9007199254740994 0x1p-52'.split(' '),
  O: 'and or and or and or + - * / & << >> .. == ~= < >= > <= ^'.split(' '),
  E: [
    'L',
    'L',
    'E O E',
    'E O E',
    '( E O E )',
    '( E O E )',
    '( E )',
    'not E',
    '- E',
    'P',
    'C',
    'T',
    'function ( a , ... ) B end',
  ],
  P: ['N', 'N . s', 'N [ E ]', 'N [ E ]', '( E ) . s', '( E ) [ E ]', 'C . s'],
  C: ['P ( )', 'P ( E )', 'P ( E , E )', 'P : m ( E )', '( E ) : s ( )', 'P "s"', 'P [[\n]]', 'P T'],
  T: ['{ }', '{ F }', '{ F , F }', '{ F ; F , F , }'],
  F: ['E', 'E', 's = E', '[ E ] = E'],
  J: ['goto x', 'goto y', 'break', ':: x ::', ':: y ::', ';'],
  B: ['', 'S', 'S ; S', 'S ; S ; S', 'S ; return E', 'return E , E'],
  S: [
    ...['local a', 'local b , v', 'local a = E', 'local a , b = E', 'local k A = E', 'local v , k A = E , E'],
    ...['P = E', 'P = E', 'P , P = E , E', 'P , N , N = E', 'C', 'J', 'J', 'g = function ( ) return a , b end'],
    ...['if E then B end', 'if E then J B else B end', 'if E then B elseif E then J end', 'do B end'],
    ...['while E do B end', 'repeat B until E', 'for a = E , E do B end', 'for a , b in E do B end'],
    ...['function N ( ... ) B end', 'local function b ( ... ) B end', 'do :: x :: B end', 'do do B end :: y :: end'],
  ],
};

const without = (rule: string, unwanted: RegExp) => RULES[rule].filter((text) => !unwanted.test(text));
const FLOAT_RULES = {
  O: [...without('O', /&|<<|>>/), '%'],
  D: [...RULES.D.filter((text) => !text.includes('p-')), '- 0', '1e999', '0xffffffffffffffff1'],
  L: [...RULES.L, '"\\0\\0\\0\\0\\0\\0\\0\\0"'],
};

/** The rules that a version has in place of the usual ones. */
const OWN_RULES: Partial<Record<LuaVersion, typeof RULES>> = {
  '5.1': {
    ...FLOAT_RULES,
    N: [...RULES.N, 'arg', 'goto'],
    C: RULES.C.map((text) => text.replace(/ \(/, '(')),
    J: ['do break end', 'local a', 'do break end'],
    B: [...RULES.B, 'S ; break'],
    S: without('S', /::/),
  },
  '5.2': FLOAT_RULES,
  '5.5': {
    N: [...RULES.N, 't', 't', 'global'],
    E: [...RULES.E, 'function ( a , ... t ) B end'],
    S: [
      ...RULES.S,
      ...[
        'global * ; global g , k',
        'global A *',
        'global * ; global g A , v = E',
        'global * ; global A b , s = E , E',
      ],
      ...['global * ; global function g ( ... t ) B end', 'local A a , k = E , E', 'local function b ( ... N ) B end'],
      ...['global N', 'for k , v in E do B end'],
    ],
  },
};

/** What each rule becomes at the greatest depth. */
const LEAVES: Record<string, string[]> = { E: ['L'], P: ['N'], C: ['N ( )'], T: ['{ }'], B: ['', 'J', 'local a'] };

const GAPS = ['\n', '\n', '\r\n', '\n\r', '\r', ' --}\n', ' --[[\n{]] ', '\n'.repeat(130)];

/** What comes before: nothing, nearly as many constants as operands can name, or nearly all the registers. */
const SETTINGS: ((random: Random, body: string) => string)[] = [
  (_, body) => `local a, b, u, v ${body}`,
  (_, body) => `local u, v; return function (...) local a, b ${body} end`,
  (_, body) => `local u, v; return function (...) local a, b; for _ in g do ${body} end end`,
  (random, body) =>
    `local u, v; function g(...) local a, b = {${list(250 + random.below(8), (i) => `"${i}"`)}} ${body} end`,
];

export class CornerWriter {
  /** Makes a constructor large, so that its later fields are parsed only when they are generated. */
  private padding = '';

  constructor(
    private readonly random: Random,
    private readonly version: LuaVersion,
  ) {}

  program(): string {
    const { random } = this;
    this.padding = random.below(8) === 0 ? ' '.repeat(17_000) : '';
    if (random.below(6) > 0) return random.pick(SETTINGS)(random, this.expand('B', 3 + random.below(4)));
    const crowd = list(54 + random.below(6), () => 'a');
    return `local a, b, u, ${list(190, (i) => `r${i}`)} g(${crowd}, ${this.expand('E , E', 4)})`;
  }

  private expand(rule: string, depth: number): string {
    const { random } = this;
    return rule.replace(/\b[A-Z]\b| |\{/g, (symbol) => {
      if (symbol === ' ') return random.below(3) === 0 ? random.pick(GAPS) : ' ';
      if (symbol === '{') return `{${this.padding}`;
      if (symbol === 'A') return this.version >= '5.4' ? random.pick(['<const>', '<const>', '<close>']) : '';
      return this.expand(
        random.pick((depth <= 0 && LEAVES[symbol]) || (OWN_RULES[this.version]?.[symbol] ?? RULES[symbol])),
        depth - 1,
      );
    });
  }
}
