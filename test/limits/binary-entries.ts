// The entries of the modules for bits and binary formats. See entries.ts.
import type { Entry } from './entries';

const ON_NUMERALS: Entry = { pays: ['numeral, 1'] };
const ON_OPERANDS: Entry = { pays: ['many(1)', 'numeral, 1'] };

function messagePack(prefix: string): [string, Entry][] {
  const tables = '"\\221\\0\\2\\0\\0" .. ("\\144"):rep(count)';
  const unpacking = (rest: string): Entry => ({
    pays: [`"\\219\\0\\16\\0\\0" .. text${rest}`],
    pauses: [tables + rest, `("\\145"):rep(count)${rest}`],
    glances: [`"\\193" .. text${rest}`],
    refuses: [tables + rest, `("\\145"):rep(count)${rest}`],
  });
  return [
    [
      `${prefix}pack`,
      { pays: ['many(1)', 'emptied()'], pauses: ['text', 'list()', 'same({})'], refuses: ['same(text)'] },
    ],
    [`${prefix}unpack`, unpacking('')],
    [`${prefix}unpack_one`, unpacking(', 0')],
    [`${prefix}unpack_limit`, unpacking(', 1')],
  ];
}

export const binaryEntries: Record<string, Entry> = {
  ...Object.fromEntries([
    ...'tobit bnot bswap tohex lshift rshift arshift rol ror'.split(' ').map((name) => [`bit.${name}`, ON_NUMERALS]),
    ...'band bor bxor'.split(' ').map((name) => [`bit.${name}`, ON_OPERANDS]),
    ...messagePack('cmsgpack.'),
    ...messagePack('cmsgpack.safe.'),
  ]),
  'struct.pack': {
    pays: ['"c" .. ("0"):rep(1 << 20), ""'],
    pauses: ['"s", text', '("b"):rep(count), many(1)', '(" "):rep(count)'],
    glances: ['"c5", text'],
    refuses: ['("s"):rep(count), many(text)'],
  },
  'struct.unpack': {
    pays: ['"s", text', '"s", text .. "\\0"'],
    pauses: ['("b"):rep(count), text', '("x"):rep(count), text'],
    glances: ['"c20", text'],
    refuses: ['("c8"):rep(count), text'],
  },
  'struct.size': { pauses: ['("b"):rep(count)'] },
};
