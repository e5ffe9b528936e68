import type { LuaTable, LuaValue, NativeApi } from '@perilune/vm/native';
import { TABLE_BYTES, VALUE_BYTES } from '../shared/input';
import { Scanner, Token } from './scanner';
import { Refusal } from './settings';
import type { Markers, Settings } from './settings';

/** The bytes of text to decode between looks at the limits. */
const BYTES_PER_LOOK = 1 << 14;
/** Short keys repeat, and are weighed as part of their entries. */
const LONGEST_SHARED_KEY = 40;

/** Decodes one text. All that it makes stays alive, so it knows without a collection when that is too much. */
export class Decoder {
  private readonly scanner: Scanner;
  private depth = 0;
  private bytes = 0;
  /** The position up to which the text has been paid for. */
  private paid = 0;

  constructor(
    private readonly lua: NativeApi,
    private readonly settings: Settings,
    private readonly markers: Markers,
    text: string,
  ) {
    if (text.length >= 2 && (text[0] === '\0' || text[1] === '\0')) {
      throw new Refusal('JSON parser does not support UTF-16 or UTF-32');
    }
    this.scanner = new Scanner(lua, text, settings.decodeInvalidNumbers);
  }

  decode(): LuaValue {
    try {
      const value = this.value(this.scanner.next());
      this.expect(this.scanner.next(), Token.End, 'the end');
      return value;
    } finally {
      this.pay();
    }
  }

  private pay(): void {
    const work = (this.scanner.position - this.paid) >> 2;
    this.paid = this.scanner.position;
    this.lua.spend(work);
    this.lua.reserve(this.bytes);
  }

  private unexpected(token: Token, expected: string): Refusal {
    return new Refusal(`Expected ${expected} but found ${token} at character ${this.scanner.start + 1}`);
  }

  private expect(token: Token, wanted: Token, description: string): void {
    if (token !== wanted) throw this.unexpected(token, description);
  }

  private value(token: Token): LuaValue {
    this.bytes += VALUE_BYTES;
    if (this.scanner.position - this.paid > BYTES_PER_LOOK) this.pay();
    if (token === Token.String) return this.lua.countString(this.scanner.value as string);
    if (token === Token.Number || token === Token.Boolean) return this.scanner.value;
    if (token === Token.Null) return this.markers.null;
    if (token !== Token.ObjectBegin && token !== Token.ArrayBegin) throw this.unexpected(token, 'value');
    if (++this.depth > this.settings.decodeDepth) {
      throw new Refusal(`Found too many nested data structures (${this.depth}) at character ${this.scanner.position}`);
    }
    this.bytes += TABLE_BYTES;
    const table = token === Token.ObjectBegin ? this.object() : this.array();
    this.depth--;
    return table;
  }

  private object(): LuaTable {
    const { scanner } = this;
    const table = this.lua.newTable();
    let token = scanner.next();
    if (token === Token.ObjectEnd) return table;
    for (; ; token = scanner.next()) {
      this.expect(token, Token.String, 'object key string');
      const key = scanner.value as string;
      this.expect(scanner.next(), Token.Colon, 'colon');
      if (key.length > LONGEST_SHARED_KEY) this.lua.countString(key);
      table.setString(key, this.value(scanner.next()));
      if ((token = scanner.next()) === Token.ObjectEnd) return table;
      this.expect(token, Token.Comma, 'comma or object end');
    }
  }

  private array(): LuaTable {
    const { scanner } = this;
    const table = this.lua.newTable();
    if (this.settings.markArrays) this.lua.setMetatable(table, this.markers.array_mt);
    let token = scanner.next();
    if (token === Token.ArrayEnd) return table;
    for (let index = 1; ; token = scanner.next()) {
      table.setInteger(index++, this.value(token));
      if ((token = scanner.next()) === Token.ArrayEnd) return table;
      this.expect(token, Token.Comma, 'comma or array end');
    }
  }
}
