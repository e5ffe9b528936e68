/** The settings of one instance of the module, and the functions that read and change them. */
import type { LuaTable, LuaValue, NativeApi } from '@perilune/vm/native';

export class Settings {
  convertSparse = false;
  sparseRatio = 2;
  sparseSafe = 10;
  encodeDepth = 1000;
  decodeDepth = 1000;
  precision = 14;
  keepBuffer = true;
  encodeInvalidNumbers: boolean | 'null' = false;
  decodeInvalidNumbers = true;
  emptyTableAsObject = true;
  escapeSlash = true;
  markArrays = false;
}

/** The values with a meaning of their own, which all instances share. */
export interface Markers {
  readonly null: LuaValue;
  readonly empty_array: LuaValue;
  readonly array_mt: LuaTable;
  readonly empty_array_mt: LuaTable;
}

/** Why a value cannot be encoded or a text decoded: an error in `cjson`, a result in `cjson.safe`. */
export class Refusal {
  constructor(readonly message: string) {}
}

const LARGEST = 2147483647;

type Setting = (value: LuaValue, position: number) => LuaValue;
type KeyOf<Type> = { [Key in keyof Settings]: Settings[Key] extends Type ? Key : never }[keyof Settings];

export function settingFunctions(lua: NativeApi, settings: Settings): Record<string, LuaValue> {
  const integer =
    (key: KeyOf<number>, least: number, most = LARGEST): Setting =>
    (value, position) => {
      const number = lua.optionalIndex(value, position, settings[key]);
      if (number < least || number > most) throw lua.argumentError(1, `expected integer between ${least} and ${most}`);
      return (settings[key] = number);
    };

  const flag =
    (key: KeyOf<boolean | 'null'>, ...others: 'null'[]): Setting =>
    (value, position) => {
      if (value === undefined) return settings[key];
      const word = typeof value === 'boolean' ? value : lua.checkOption(value, position, ['off', 'on', ...others]);
      return Object.assign(settings, { [key]: word === 'null' ? word : word === true || word === 'on' })[key];
    };

  const accessor = (...parts: Setting[]): LuaValue =>
    lua.variadic((args) => {
      if (args.length > parts.length) throw lua.argumentError(parts.length + 1, 'found too many arguments');
      return lua.list(parts.map((part, index) => part(args[index], index + 1)));
    });

  return {
    encode_sparse_array: accessor(flag('convertSparse'), integer('sparseRatio', 0), integer('sparseSafe', 0)),
    encode_max_depth: accessor(integer('encodeDepth', 1)),
    decode_max_depth: accessor(integer('decodeDepth', 1)),
    encode_number_precision: accessor(integer('precision', 1, 14)),
    encode_keep_buffer: accessor(flag('keepBuffer')),
    encode_invalid_numbers: accessor(flag('encodeInvalidNumbers', 'null')),
    decode_invalid_numbers: accessor(flag('decodeInvalidNumbers')),
    encode_empty_table_as_object: accessor(flag('emptyTableAsObject')),
    encode_escape_forward_slash: accessor(flag('escapeSlash')),
    decode_array_with_array_mt: accessor(flag('markArrays')),
  };
}
