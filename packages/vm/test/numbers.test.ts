import assert from 'node:assert/strict';
import { itWith, runSync } from '../../../test/support';
import * as arithmetic from '../src/numbers/arithmetic';
import { formatExponential, formatFixed, formatFloat, formatGeneral, formatHex } from '../src/numbers/format';
import { parseNumeral } from '../src/numbers/parse';
import { fuzzScale } from './compiler/support';

const MIN = -(2n ** 63n);

/** The rows that a script prints in the reference, split at tabs. */
function referenceRows(body: string): string[][] {
  const script = `math.randomseed(1) local R = math.random for i = 1, ${4000 * fuzzScale} do ${body} end`;
  return runSync(['lua5.4'], ['-e', script])
    .stdout.trim()
    .split('\n')
    .map((line) => line.split('\t'));
}

describe('parseNumeral', () => {
  it('reads integers and floats', () => {
    const cases = {
      ' \t-12\n': -12n,
      '+0x10': 16n,
      '-9223372036854775808': MIN,
      '9223372036854775808': 2 ** 63,
      '9007199254740993': 9007199254740993n,
      '0x1ffffffffffffffff': -1n,
      '1.': 1,
      '-.0': -0,
      '1e400': Infinity,
      '0x.8p1': 1,
      '0x1p-1074': 5e-324,
      '0x1p-1075': 0,
      '0x1.1p-1075': 5e-324,
      '0x1p99999999999': Infinity,
      '0x1.00000000000008p0': 1,
      '0x1.000000000000080000000001p0': 1 + Number.EPSILON,
      [`0x${'f'.repeat(300)}p-1200`]: 1,
    };
    for (const [text, value] of Object.entries(cases)) assert.equal(parseNumeral(text), value, text);
  });

  it('refuses everything else', () => {
    for (const text of [
      '',
      ' ',
      '-',
      '.',
      '1e',
      '0x',
      '0x.p1',
      '0x1p',
      '1 2',
      '- 1',
      '--1',
      'inf',
      'nan',
      'Infinity',
      '0b1',
      '1\0',
      '\xa01',
    ]) {
      assert.equal(parseNumeral(text), undefined, text);
    }
  });
});

describe('formatting floats', () => {
  it('marks them as floats', () => {
    const values = [1, -0, 0.1, 1e14, 1e13 + 0.25, 1e100, -Infinity];
    assert.deepEqual(values.map(formatFloat), ['1.0', '-0.0', '0.1', '1e+14', '10000000000000.0', '1e+100', '-inf']);
  });

  it('breaks ties to even, on the exact value', () => {
    assert.deepEqual(
      [0.5, 1.5, 2.5].map((x) => formatFixed(x, 0)),
      ['0', '2', '2'],
    );
    assert.deepEqual(
      [formatFixed(0.125, 2), formatFixed(1.005, 2), formatExponential(250, 0)],
      ['0.12', '1.00', '2e+02'],
    );
    assert.deepEqual(
      [formatGeneral(999999.5, 6), formatHex(1.5, 0), formatHex(5e-324)],
      ['1e+06', '0x2p+0', '0x0.0000000000001p-1022'],
    );
  });

  itWith(['lua5.4'], 'agrees with C', () => {
    const rows = referenceRows(`
      local x = ({R(100000) / 2^R(0, 12), R() * 10^R(-8, 18), R() * 2^R(-1074, 1023), R(999) * 10^R(-6, 20)})[R(4)]
      local precision, flag = R(0, R(7) == 1 and 99 or 17), R(5) == 1 and '#' or ''
      local function as(letter) return ('%' .. flag .. '.' .. precision .. letter):format(-x) end
      print(('%a'):format(x), precision, flag, x, as 'e', as 'f', as 'g', as 'a')`);
    for (const [hex, precision, flag, ...expected] of rows) {
      const x = parseNumeral(hex) as number;
      const formats = [formatExponential, formatFixed, formatGeneral, formatHex];
      assert.equal(formatHex(x), hex);
      assert.deepEqual(
        [formatFloat(x), ...formats.map((format) => format(-x, Number(precision), flag === '#'))],
        expected,
      );
    }
  });
});

describe('arithmetic', () => {
  const { floatModulo, floatPower, integerFloorDivide, integerModulo, shiftLeft, shiftRight } = arithmetic;

  it('rounds quotients down', () => {
    assert.deepEqual(
      [integerFloorDivide(-7n, 2n), integerFloorDivide(-8n, 2n), integerFloorDivide(MIN, -1n)],
      [-4n, -4n, MIN],
    );
    assert.deepEqual([integerModulo(-7n, 2n), integerModulo(7n, -2n), integerModulo(MIN, -1n)], [1n, -1n, 0n]);
    assert.deepEqual([floatModulo(-5.5, 2), floatModulo(-1, Infinity), floatModulo(1, 0)], [0.5, Infinity, NaN]);
  });

  it('shifts zeros in', () => {
    assert.deepEqual(
      [shiftLeft(1n, 63n), shiftLeft(1n, 64n), shiftRight(-1n, 63n), shiftRight(1n, -1n), shiftRight(1n, MIN)],
      [MIN, 0n, 1n, 2n, 0n],
    );
  });

  it("has C's powers", () => {
    const cases = [
      [1, NaN, 1],
      [NaN, 0, 1],
      [-1, Infinity, 1],
      [-8, 0.5, NaN],
      [-0, 0.5, 0],
      [-Infinity, 0.5, Infinity],
      [-2, 3, -8],
      [-0, -1, -Infinity],
      [2, -1074, 5e-324],
      [2, 1024, Infinity],
      [10, 308, 1e308],
      [10, -5, 1e-5],
      [3, 33, 5559060566555523],
      [81, 0.25, 3],
    ];
    for (const [a, b, expected] of cases) assert.equal(floatPower(a, b), expected, `${a} ^ ${b}`);
  });

  itWith(['lua5.4'], "nearly always rounds powers as the reference's C library does", () => {
    const rows = referenceRows(
      `local a, b = R() * 10^R(-3, 3), (R() - 0.5) * 100 print(('%a\t%a\t%a'):format(a, b, a ^ b))`,
    );
    const triples = rows.map((row) => row.map((text) => (parseNumeral(text) as number) ?? Infinity));
    assert.ok(triples.filter(([a, b, power]) => floatPower(a, b) !== power).length < rows.length / 200);
  });
});
