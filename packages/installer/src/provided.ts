/** The rocks that the bundled modules stand in for, with the release whose behaviour each has. */
export const PROVIDED_ROCKS: Readonly<Record<string, string>> = {
  bit32: '5.3.5-1',
  lpeg: '1.1.0-1',
  'lua-cjson': '2.1.0-1',
  'lua-cmsgpack': '0.4.0-1',
  'lua-term': '0.8-1',
  luabitop: '1.0.2-1',
  luafilesystem: '1.9.0-1',
  luasystem: '0.2.1-1',
  struct: '1.4-1',
};
