import type { LuaTable, LuaValue, NativeApi } from '@perilune/vm/native';
import { Scanner, Token } from './scanner';
import { Refusal } from './settings';
import type { Markers, Settings } from './settings';

/** Decodes one text. */
export class Decoder {
  private readonly scanner: Scanner;
  private depth = 0;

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
    const value = this.value(this.scanner.next());
    this.expect(this.scanner.next(), Token.End, 'the end');
    return value;
  }

  private unexpected(token: Token, expected: string): Refusal {
    return new Refusal(`Expected ${expected} but found ${token} at character ${this.scanner.start + 1}`);
  }

  private expect(token: Token, wanted: Token, description: string): void {
    if (token !== wanted) throw this.unexpected(token, description);
  }

  private value(token: Token): LuaValue {
    if (token === Token.String || token === Token.Number || token === Token.Boolean) return this.scanner.value;
    if (token === Token.Null) return this.markers.null;
    if (token !== Token.ObjectBegin && token !== Token.ArrayBegin) throw this.unexpected(token, 'value');
    if (++this.depth > this.settings.decodeDepth) {
      throw new Refusal(`Found too many nested data structures (${this.depth}) at character ${this.scanner.position}`);
    }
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
