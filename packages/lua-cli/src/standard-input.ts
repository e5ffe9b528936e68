import type { HostFile, Whence } from '@perilune/vm/internal';

/** Standard input, with a way to give back what the command has read ahead of the script. */
export class StandardInput implements HostFile {
  readonly descriptor = 0;
  readonly hasTextMode: boolean | undefined;
  /** Supplies bytes that were read from the terminal along with a line, if there are any. */
  typedAhead: () => string = () => '';
  private ahead = '';

  constructor(private readonly file: HostFile) {
    this.hasTextMode = file.hasTextMode;
  }

  /** The first bytes that are available, which stay unread. */
  peek(count: number): string {
    return (this.ahead ||= this.file.read(count));
  }

  read(count: number): string {
    const ahead = this.ahead || this.typedAhead();
    this.ahead = ahead.slice(count);
    return ahead.slice(0, count) || this.file.read(count);
  }

  write(bytes: string): void {
    this.file.write(bytes);
  }

  seek(whence: Whence, offset: number): number {
    const position = this.file.seek(whence, whence === 'cur' ? offset - this.ahead.length : offset);
    this.ahead = '';
    return position;
  }

  isTerminal(): boolean {
    return this.file.isTerminal();
  }

  close(): undefined {}
}
