// What each native function does with a large input. Arguments are Lua expressions over the inputs in scales.ts.

import { binaryEntries } from './binary-entries';

export interface Entry {
  /** Arguments on which its work grows with their size, and which it must pay for. */
  readonly pays?: readonly string[];
  /** Arguments that keep it busy for long, so that it must also call the monitor as it goes. */
  readonly pauses?: readonly string[];
  /** Large arguments of which it reads little, so that a loop of such calls must stay cheap. */
  readonly glances?: readonly string[];
  /** Arguments of which it would make far more than a memory limit allows. */
  readonly refuses?: readonly string[];
}

function each(prefix: string, names: string, entry: Entry): Record<string, Entry> {
  return Object.fromEntries(names.split(' ').map((name) => [prefix + name, entry]));
}

const ON_NUMERALS: Entry = { pays: ['numeral, 1, 1'] };
const ON_VALUES: Entry = { pays: ['many(1)'] };
const ON_NAMES: Entry = { pays: ['name'] };
const ON_PATTERNS: Entry = { pays: ['pattern, pattern'] };
/** It takes nothing that has a size, or looks only at its type. */
const CONSTANT: Entry = { glances: ['text'] };
/** It takes nothing that has a size, but asks much of the system. */
const SLOW: Entry = { pays: [''] };
const ON_A_FILE: Entry = { glances: ['file()'] };

const LONG_PATTERN = '("."):rep(1 << 20)';
const SEARCH: Entry = {
  pays: ['text, "#"', 'text, "%d"', 'text, "^.*$"', 'text, text', '"", "[" .. text .. "]"'],
  pauses: ['("a"):rep(1000), ".-b"', 'text, "^.-%d"', '"", ("."):rep(1 << 17)'],
  glances: ['text, "%a+"'],
  refuses: [`"", ${LONG_PATTERN}`],
};

const base: Record<string, Entry> = {
  ...each('', 'assert select', ON_VALUES),
  ...each('', 'getmetatable setmetatable ipairs pairs rawlen type', { glances: ['list(), {}'] }),
  ...each('', 'dofile loadfile', { pays: ['"large"', 'name'] }),
  collectgarbage: { pays: ['"collect"', '"step", 1 << 20'], pauses: ['"collect", 0, list(function() return {} end)'] },
  error: { pays: ['text, numeral'] },
  load: {
    pays: ['"--" .. text', 'string.dump(load(source))'],
    pauses: ['source', '(" "):rep(1 << 17):gmatch "."'],
    refuses: ['source:rep(2)', '("x=function()end "):rep(1 << 12)'],
  },
  next: { pays: ['emptied()', '{ [text] = 1 }, text'], glances: ['list(), 5'] },
  pcall: { pays: ['type, many(1)'] },
  xpcall: { pays: ['type, type, many(1)'] },
  print: { pays: ['text', 'many(1)'], pauses: ['table.unpack(same(text:sub(1, 1e4), 1000))'] },
  warn: { pays: ['text', 'many "a"'] },
  rawequal: { pays: ['text, text'] },
  ...each('', 'rawget rawset', { pays: ['{ [text] = 1 }, text, 2'] }),
  tonumber: { pays: ['numeral', 'numeral, 10'], pauses: ['("1"):rep(1 << 17), 2'] },
  tostring: { glances: ['text', 'setmetatable({}, { __name = text })'] },
  'made.ipairs': { glances: ['list(), 5'] },
};

const coroutines: Record<string, Entry> = {
  ...each('coroutine.', 'create wrap running status isyieldable', CONSTANT),
  'coroutine.close': { pays: ['deep()'] },
  'coroutine.resume': { pays: ['coroutine.create(type), many(1)'] },
  'coroutine.yield': ON_VALUES,
  'made.wrap': ON_VALUES,
};

const debug: Record<string, Entry> = {
  ...each('debug.', 'gethook getmetatable getregistry getuservalue setuservalue', CONSTANT),
  ...each('debug.', 'getupvalue setupvalue upvalueid upvaluejoin', { pays: ['load "", numeral, load "", 1'] }),
  ...each('debug.', 'getlocal setlocal', { pays: ['deep(), 25000, 1, 1'] }),
  'debug.debug': { pays: [''] },
  'debug.getinfo': { pays: ['deep(), 25000', 'load(("x=1 "):rep(3e4)), "L"'], pauses: ['type, ("l"):rep(1 << 17)'] },
  'debug.setcstacklimit': ON_NUMERALS,
  'debug.sethook': { pays: ['coroutine.create(type), type, text'] },
  'debug.setmetatable': { glances: ['list(), {}'] },
  'debug.traceback': { pays: ['deep()'], glances: ['text'] },
};

const numbers: Record<string, Entry> = {
  ...each('math.', 'abs acos asin atan ceil cos deg exp floor fmod log modf rad randomseed sin sqrt tan', ON_NUMERALS),
  ...each('math.', 'tointeger ult cosh frexp ldexp log10 pow sinh tanh', ON_NUMERALS),
  ...each('math.', 'max min', { pays: ['many(1)', 'text, text'], pauses: ['many "a"'] }),
  'math.random': { pays: ['numeral'] },
  'math.type': CONSTANT,
  ...each('bit32.', 'arshift bnot extract lrotate lshift replace rrotate rshift', ON_NUMERALS),
  ...each('bit32.', 'band bor btest bxor', ON_VALUES),
  ...each('strings.__', 'add sub mul div mod pow idiv unm', { pays: ['numeral, 1'] }),
};

const strings: Record<string, Entry> = {
  ...each('string.', 'lower upper reverse', { pauses: ['text:rep(2)'] }),
  'string.byte': { pays: ['text, 1, count'], glances: ['text, 5'] },
  'string.char': ON_VALUES,
  'string.dump': { pays: ['load(source)'] },
  'string.find': { ...SEARCH, pays: [...SEARCH.pays!, 'text, "#", 1, true'] },
  'string.match': SEARCH,
  'string.gmatch': { pauses: ['"", ("."):rep(1 << 17)'], glances: ['text, "%a"'], refuses: [`"", ${LONG_PATTERN}`] },
  'made.gmatch': { pays: [''] },
  'string.gsub': {
    pays: ['text, "#", ""', '"", "#", text'],
    pauses: ['text, " ", ""', 'text, " ", {}', 'text, " ", string.upper', '"a", "a", ("%0"):rep(count)'],
    refuses: ['text, " ", text', 'text, ".+", ("%0"):rep(100)', '"", "", ("%0"):rep(1 << 21)'],
  },
  'string.format': {
    pays: ['text', '"%5s", text', '"%p", text'],
    pauses: ['"%q", text:rep(2)', '("%d"):rep(count), many(1)', '("%%"):rep(count)'],
    refuses: ['("%s"):rep(count), many(text)', '("%d"):rep(1 << 20)'],
  },
  'string.len': CONSTANT,
  'string.pack': {
    pays: ['"z", text', '"c1000000", ""'],
    pauses: ['("b"):rep(count), many(1)'],
    refuses: ['"c100000000", ""', '("z"):rep(count), many(text)'],
  },
  'string.packsize': { pauses: ['("b"):rep(count)'], refuses: ['("b"):rep(1 << 21)'] },
  'string.unpack': { pays: ['"z", text .. "\\0"'], pauses: ['("b"):rep(count), text'], glances: ['"c20", text'] },
  'string.rep': { pays: ['"a", 1 << 20'], refuses: ['text, 100', '"", 100, text'] },
  'string.sub': { pays: ['text, numeral'], glances: ['text, 5, 50', 'text, 1, -1'] },
  'utf8.char': { pauses: ['many(1000)'] },
  'utf8.codepoint': { pays: ['text, 1, count', 'text:sub(1, count) .. "\\xff", 1, -1'], glances: ['text, 5'] },
  'utf8.codes': CONSTANT,
  'made.codes': { pauses: ['("\\x80"):rep(count), 1'], glances: ['text, 5'] },
  'utf8.len': { pauses: ['text:rep(2)'], glances: ['text, 5, 10'] },
  'utf8.offset': { pays: ['text, #text', '("\\x80"):rep(count), 0, count'], glances: ['text, 2, 5'] },
};

const PROXY = 'setmetatable({}, { __len = function() return count end, __index = rawlen, __newindex = rawlen })';

const tables: Record<string, Entry> = {
  'table.concat': {
    pays: ['{ text, text, text }', 'list(function(i) return i < count and "" or {} end)'],
    pauses: ['list(nil, 2e5)', 'same(0.5)', PROXY],
    refuses: ['same(text)', 'list(), text'],
  },
  'table.insert': { pays: ['list(nil, 2e5), 1, 1'], pauses: [`${PROXY}, 1, 1`], glances: ['list(nil, count - 9), 1'] },
  'table.remove': { pays: ['list(nil, 2e5), 1'], pauses: [`${PROXY}, 1`], glances: ['list()'] },
  'table.move': { pays: ['list(nil, 2e5), 2, 2e5, 1'], pauses: ['list(), 1, count, 1, {}', '{}, 1, count, 2'] },
  'table.pack': ON_VALUES,
  'table.unpack': { pays: ['list()'], pauses: [PROXY] },
  'table.sort': {
    pays: ['{ text, text, text }', 'list(shuffled)'],
    pauses: [
      'list(function(i) return shuffled(i) + 0.5 end, 3e5)',
      'list(function(i) return tostring(shuffled(i)) end)',
      'list(function() return text end, 20)',
      'list(shuffled, 1 << 14), math.ult',
    ],
  },
};

const system: Record<string, Entry> = {
  ...each('os.', 'clock setlocale', CONSTANT),
  'os.tmpname': SLOW,
  ...each('os.', 'execute getenv remove', ON_NAMES),
  'os.rename': { pays: ['name, name'] },
  'os.date': { pays: ['text'], pauses: ['("%d"):rep(count)'], refuses: ['("%c"):rep(count)'] },
  'os.difftime': ON_NUMERALS,
  'os.exit': { pays: ['numeral'] },
  'os.time': { pays: ['{ year = 2000, month = 1, day = numeral }'] },
  ...each('io.', 'open popen lines input output', ON_NAMES),
  ...each('io.', 'close flush type', ON_A_FILE),
  'io.tmpfile': SLOW,
  'io.read': { pays: ['many(0)'] },
  'io.write': { pays: ['text', 'many(1)'], pauses: ['table.unpack(same(text:sub(1, 1e4), 1000))'] },
  'made.lines': { pays: [''] },
  ...each('FILE*.', '__gc __close __tostring __index.close __index.flush __index.lines', ON_A_FILE),
  'FILE*.__index.read': { pays: ['file(), "a"', 'file(), "l"', 'file(), "n"', 'file(), 1 << 20'] },
  'FILE*.__index.write': { pays: ['file(), text', 'file(), many(1)'] },
  'FILE*.__index.seek': { pays: ['file(), "set", numeral'] },
  'FILE*.__index.setvbuf': { pays: ['file(), "no", numeral'] },
  require: ON_NAMES,
  'package.loadlib': { pays: ['name, "f"'] },
  'package.searchpath': {
    pays: ['name, "?"'],
    pauses: ['"a", ("?;"):rep(1 << 16)'],
    refuses: ['text, ("?"):rep(100)'],
  },
  ...each('package.searchers.', '1 2 3 4', { pays: ['name .. ".a"'] }),
};

const JSON_SETTINGS = 'encode_max_depth decode_max_depth encode_number_precision';
const JSON_FLAGS =
  'encode_sparse_array encode_keep_buffer encode_invalid_numbers decode_invalid_numbers encode_empty_table_as_object ' +
  'encode_escape_forward_slash decode_array_with_array_mt new';

function json(prefix: string): Record<string, Entry> {
  return {
    ...each(prefix, JSON_SETTINGS, { pays: ['numeral:sub(1, -2) .. "14"'] }),
    ...each(prefix, JSON_FLAGS, CONSTANT),
    [`${prefix}decode`]: {
      pays: ['numeral', `'"' .. text .. '"'`, `'"' .. text`],
      pauses: [`"[" .. ("{},"):rep(count) .. "1]"`, `'"' .. ("\\\\n"):rep(count) .. '"'`],
      refuses: [`"[" .. ("{},"):rep(count) .. "1]"`],
    },
    [`${prefix}encode`]: {
      pays: ['list(function(i) return i == 1 and type or i end)'],
      pauses: ['text', 'list()'],
      refuses: ['same(text)'],
    },
  };
}

/** A pattern that calls its last rule 2^17 times, and never fails or moves. */
const BUSY_GRAMMAR =
  'lpeg.P(list(function(i) return i < 18 and lpeg.V(i + 1) * lpeg.V(i + 1) or lpeg.P "#" ^ -40 end, 18))';

const modules: Record<string, Entry> = {
  ...json('cjson.'),
  ...json('cjson.safe.'),
  ...each('lpeg.', 'B C Cs Ct Cg', ON_PATTERNS),
  ...each('lpeg.', 'Cf Cmt', { pays: ['pattern, type'] }),
  ...each('lpeg.', 'Carg setmaxstack utfR', ON_NUMERALS),
  ...each('lpeg.', 'Cb Cp V type locale pcode ptree', CONSTANT),
  'lpeg.Cc': ON_VALUES,
  'lpeg.P': { pays: ['same(pattern)'], glances: ['text', 'pattern'] },
  'lpeg.R': { pauses: ['many "az"'] },
  'lpeg.S': { pays: ['text'] },
  'lpeg.match': {
    pays: ['lpeg.P(1) ^ 0, text', 'lpeg.P(1) ^ 0 * "#", text', 'lpeg.P "a" ^ -1e4, ""'],
    pauses: [
      '(lpeg.P "abc" + 1) ^ 0, text:sub(1, 4e5)',
      `${BUSY_GRAMMAR}, ""`,
      'lpeg.Ct(lpeg.C(16) ^ 0), text',
      'lpeg.Cs((lpeg.P(32) / "x") ^ 0), text',
    ],
    glances: ['(function(p) p:match "" return p end)(lpeg.C(20)), text'],
    refuses: [
      'lpeg.Ct(lpeg.C(1) ^ 0), text',
      'lpeg.Ct((lpeg.P(8) / function() return {} end) ^ 0), text:sub(1, 1 << 19)',
      'lpeg.Cs((lpeg.P(8) / text) ^ 0), text',
      'lpeg.P "ab" ^ -2e5, ""',
    ],
  },
  ...each('lpeg-pattern.__', 'add mul sub unm len mod', ON_PATTERNS),
  'lpeg-pattern.__div': { pays: ['pattern, 1'], pauses: ['1, ("%1"):rep(count)'] },
  'lpeg-pattern.__pow': { pays: ['"a", count'], refuses: ['"a", 1e7'] },
  ...each('lfs.', 'attributes symlinkattributes chdir dir lock_dir mkdir rmdir touch', ON_NAMES),
  'lfs.link': { pays: ['name, name'] },
  ...each('lfs.', 'currentdir lock unlock setmode', CONSTANT),
  ...each('directory metatable.', '__close __index.next', CONSTANT),
  ...each('lock metatable.', '__gc', CONSTANT),
  ...each('system.', 'gettime monotime isatty', CONSTANT),
  'system.getenvs': SLOW,
  'system.getenv': ON_NAMES,
  'system.setenv': { pays: ['name .. "="'] },
  'system.random': { pays: ['1 << 20'], refuses: ['1e8'] },
  'system.sleep': { pays: ['numeral:sub(1, -2) .. "0"'] },
  'term.isatty': CONSTANT,
};

export const entries: Record<string, Entry> = {
  ...base,
  ...coroutines,
  ...debug,
  ...numbers,
  ...strings,
  ...tables,
  ...system,
  ...modules,
  ...binaryEntries,
};
