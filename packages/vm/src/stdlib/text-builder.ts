import { newString, reserveString } from '../runtime/calls/natives';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { workOfBytes } from '../values/meter';
import { detached, flattened } from '../values/strings';

const PIECES_PER_CHUNK = 1024;
/** A finished text may stay a rope of this many pieces. */
const FEW_PIECES = 8;

/**
 * Builds a string of any number of pieces, and pays for it. Appending makes a rope, whose nodes can weigh many times
 * what the text does, so the rope is flattened chunk by chunk.
 */
export class TextBuilder {
  private chunks = '';
  private tail = '';
  private pieces = 0;

  constructor(private readonly vm: Machine) {}

  add(piece: string): void {
    this.tail += piece;
    if (++this.pieces === PIECES_PER_CHUNK) this.endChunk();
  }

  /**
   * Gives the text, and starts afresh.
   * @param sourceLength that of a string from which pieces were cut, and which the text should not keep alive
   */
  finish(sourceLength = 0): string {
    this.endChunk();
    const text = this.chunks;
    this.chunks = '';
    return detached(text, sourceLength);
  }

  /** The outcome of returning the text. */
  outcome(): Outcome {
    return newString(this.vm, this.finish());
  }

  private endChunk(): void {
    const { vm, tail, pieces } = this;
    reserveString(vm, this.chunks.length + tail.length);
    vm.spend(pieces + workOfBytes(tail.length));
    this.chunks += pieces > FEW_PIECES ? flattened(tail) : tail;
    this.tail = '';
    this.pieces = 0;
  }
}
