import { doubled } from '../buffers';
import { endOfLineBreak, endOfMatch } from './characters';

const REST_OF_LINE = /[^\n\r]*/y;

export function endOfLine(text: string, position: number): number {
  return endOfMatch(REST_OF_LINE, text, position);
}

/** Turns positions into lines. A line break is the same inside and outside tokens, so nothing else counts them. */
export class LineMap {
  /** Where each line starts, as far as the text has been searched. */
  private starts: Int32Array = new Int32Array(16);
  private count = 1;
  private readonly hasReturns: boolean;

  /** The last answer, and the positions for which it holds. */
  private line = 1;
  private from = 0;
  private to = 0;

  constructor(private readonly text: string) {
    this.hasReturns = text.includes('\r');
  }

  lineAt(position: number): number {
    return position >= this.from && position < this.to ? this.line : this.find(position);
  }

  private find(position: number): number {
    if (position > this.text.length) position = this.text.length;
    while (this.starts[this.count - 1] <= position) this.addLine();
    const { starts } = this;
    let low = 0;
    let high = this.count - 1;
    // Most questions are about the newest lines, or a few before the last answer.
    const near = this.line > 4 ? this.line - 4 : 0;
    if (starts[high - 1] <= position) low = high - 1;
    else if (starts[near] <= position) low = near;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= position) low = middle;
      else high = middle;
    }
    this.from = starts[low];
    this.to = starts[high];
    return (this.line = high);
  }

  /** After the last line comes one that starts past the end of the text. */
  private addLine(): void {
    const { text, hasReturns } = this;
    const start = this.starts[this.count - 1];
    const end = hasReturns ? endOfLine(text, start) : text.indexOf('\n', start);
    if (this.count === this.starts.length) this.starts = doubled(this.starts);
    if (end < 0 || end === text.length) this.starts[this.count++] = text.length + 1;
    else this.starts[this.count++] = hasReturns ? endOfLineBreak(text, end) : end + 1;
  }
}
