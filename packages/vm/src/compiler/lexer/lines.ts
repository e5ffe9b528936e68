import { doubled } from '../buffers';
import { endOfLineBreak, endOfMatch } from './characters';

const REST_OF_LINE = /[^\n\r]*/y;

export function endOfLine(text: string, position: number): number {
  return endOfMatch(REST_OF_LINE, text, position);
}

/** Turns positions into lines. A line break is the same inside and outside tokens, so nothing else counts them. */
export class LineMap {
  /** The last answer, and the positions for which it holds. */
  line = 1;
  from = 0;
  to: number;

  /** Where each line starts, as far as the text has been searched. A chunk of one line needs none. */
  private starts: Int32Array | undefined = undefined;
  private count = 1;
  private readonly hasReturns: boolean;

  constructor(private readonly text: string) {
    this.hasReturns = text.includes('\r');
    this.to = this.nextStart(0);
  }

  lineAt(position: number): number {
    if (position >= this.from && position < this.to) return this.line;
    if (position > this.text.length) position = this.text.length;
    let starts = (this.starts ??= new Int32Array(16));
    let { count } = this;
    while (starts[count - 1] <= position) {
      if (count === starts.length) starts = this.starts = doubled(starts);
      starts[count] = this.nextStart(starts[count - 1]);
      this.count = ++count;
    }

    // Most questions are near the last answer, so the search widens from there before it narrows.
    let high = this.line;
    let low = high - 1;
    for (let step = 1; starts[high] <= position; step *= 2) {
      low = high;
      high = high + step < count ? high + step : count - 1;
    }
    for (let step = 1; starts[low] > position; step *= 2) {
      high = low;
      low = low > step ? low - step : 0;
    }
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
  private nextStart(start: number): number {
    const { text } = this;
    if (!this.hasReturns) return text.indexOf('\n', start) + 1 || text.length + 1;
    const end = endOfLine(text, start);
    return end === text.length ? end + 1 : endOfLineBreak(text, end);
  }
}
