/** Sets of registers, as the bits of a bigint. */

const BITS: bigint[] = [];

export function bit(register: number): bigint {
  return (BITS[register] ??= 1n << BigInt(register));
}

export function maskOf(registers: readonly number[]): bigint {
  if (registers.length === 0) return 0n;
  let mask = bit(registers[0]);
  for (let index = 1; index < registers.length; index++) mask |= bit(registers[index]);
  return mask;
}

/** The mask of `count` registers from `first`. */
export function span(first: number, count: number): bigint {
  return count <= 0 ? 0n : (bit(count) - 1n) << BigInt(first);
}

/** The registers of a mask, in rising order. */
export function registersOf(mask: bigint): number[] {
  const registers: number[] = [];
  for (let base = 0; mask !== 0n; base += 30, mask >>= 30n) {
    for (let word = Number(mask & 0x3fffffffn); word !== 0; word &= word - 1) {
      registers.push(base + 31 - Math.clz32(word & -word));
    }
  }
  return registers;
}
