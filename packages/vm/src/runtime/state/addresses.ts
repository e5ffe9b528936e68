const FIRST_ADDRESS = 0x55d0c0a01000;
const SPACING = 64;

/** Made-up addresses, such as `0x55d0c0a01040`: distinct for each object, and the same in every run. */
export class Addresses {
  private readonly numbers = new WeakMap<object, number>();
  private count = 0;

  of(object: object): string {
    let number = this.numbers.get(object);
    if (number === undefined) this.numbers.set(object, (number = ++this.count));
    return `0x${(FIRST_ADDRESS + number * SPACING).toString(16)}`;
  }
}
