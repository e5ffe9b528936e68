// Lua literals, ordinary and at the boundaries between the VM's representations.
import { Version } from '../support/commands';
import { hasIntegers } from './dialect';
import { Random } from './random';

const words = (text: string) => text.trim().split(/\s+/);

const boundaryIntegers = words(`
  0 (-1) 255 46341 0x3fffffff 0x40000000 0x7ffffff0 0x7fffffff 0x80000000 (-0x80000000) (-0x80000001) 0xffffffff
  0x100000000 94906267 0x1ffffffffffff0 0x1fffffffffffff 0x20000000000000 0x20000000000001 (-0x1fffffffffffff)
  (-0x20000000000001) 0x100000001b3 0x5851f42d4c957f2d 0x9e3779b97f4a7c15 0x7ffffffffffffff0 math.maxinteger
  math.mininteger`);

const boundaryWholeFloats = words(`
  0 (-1) (-1/math.huge) (-1/math.huge) 46341 0x3fffffff 0x40000000 0x7fffffff 0x80000000 (-0x80000000) 0xffffffff 94906267
  99999999999999 1e14 0x10000000000001 0x1ffffffffffff0 0x1fffffffffffff 0x20000000000000 (-0x1fffffffffffff)
  (-0x20000000000000) 0x20000000000002 0x100000001b3`);

const boundaryFloats = words(`
  0.0 (-0.0) 1.0 (-1.0) 0.1 2147483648.0 4294967296.0 4503599627370495.5 9007199254740992.0 (-9007199254740992.0)
  9223372036854775808.0 (-9223372036854775808.0) 1e15 1e100 1e308 5e-324 math.huge (-math.huge)`);

export const notANumber = '(0/0)';

const signed = (text: string) => (text.startsWith('-') ? `(${text})` : text);

/** `wildness` is the probability of a value at a boundary. */
export function integerLiteral(random: Random, wildness: number, version: Version): string {
  if (random.chance(wildness)) return random.pick(hasIntegers(version) ? boundaryIntegers : boundaryWholeFloats);
  return signed(String(random.chance(0.7) ? random.between(-2, 9) : random.between(-300, 1000)));
}

export function floatLiteral(random: Random, wildness: number): string {
  if (random.chance(wildness)) return random.pick(boundaryFloats);
  return signed((random.between(-20, 40) / random.pick([1, 2, 4, 10])).toFixed(2));
}

/** A byte string as a Lua literal. */
export function quote(bytes: string): string {
  return `"${bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\${String(byte.charCodeAt(0)).padStart(3, '0')}`)}"`;
}

export function stringLiteral(random: Random): string {
  return quote(random.pick(['', 'a', 'x', 'y', 'lua', 'Moon', 'a b,c', '10', '0x1F', '2.5', '\0\xff', 'length']));
}
