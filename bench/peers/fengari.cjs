// Runs a script on fengari: node fengari.cjs <its entry file> <script>
const [entry, script] = process.argv.slice(2);
const { lua, lauxlib, lualib, to_luastring } = require(entry);

const state = lauxlib.luaL_newstate();
lualib.luaL_openlibs(state);
if (lauxlib.luaL_dofile(state, to_luastring(script))) {
  console.error(lua.lua_tojsstring(state, -1));
  process.exitCode = 1;
}
