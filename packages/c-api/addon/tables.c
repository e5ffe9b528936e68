/* Tables, userdata and metatables. A key that is no Lua value yet is pushed first, so one request serves for all. */

static int pushed_type(State *state) { return type_of(top_slot(state)); }

/* The index of the same value after one more push. */
static int beneath(State *state, int index) { return index > 0 || is_pseudo(state, index) ? index : index - 1; }

/* Before 5.3 the parameter is an int, and the rest of its register is undefined. */
static void push_position(State *state, int64_t position) {
  lua_pushinteger(state, state->version < 503 ? (int)position : position);
}

API int lua_gettable(State *state, int index) {
  request(state, GET, index, 0, 1);
  return pushed_type(state);
}

API int lua_rawget(State *state, int index) {
  request(state, RAW_GET, index, 0, 1);
  return pushed_type(state);
}

API int lua_getglobal(State *state, const char *name) {
  push_name(state, name);
  request(state, GET_GLOBAL, 0, 0, 1);
  return pushed_type(state);
}

API int lua_getfield(State *state, int index, const char *name) {
  push_name(state, name);
  return lua_gettable(state, beneath(state, index));
}

API int lua_geti(State *state, int index, int64_t position) {
  lua_pushinteger(state, position);
  return lua_gettable(state, beneath(state, index));
}

API int lua_rawgeti(State *state, int index, int64_t position) {
  push_position(state, position);
  return lua_rawget(state, beneath(state, index));
}

API int lua_rawgetp(State *state, int index, void *pointer) {
  lua_pushlightuserdata(state, pointer);
  return lua_rawget(state, beneath(state, index));
}

enum { KEY_BENEATH, KEY_ON_TOP };

API void lua_settable(State *state, int index) { request(state, SET, index, KEY_BENEATH, 0); }
API void lua_rawset(State *state, int index) { request(state, RAW_SET, index, KEY_BENEATH, 0); }

API void lua_setglobal(State *state, const char *name) {
  push_name(state, name);
  request(state, SET_GLOBAL, 0, 0, 0);
}

API void lua_setfield(State *state, int index, const char *name) {
  push_name(state, name);
  request(state, SET, beneath(state, index), KEY_ON_TOP, 0);
}

API void lua_seti(State *state, int index, int64_t position) {
  lua_pushinteger(state, position);
  request(state, SET, beneath(state, index), KEY_ON_TOP, 0);
}

API void lua_rawseti(State *state, int index, int64_t position) {
  push_position(state, position);
  request(state, RAW_SET, beneath(state, index), KEY_ON_TOP, 0);
}

API void lua_rawsetp(State *state, int index, void *pointer) {
  lua_pushlightuserdata(state, pointer);
  request(state, RAW_SET, beneath(state, index), KEY_ON_TOP, 0);
}

API void lua_createtable(State *state, int elements, int fields) { request(state, NEW_TABLE, elements, fields, 1); }

API int lua_next(State *state, int index) {
  int top = state->stack->top;
  request(state, NEXT, index, 0, ALL_RESULTS);
  return state->stack->top > top;
}

/* Takes a nil off the top. Gives the type that was there. */
static int drop_nil(State *state) { return pushed_type(state) == NIL ? pop_slot(state)->kind : pushed_type(state); }

API int lua_getmetatable(State *state, int index) {
  request(state, GET_METATABLE, index, 0, 1);
  return drop_nil(state) != NIL;
}

API int lua_setmetatable(State *state, int index) {
  request(state, SET_METATABLE, index, 0, 0);
  return 1;
}

API void *lua_newuserdatauv(State *state, size_t size, int user_values) {
  enclose(NULL, (int64_t)size);
  request(state, NEW_USERDATA, user_values, 0, 1);
  return top_slot(state)->as.pointer;
}

API void *lua_newuserdata(State *state, size_t size) { return lua_newuserdatauv(state, size, 1); }

API int lua_getiuservalue(State *state, int index, int number) {
  request(state, GET_USER_VALUE, index, number, 2);
  return is_true(pop_slot(state)) ? pushed_type(state) : NONE;
}

API int lua_setiuservalue(State *state, int index, int number) {
  return is_true(answer(state, SET_USER_VALUE, index, number));
}

API int lua_getuservalue(State *state, int index) { return lua_getiuservalue(state, index, 1); }
API void lua_setuservalue(State *state, int index) { lua_setiuservalue(state, index, 1); }

API void lua_getfenv(State *state, int index) { request(state, GET_ENVIRONMENT, index, 0, 1); }
API int lua_setfenv(State *state, int index) { return is_true(answer(state, SET_ENVIRONMENT, index, 0)); }
