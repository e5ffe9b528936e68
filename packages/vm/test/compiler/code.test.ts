import assert from 'node:assert/strict';
import { itWith, versions } from '../../../../test/support';
import { compile, dump, instructionAt, prepareSourceFile, undump, type Proto } from '../../src/bytecode';
import { referenceCompile } from './support';

function instructions({ version, code, lines }: Proto) {
  return Array.from(code, (_, pc) => {
    const instruction = instructionAt(version, code, pc)!;
    return { ...instruction, name: instruction.info.name, line: lines[pc] };
  });
}

describe('the compiler follows 5.4.8 in', () => {
  it('putting a call on the line of its arguments', () => {
    const lineOfCall = (proto: Proto) => instructions(proto).find(({ name }) => name === 'CALL')!.line;
    assert.equal(lineOfCall(compile('a\n:b\n()', '=test', '5.4')), 3);
    assert.equal(lineOfCall(compile('a\n:b\n()', '=test', '5.3')), 1);
  });

  it("closing a loop's own state after a break", () => {
    const main = compile('local t; for k in t do f(function() return k end); break end', '=test', '5.4');
    assert.equal(instructions(main).findLast(({ name }) => name === 'CLOSE')!.a, 1);
  });

  it('ending the range of a local before the instruction that closes it', () => {
    const main = compile('do local a <close> end for k in next do end', '=test', '5.4');
    const ranges = main.locals.map(({ name, startPc, endPc }) => `${name} ${startPc}-${endPc}`);
    assert.deepEqual(ranges, ['a 2-3', ...Array(4).fill('(for state) 6-9'), 'k 7-7']);
    assert.deepEqual([instructions(main)[3].name, instructions(main)[9].name], ['CLOSE', 'CLOSE']);
  });

  it('evaluating a comparison before the upvalue that it indexes', () => {
    const names = instructions(compile('return _ENV[1 < 2]', '=test', '5.4')).map(({ name }) => name);
    assert.deepEqual(names.slice(2, 8), ['LTI', 'JMP', 'LFALSESKIP', 'LOADTRUE', 'GETUPVAL', 'GETTABLE']);
  });

  it('loading the constant of a bitwise operator when no operand can name it', () => {
    const filler = Array.from({ length: 300 }, (_, i) => `"s${i}"`);
    const names = instructions(compile(`local t = {${filler}}; return 1 | t`, '=test', '5.4')).map(({ name }) => name);
    assert.deepEqual(names.slice(-5, -2), ['LOADI', 'BOR', 'MMBIN']);
  });
});

for (const version of versions) {
  describe(`large sources in ${version}`, () => {
    const table = `return {${Array.from({ length: 270_000 }, (_, i) => `${i}.5`)}}`;
    const branches = `if a then ${'elseif a then '.repeat(20_000)} end`;
    const text = `return "${'line\\n'.repeat(100_000)}"`;

    it('keep all their constants', () => {
      const { constants } = undump(dump(compile(table, '=test', version), true), '=test');
      assert.deepEqual([constants.length, constants.at(-1)], [270_000, 269_999.5]);
      assert.ok(compile(text, '=test', version).constants[0] === 'line\n'.repeat(100_000));
    });

    itWith([`lua${version}`], "compile to the reference's chunks", () => {
      const sources = [table, branches, text];
      referenceCompile(sources, version).forEach((expected, i) => {
        assert.ok(dump(compile(sources[i], '=test', version), false) === expected, `source ${i}`);
      });
    });
  });
}

describe('prepareSourceFile', () => {
  it('skips a mark and a first line of #, and keeps the line numbers', () => {
    assert.deepEqual(prepareSourceFile('\xef\xbb\xbfx = 1'), { kind: 'text', bytes: 'x = 1' });
    assert.deepEqual(prepareSourceFile('\xef\xbb\xbf#!lua\r\nx = 1'), { kind: 'text', bytes: '\nx = 1' });
    assert.deepEqual(prepareSourceFile('#!lua'), { kind: 'text', bytes: '\n' });
    assert.deepEqual(prepareSourceFile(''), { kind: 'text', bytes: '' });
  });

  it('finds a binary chunk after them', () => {
    assert.deepEqual(prepareSourceFile('#!lua\n\x1bLua'), { kind: 'binary', bytes: '\x1bLua' });
  });

  it('names wide encodings, with or without a mark', () => {
    const starts = {
      'UTF-16LE': ['\xff\xfex\0', 'x\0=\0'],
      'UTF-16BE': ['\xfe\xff\0x', '\0x\0='],
      'UTF-32LE': ['\xff\xfe\0\0', 'x\0\0\0'],
      'UTF-32BE': ['\0\0\xfe\xff', '\0\0\0x'],
    };
    for (const [encoding, samples] of Object.entries(starts)) {
      const problem = `source is ${encoding} text; save it as UTF-8`;
      for (const sample of samples) assert.deepEqual(prepareSourceFile(sample), { kind: 'unreadable', problem });
    }
  });
});
