/** Numbers to and from the bytes of a binary format. */
import type { Output } from './output';

/** How a number is laid out. */
export interface Layout {
  readonly size: number;
  readonly littleEndian: boolean;
}

const WIDEST = 8;
/** Every integer of this many bytes is a safe one. */
const WIDEST_SAFE = 6;
const TWO_TO_32 = 4294967296;

/** Holds a number on its way, with the least significant byte first. */
const scratch = new DataView(new ArrayBuffer(WIDEST));

function fillScratch(data: string, offset: number, { size, littleEndian }: Layout): void {
  for (let index = 0; index < WIDEST; index++) {
    scratch.setUint8(index, index < size ? data.charCodeAt(offset + (littleEndian ? index : size - 1 - index)) : 0);
  }
}

/** Bytes beyond the eighth are zeros. */
function putScratch(output: Output, { size, littleEndian }: Layout): void {
  for (let count = 0; count < size; count++) {
    const index = littleEndian ? count : size - 1 - count;
    output.put(index < WIDEST ? scratch.getUint8(index) : 0);
  }
}

/** Reads an integer, or the low eight bytes of a wider one. It is a bigint if it has more than six bytes. */
export function readInteger(data: string, offset: number, layout: Layout, isSigned: boolean): number | bigint {
  const { size, littleEndian } = layout;
  if (size > WIDEST_SAFE) {
    fillScratch(data, offset, layout);
    const bits = scratch.getBigUint64(0, true);
    return isSigned ? BigInt.asIntN(Math.min(size, WIDEST) * 8, bits) : bits;
  }
  let value = 0;
  for (let count = 0; count < size; count++) {
    const byte = data.charCodeAt(offset + (littleEndian ? size - 1 - count : count));
    value = value * 256 + (count === 0 && isSigned && byte > 127 ? byte - 256 : byte);
  }
  return value;
}

/** Reads a float of four bytes or of eight. */
export function readFloat(data: string, offset: number, layout: Layout): number {
  fillScratch(data, offset, layout);
  return layout.size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

/** Writes the low bytes of a whole number, in two's complement. */
export function writeInteger(output: Output, value: number | bigint, layout: Layout): void {
  if (typeof value === 'bigint') {
    scratch.setBigInt64(0, value, true);
  } else {
    scratch.setInt32(0, value, true);
    scratch.setInt32(4, Math.floor(value / TWO_TO_32), true);
  }
  putScratch(output, layout);
}

export function writeFloat(output: Output, value: number, layout: Layout): void {
  if (layout.size === 4) scratch.setFloat32(0, value, true);
  else scratch.setFloat64(0, value, true);
  putScratch(output, layout);
}
