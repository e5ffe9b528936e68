import { createSlotCache, Field, LONGEST_NAME, Shape } from './shape';
import { copyOfString, needsCopy } from './strings';
import type { TableRules } from './table-rules';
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
  Frame = 64,
  /** A native function that is made while a script runs. */
  Native = 96,
  /** These two are several times the reference's, since code that has run is decoded and may be compiled. */
  Instruction = 52,
  Prototype = 400,
}

/** Strings of this length or more are tallied by length, so that a shared one is not weighed once per reference. */
export const LONG_STRING = 256;
export const LENGTH_CLASSES = 1021;

/** A copy of the end of a string, from which later ends can be cut. */
interface Tail {
  readonly source: string;
  readonly copy: string;
}

const MOST_FIELDS = 50000;
/** The rest are data. */
const MOST_NAMES_PER_FUNCTION = 256;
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
  /** Keeps a loop that takes `text:sub(position)` from copying at each turn. A mark pass drops it. */
  tail: Tail | undefined = undefined;
  shapeCount = 0;
  computedShapeCount = 0;
  readonly emptyShape: Shape = new Shape(this, [], false);
  /** The shape of every table that keeps its string keys in its hash part. */
  readonly dictionaryShape: Shape = new Shape(this, [], false, true);
  private readonly slotCache = createSlotCache();
  private fieldCount = 0;
  private readonly names = new Set<string>();
  private readonly fields = new Map<string, Field>();

  constructor(
    readonly tableRules: TableRules,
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

  /** The bytes of `text` between two offsets, counted, as a string that does not keep a much longer one alive. */
  substring(text: string, start: number, end: number): string {
    const length = end - start;
    if (length <= 1) return length === 1 ? text[start] : '';
    this.allocateString(length);
    if (!needsCopy(length, text.length)) return text.slice(start, end);
    return length >= LONG_STRING && end === text.length
      ? this.endOf(text, length)
      : copyOfString(text.slice(start, end));
  }

  private endOf(source: string, length: number): string {
    const { tail } = this;
    if (tail?.source === source && length <= tail.copy.length && !needsCopy(length, tail.copy.length)) {
      return tail.copy.slice(-length);
    }
    return (this.tail = { source, copy: copyOfString(source.slice(-length)) }).copy;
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
      field = new Field(name, ++this.fieldCount, this.slotCache);
      this.fields.set(name, field);
    }
    return field;
  }

  /** Takes note of the constants of a function that is about to run. */
  noteNames(constants: readonly unknown[]): void {
    const { names } = this;
    if (names.size >= MOST_FIELDS) names.clear();
    for (let index = 0; index < constants.length && index < MOST_NAMES_PER_FUNCTION; index++) {
      const constant = constants[index];
      if (typeof constant === 'string' && constant.length <= LONGEST_NAME) names.add(constant);
    }
  }

  /** Whether code that has run may have this for a constant key. */
  isFieldName(name: string): boolean {
    return this.names.has(name);
  }
}
