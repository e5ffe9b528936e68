import { Field, Shape } from './shape';
import { MAX_STRING_LENGTH } from './value';

/** What objects weigh in the reference implementation, in bytes. `collectgarbage "count"` and limits use these. */
export const enum Size {
  Table = 56,
  Element = 16,
  Entry = 24,
  String = 25,
  Closure = 32,
  Upvalue = 40,
  Userdata = 48,
  Thread = 1000,
  Instruction = 12,
}

/** Strings of this length or more are tallied by length, so that a shared one is not weighed once per reference. */
export const LONG_STRING = 256;
export const LENGTH_CLASSES = 1021;

const MOST_FIELDS = 50000;
/** An allocation of this size is never worth a look at the JavaScript heap. */
export const SMALL_ALLOCATION = 4 * 1024 * 1024;

/** One state's allocation: its shapes and field names, and an estimate of the bytes in use. */
export class Heap {
  /** The bytes that were live at the last mark pass, and those allocated since. */
  bytes: number = 0.5;
  /** When `bytes` passes this, `onPressure` is called. */
  alarm: number = Infinity;
  /** Set when a table can grow no further. */
  exhausted = false;
  /** An upper bound on the number of long strings alive, by length modulo LENGTH_CLASSES. */
  readonly longStrings = new Float64Array(LENGTH_CLASSES);
  shapeCount = 0;
  readonly emptyShape: Shape = new Shape(this, [], false);
  /** The shape of every table that keeps its string keys in its hash part. */
  readonly dictionaryShape: Shape = new Shape(this, [], false);
  private readonly fields = new Map<string, Field>();

  constructor(
    private readonly onPressure: () => void,
    private readonly hostHasRoom: (bytes: number) => boolean,
  ) {}

  /** Counts memory that has been allocated. Never fails: limits are enforced at the next safe point. */
  allocate(bytes: number): void {
    if ((this.bytes += bytes) > this.alarm) this.onPressure();
  }

  allocateString(length: number): void {
    if (length >= LONG_STRING) this.longStrings[length % LENGTH_CLASSES]++;
    this.allocate(Size.String + length);
  }

  /** Whether the JavaScript heap can take one allocation of this size. */
  hasRoom(bytes: number): boolean {
    return bytes <= SMALL_ALLOCATION || this.hostHasRoom(bytes);
  }

  /** Whether a string of this length can be made. A concatenation counts in full, as reading it will copy it. */
  hasRoomForString(length: number): boolean {
    return length <= MAX_STRING_LENGTH && this.hasRoom(length);
  }

  exhaust(): void {
    this.exhausted = true;
    this.onPressure();
  }

  /** The lookup cache for a name that code uses as a constant key. */
  field(name: string): Field {
    let field = this.fields.get(name);
    if (field === undefined) {
      if (this.fields.size >= MOST_FIELDS) this.fields.clear();
      field = new Field(name);
      this.fields.set(name, field);
    }
    return field;
  }

  isFieldName(name: string): boolean {
    return this.fields.has(name);
  }
}
