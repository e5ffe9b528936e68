import { newString, reserveString } from '../runtime/calls/natives';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';

const PIECES_PER_CHUNK = 1024;
const ANYTHING = /(?:)/;

/**
 * Builds a string of any number of pieces. Appending makes a rope, whose nodes can weigh many times what the text
 * does, so the rope is flattened chunk by chunk.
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

  finish(): string {
    reserveString(this.vm, this.chunks.length + this.tail.length);
    return this.chunks + this.tail;
  }

  /** The outcome of returning the text. */
  outcome(): Outcome {
    return newString(this.vm, this.finish());
  }

  private endChunk(): void {
    this.chunks = this.finish();
    // Matching flattens a string in place.
    ANYTHING.test(this.tail);
    this.tail = '';
    this.pieces = 0;
    this.vm.checkpoint();
  }
}
