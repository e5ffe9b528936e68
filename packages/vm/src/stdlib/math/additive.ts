const DEGREE = 31;
const SEPARATION = 3;
const MODULUS = 2147483647;
const WARM_UP = 310;

/** The additive feedback generator behind `random()` in the GNU C library. */
export class AdditiveGenerator {
  private readonly state = new Int32Array(DEGREE);
  private rear = 0;

  /** @param seed a signed 32-bit integer */
  constructor(seed: number) {
    const { state } = this;
    state[0] = seed || 1;
    for (let index = 1; index < DEGREE; index++) {
      state[index] = (((16807 * state[index - 1]) % MODULUS) + MODULUS) % MODULUS;
    }
    for (let round = 0; round < WARM_UP; round++) this.next();
  }

  /** A multiple of 2^-31 that is at least 0 and less than 1. */
  next(): number {
    const { state, rear } = this;
    const front = (rear + SEPARATION) % DEGREE;
    state[front] += state[rear];
    this.rear = (rear + 1) % DEGREE;
    return (state[front] >>> 1) / (MODULUS + 1);
  }
}
