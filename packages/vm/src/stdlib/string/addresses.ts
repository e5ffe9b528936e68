import type { Machine } from '../../runtime/state/machine';

/** Tells whether two equal strings are one object in memory, which JavaScript itself cannot. */
export type IdentityTest = (a: string, b: string) => boolean;

/** The reference keeps one copy of each string up to this length. */
const LONGEST_INTERNED = 40;
const MOST_REMEMBERED = 1000;

/**
 * Gives strings addresses for `%p`. Equal strings share one, unless they are long and the host can tell them apart.
 * Remembering a string keeps it alive, so only the latest are remembered.
 */
export class StringAddresses {
  private readonly known: { readonly text: string }[] = [];

  constructor(
    private readonly vm: Machine,
    private readonly isSameCopy: IdentityTest = () => true,
  ) {}

  of(text: string): string {
    const { known } = this;
    const interned = text.length <= LONGEST_INTERNED;
    const place = known.findLastIndex(
      (entry) => entry.text === text && (interned || this.isSameCopy(entry.text, text)),
    );
    const entry = place < 0 ? { text } : known.splice(place, 1)[0];
    if (known.push(entry) > MOST_REMEMBERED) known.shift();
    return this.vm.address(entry);
  }
}
