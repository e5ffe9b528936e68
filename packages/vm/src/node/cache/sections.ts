/** Several runs of bytes in one: their number, their lengths, and then each, aligned as V8 wants a code cache to be. */

const LENGTH_BYTES = 4;
const ALIGNMENT = 8;

const aligned = (length: number): number => (length + ALIGNMENT - 1) & -ALIGNMENT;

/** A string is a byte string, and a list is sections in its turn. */
export type Section = string | Uint8Array | readonly Section[];

const isList = (section: Section): section is readonly Section[] => Array.isArray(section);

function lengthOf(section: Section): number {
  if (!isList(section)) return section.length;
  return section.reduce(
    (sum: number, part) => sum + aligned(lengthOf(part)),
    aligned((section.length + 1) * LENGTH_BYTES),
  );
}

/** Gives the length. */
function write(bytes: Buffer, start: number, section: Section): number {
  if (typeof section === 'string') return bytes.write(section, start, 'latin1');
  if (!isList(section)) return (bytes.set(section, start), section.length);
  let used = aligned((section.length + 1) * LENGTH_BYTES);
  bytes.writeUInt32LE(section.length, start);
  section.forEach((part, index) => {
    const length = write(bytes, start + used, part);
    bytes.writeUInt32LE(length, start + (index + 1) * LENGTH_BYTES);
    used += aligned(length);
  });
  return used;
}

export function joinSections(sections: readonly Section[]): Buffer {
  const bytes = Buffer.alloc(lengthOf(sections));
  write(bytes, 0, sections);
  return bytes;
}

/** Reads what has been joined, without copying what is not asked for. */
export class Sections {
  readonly count: number;
  private readonly starts: number[] = [];

  private constructor(
    private readonly all: Buffer,
    private readonly view: DataView,
    private readonly start: number,
  ) {
    this.count = view.getUint32(start, true);
    let next = start + aligned((this.count + 1) * LENGTH_BYTES);
    for (let index = 0; index < this.count; next += aligned(this.lengthOf(index++))) this.starts.push(next);
  }

  static of(bytes: Buffer): Sections {
    return new Sections(bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0);
  }

  lengthOf(index: number): number {
    return this.view.getUint32(this.start + (index + 1) * LENGTH_BYTES, true);
  }

  text(index: number): string {
    return this.all.toString('latin1', this.starts[index], this.starts[index] + this.lengthOf(index));
  }

  bytes(index: number): Uint8Array {
    return new Uint8Array(this.all.buffer, this.all.byteOffset + this.starts[index], this.lengthOf(index));
  }

  words(index: number): Int32Array {
    return new Int32Array(
      this.all.buffer,
      this.all.byteOffset + this.starts[index],
      this.lengthOf(index) / Int32Array.BYTES_PER_ELEMENT,
    );
  }

  sections(index: number): Sections {
    return new Sections(this.all, this.view, this.starts[index]);
  }
}
