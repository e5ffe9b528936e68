/** A seeded source of choices. The same seed gives the same choices on every platform. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = seed | 0;
  }

  /** A counter, scrambled: neighbouring seeds give unrelated streams. */
  private fraction(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.between(0, items.length - 1)];
  }

  /** Calls one of the makers, with a probability in proportion to its weight. */
  weighted<Item>(...makers: [weight: number, make: () => Item][]): Item {
    let point = this.fraction() * makers.reduce((sum, [weight]) => sum + weight, 0);
    return makers.find(([weight]) => (point -= weight) < 0)![1]();
  }

  several<Item>(low: number, high: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }
}
