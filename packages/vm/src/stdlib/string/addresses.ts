import type { Machine } from '../../runtime/state/machine';
import { workOfBytes } from '../../values/meter';

/** Tells whether two equal strings are one object in memory, which JavaScript itself cannot. */
export type IdentityTest = (a: string, b: string) => boolean;

/** The reference keeps one copy of each string up to this length. */
const LONGEST_INTERNED = 40;
const MOST_REMEMBERED = 1000;
/** Beyond this many bytes in all, only a few strings are remembered. */
const MOST_BYTES = 1 << 20;
const FEW_STRINGS = 4;

/**
 * Gives strings addresses for `%p`. Equal strings share one, unless they are long and the host can tell them apart.
 * Remembering a string keeps it alive, so only the latest are remembered.
 */
export class StringAddresses {
  private readonly known: { readonly text: string }[] = [];
  private bytes = 0;

  constructor(
    private readonly vm: Machine,
    private readonly isSameCopy: IdentityTest = () => true,
  ) {}

  of(text: string): string {
    const { known } = this;
    this.vm.spend(known.length + workOfBytes(text.length));
    const interned = text.length <= LONGEST_INTERNED;
    const place = known.findLastIndex(
      (entry) => entry.text === text && (interned || this.isSameCopy(entry.text, text)),
    );
    const entry = place < 0 ? { text } : known.splice(place, 1)[0];
    known.push(entry);
    if (place < 0) this.bytes += text.length;
    while (known.length > (this.bytes > MOST_BYTES ? FEW_STRINGS : MOST_REMEMBERED)) {
      this.bytes -= known.shift()?.text.length ?? 0;
    }
    return this.vm.address(entry);
  }
}
