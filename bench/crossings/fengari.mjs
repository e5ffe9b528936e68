// fengari has only the stack, and fengari-interop neither copies data nor waits. Those parts are written out here, as
// directly as the stack allows and with no thought for cycles.
export function open(load) {
  const { lua, lauxlib, lualib, to_luastring: bytes } = load('fengari');
  const interop = load('fengari-interop');

  function newState() {
    const state = lauxlib.luaL_newstate();
    lualib.luaL_openlibs(state);
    return state;
  }

  const main = newState();
  lauxlib.luaL_requiref(main, bytes('js'), interop.luaopen_js, 0);
  lua.lua_pop(main, 1);
  // Perilune takes a traceback at each error, so here this is the handler of every call.
  lua.lua_pushjsfunction(main, (state) => (lauxlib.luaL_traceback(state, state, lua.lua_tostring(state, 1), 1), 1));

  function push(state, value) {
    if (typeof value === 'function') return lua.lua_pushjsfunction(state, (caller) => callHost(caller, value));
    if (Number.isInteger(value)) return lua.lua_pushinteger(state, value);
    if (typeof value !== 'object') return interop.push(state, value);
    lua.lua_newtable(state);
    if (Array.isArray(value))
      value.forEach((item, index) => (push(state, item), lua.lua_rawseti(state, -2, index + 1)));
    else {
      for (const key in value) {
        push(state, value[key]);
        lua.lua_setfield(state, -2, bytes(key, true));
      }
    }
  }

  function callHost(state, body) {
    const args = [];
    for (let place = 1; place <= lua.lua_gettop(state); place++) args.push(interop.tojs(state, place));
    const result = body(...args);
    if (result instanceof Promise) return (interop.push(state, result), lua.lua_yield(state, 1));
    push(state, result);
    return 1;
  }

  function pop(state) {
    const value = interop.tojs(state, -1);
    lua.lua_pop(state, 1);
    return value;
  }

  function popData(state) {
    if (!lua.lua_istable(state, -1)) return pop(state);
    const length = lua.lua_rawlen(state, -1);
    const data = length > 0 ? [] : {};
    for (let key = 1; key <= length; key++) {
      lua.lua_rawgeti(state, -1, key);
      data.push(popData(state));
    }
    if (length === 0) {
      for (lua.lua_pushnil(state); lua.lua_next(state, -2);) {
        const value = popData(state);
        data[lua.lua_tojsstring(state, -1)] = value;
      }
    }
    lua.lua_pop(state, 1);
    return data;
  }

  function call(count) {
    if (lua.lua_pcall(main, count, 1, 1) !== lua.LUA_OK) throw new Error(pop(main));
  }

  function evaluate(source) {
    lauxlib.luaL_loadstring(main, bytes(source));
    call(0);
  }

  function callable(source, take) {
    evaluate(source);
    const reference = lauxlib.luaL_ref(main, lua.LUA_REGISTRYINDEX);
    return (...args) => {
      lua.lua_rawgeti(main, lua.LUA_REGISTRYINDEX, reference);
      for (const argument of args) push(main, argument);
      call(args.length);
      return take(main);
    };
  }

  function newThread(source) {
    const thread = lua.lua_newthread(main);
    lua.lua_pop(main, 1);
    lauxlib.luaL_loadstring(thread, bytes(source));
    return thread;
  }

  return {
    run: (source) => (evaluate(source), pop(main)),
    async runAsync(source) {
      const thread = newThread(source);
      for (let count = 0; lua.lua_resume(thread, main, count) === lua.LUA_YIELD; count = 1)
        push(thread, await pop(thread));
      return pop(thread);
    },
    callable: (source) => callable(source, pop),
    dataCallable: (source) => callable(source, popData),
    resumable(source) {
      const thread = newThread(source);
      return () => (lua.lua_resume(thread, main, 0), pop(thread));
    },
    get: (name) => (lua.lua_getglobal(main, bytes(name, true)), pop(main)),
    set: (name, value) => (push(main, value), lua.lua_setglobal(main, bytes(name, true))),
    field: (table, key) => table.get(key),
    invoke: (body) => body(),
    setInstance: (name, point) => (interop.push(main, point), lua.lua_setglobal(main, bytes(name))),
    fresh: () => lua.lua_close(newState()),
  };
}
