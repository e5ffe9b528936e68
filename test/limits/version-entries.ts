// The functions that 5.1, 5.2 and 5.5 add, or have in a form of their own.
import type { Entry } from './entries';
import { entries } from './entries';

const pick = (prefix: string, names: string) =>
  Object.fromEntries(names.split(' ').map((name) => [prefix + name, entries[prefix + name]]));

const older: Record<string, Entry> = {
  ...pick('', 'tostring'),
  ...pick('math.', 'atan ceil floor fmod modf random'),
  ...pick('string.', 'dump rep gsub'),
  ...pick('os.', 'date difftime'),
  module: { pauses: ['("a."):rep(count) .. "b"'] },
  unpack: { pays: ['list()'] },
  'math.atan2': entries['math.atan'],
  'package.seeall': { glances: ['list()'] },
  'string.format': { pays: ['text'], pauses: ['"%q", text:rep(2)'], refuses: ['("%d"):rep(1 << 20)'] },
  'table.concat': {
    pays: ['{ text, text, text }'],
    pauses: ['list(nil, 2e5)', 'same(0.5)'],
    refuses: ['same(text)', 'list(), text'],
  },
  'table.insert': { pays: ['list(nil, 2e5), 1, 1'], glances: ['list(nil, count - 9), 1'] },
  'table.maxn': { pays: ['list()'] },
  'table.remove': { pays: ['list(nil, 2e5), 1'], glances: ['list()'] },
  'table.sort': { pays: ['list(shuffled)'], pauses: ['list(function(i) return tostring(shuffled(i)) end)'] },
  ...Object.fromEntries([1, 2, 3, 4].map((place) => [`package.loaders.${place}`, entries['package.searchers.1']])),
};

export const versionEntries = {
  '5.1': {
    ...older,
    ...pick('', 'require'),
    ...pick('string.', 'find match'),
    gcinfo: { glances: ['text'] },
    getfenv: { pays: ['numeral'] },
    load: { pauses: ['(" "):rep(1 << 17):gmatch "."'] },
    loadstring: { pays: ['"--" .. text'], pauses: ['source'], refuses: ['source:rep(4)'] },
    newproxy: { glances: ['text'] },
    setfenv: { pays: ['numeral, _G'] },
    unpack: { glances: ['list()'] },
    'debug.getfenv': { glances: ['text'] },
    'debug.setfenv': { glances: ['deep(), list()'] },
    'debug.traceback': { pays: ['deep()'] },
    'string.gfind': entries['string.gmatch'],
    'string.rep': { pays: ['"a", 1 << 20'], refuses: ['text, 100'] },
    'table.foreach': { pauses: ['list(), function() end'] },
    'table.foreachi': { pauses: ['list(), function() end'] },
    'table.getn': { glances: ['list()'] },
    'table.setn': { glances: ['list()'] },
  },
  '5.2': {
    ...older,
    // 5.1 has these too, but passes at most 8,000 values.
    ...pick('', 'assert select string.char'),
    'math.max': { pays: ['many(1)'] },
    'math.min': { pays: ['many(1)'] },
    ...pick('', 'tonumber xpcall debug.traceback'),
  },
  '5.5': {
    ...pick('', 'collectgarbage load'),
    ...pick('string.', 'dump pack packsize'),
    ...pick('', 'utf8.offset coroutine.close debug.getinfo'),
    'table.create': { pays: ['1e6'], refuses: ['1e8'] },
  },
} satisfies Record<string, Record<string, Entry>>;
