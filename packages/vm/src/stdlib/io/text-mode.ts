/** The text mode of C on Windows: a line ends in CR LF in the file and in LF in the program, and Ctrl-Z ends a file. */
import type { HostFile } from '../../host/host';

const END_MARK = '\x1a';

export const toFileText = (bytes: string): string => bytes.replaceAll('\n', '\r\n');

/** Reads a file block by block. It keeps the file's own bytes, which positions are counted in. */
export class TextReader {
  /** How much of `raw` the last block came from. */
  private used = 0;

  /** @param raw what has been read from the file already, and is to be given first */
  constructor(
    private readonly file: HostFile,
    private raw: string,
  ) {}

  /** Forgets the last block, all of which has been taken. */
  dropBlock(): void {
    this.raw = this.raw.slice(this.used);
    this.used = 0;
  }

  /** The block after the one that was dropped, or none at the end of the file. */
  read(count: number): string {
    if (this.raw === '') this.raw = this.file.read(count);
    if (this.raw === '\r') this.raw += this.file.read(count);
    const { raw } = this;
    const end = raw.indexOf(END_MARK);
    // The next block may start with the LF for a last CR.
    this.used = end >= 0 ? end : raw.length > 1 && raw.endsWith('\r') ? raw.length - 1 : raw.length;
    // A console can be read again after its end.
    if (end === 0 && this.file.isTerminal()) this.raw = '';
    return raw.slice(0, this.used).replaceAll('\r\n', '\n');
  }

  /** What has been read from the file beyond the first `taken` bytes of the last block. */
  rest(taken: number): string {
    let position = 0;
    for (let count = 0; count < taken; count++) position += this.raw.startsWith('\r\n', position) ? 2 : 1;
    return this.raw.slice(position);
  }
}
