import type { LuaInteger } from '../../values/value';

const WARM_UP = 16;

/** The xoshiro256** generator. Each 64-bit word is kept as two 32-bit halves, so that no step needs a bigint. */
export class Xoshiro {
  /** Four words of state and then the last output, each with its high half first. */
  private readonly words = new Int32Array(10);

  /** The halves of the last output, unsigned. */
  get high(): number {
    return this.words[8] >>> 0;
  }

  get low(): number {
    return this.words[9] >>> 0;
  }

  seed(first: LuaInteger, second: LuaInteger): void {
    [BigInt(first), 0xffn, BigInt(second), 0n].forEach((word, index) => {
      this.words[index * 2] = Number(word >> 32n);
      this.words[index * 2 + 1] = Number(word & 0xffffffffn);
    });
    for (let round = 0; round < WARM_UP; round++) this.advance();
  }

  advance(): void {
    const { words } = this;
    const aHigh = words[0];
    const aLow = words[1];
    const bHigh = words[2];
    const bLow = words[3];
    const cHigh = words[4] ^ aHigh;
    const cLow = words[5] ^ aLow;
    const dHigh = words[6] ^ bHigh;
    const dLow = words[7] ^ bLow;

    // The output is rotate(b * 5, 7) * 9.
    const fiveLow = Math.imul(bLow, 5);
    const fiveHigh = (Math.imul(bHigh, 5) + carry(bLow, 5)) | 0;
    const turnedLow = (fiveLow << 7) | (fiveHigh >>> 25);
    const turnedHigh = (fiveHigh << 7) | (fiveLow >>> 25);
    words[8] = Math.imul(turnedHigh, 9) + carry(turnedLow, 9);
    words[9] = Math.imul(turnedLow, 9);

    words[0] = aHigh ^ dHigh;
    words[1] = aLow ^ dLow;
    words[2] = bHigh ^ cHigh;
    words[3] = bLow ^ cLow;
    // c ^ (b << 17), and rotate(d, 45)
    words[4] = cHigh ^ ((bHigh << 17) | (bLow >>> 15));
    words[5] = cLow ^ (bLow << 17);
    words[6] = (dLow << 13) | (dHigh >>> 19);
    words[7] = (dHigh << 13) | (dLow >>> 19);
  }
}

/** What an unsigned 32-bit half times a small factor carries into the next half. */
function carry(half: number, factor: number): number {
  return ((half >>> 16) * factor + (((half & 0xffff) * factor) >>> 16)) >>> 16;
}
