/* The auxiliary library, but for buffers and loading. */

API int luaL_error(State *state, const char *format, ...) {
  va_list values;
  va_start(values, format);
  push_formatted(state, format, values);
  va_end(values);
  request(state, RAISE_WITH_POSITION, 0, 0, 0);
  return 0;
}

API int luaL_argerror(State *state, int position, const char *problem) {
  push_name(state, problem ? problem : "(null)");
  request(state, REFUSE_ARGUMENT, position, 0, 0);
  return 0;
}

API int luaL_typeerror(State *state, int position, const char *expected) {
  int is_absent = lua_type(state, position) == NONE;
  lua_pushvalue(state, position);
  push_name(state, expected);
  request(state, REFUSE_TYPE, position, is_absent, 0);
  return 0;
}

API int luaL_typerror(State *state, int position, const char *expected) {
  return luaL_typeerror(state, position, expected);
}

static int is_omitted(State *state, int position) { return lua_type(state, position) <= NIL; }

API void luaL_checkany(State *state, int position) {
  if (lua_type(state, position) == NONE) luaL_argerror(state, position, "value expected");
}

API void luaL_checktype(State *state, int position, int type) {
  if (lua_type(state, position) != type) luaL_typeerror(state, position, lua_typename(state, type));
}

API const char *luaL_checklstring(State *state, int position, size_t *length) {
  if (!lua_isstring(state, position)) luaL_typeerror(state, position, "string");
  return lua_tolstring(state, position, length);
}

API const char *luaL_optlstring(State *state, int position, const char *fallback, size_t *length) {
  if (!is_omitted(state, position)) return luaL_checklstring(state, position, length);
  if (length) *length = fallback ? strlen(fallback) : 0;
  return fallback;
}

/* A check, and its form with a default. A number that fails it is a float where an integer is needed. */
#define NUMERIC_ARGUMENT(Type, name, convert)                                       \
  API Type luaL_check##name(State *state, int position) {                           \
    int converts;                                                                   \
    Type value = convert(state, position, &converts);                               \
    if (converts) return value;                                                     \
    if (!lua_isnumber(state, position)) luaL_typeerror(state, position, "number");  \
    return luaL_argerror(state, position, "number has no integer representation");  \
  }                                                                                 \
  API Type luaL_opt##name(State *state, int position, Type fallback) {              \
    return is_omitted(state, position) ? fallback : luaL_check##name(state, position); \
  }

NUMERIC_ARGUMENT(double, number, lua_tonumberx)
NUMERIC_ARGUMENT(int64_t, integer, lua_tointegerx)
NUMERIC_ARGUMENT(uint32_t, unsigned, lua_tounsignedx)

API int luaL_checkoption(State *state, int position, const char *fallback, const char *const options[]) {
  const char *chosen = fallback && is_omitted(state, position) ? fallback : luaL_checklstring(state, position, NULL);
  int number = 0;
  while (options[number] != NULL && strcmp(options[number], chosen) != 0) number++;
  if (options[number] == NULL) luaL_argerror(state, position, lua_pushfstring(state, "invalid option '%s'", chosen));
  return number;
}

API void luaL_checkstack(State *state, int count, const char *reason) {
  if (!lua_checkstack(state, count)) luaL_error(state, reason ? "stack overflow (%s)" : "stack overflow", reason);
}

API void luaL_checkversion_(State *state, double version, size_t number_sizes) {
  if (state->version >= 503 && number_sizes != sizeof(int64_t) * 16 + sizeof(double)) {
    luaL_error(state, "core and library have incompatible numeric types");
  }
  if (version == state->version) return;
  luaL_error(state, "version mismatch: app. needs Lua %f, library provides %f", version, (double)state->version);
}

API int luaL_newmetatable(State *state, const char *name) {
  push_name(state, name);
  request(state, NAMED_METATABLE, 0, 0, 2);
  return is_true(pop_slot(state));
}

API void luaL_setmetatable(State *state, const char *name) {
  lua_getfield(state, state->registry_index, name);
  lua_setmetatable(state, -2);
}

API void *luaL_testudata(State *state, int index, const char *name) {
  push_name(state, name);
  return is_true(answer(state, HAS_METATABLE, beneath(state, index), 0)) ? lua_touserdata(state, index) : NULL;
}

API void *luaL_checkudata(State *state, int position, const char *name) {
  void *memory = luaL_testudata(state, position, name);
  if (memory == NULL) luaL_typeerror(state, position, name);
  return memory;
}

API int luaL_getmetafield(State *state, int index, const char *name) {
  push_name(state, name);
  request(state, METAFIELD, beneath(state, index), 0, 1);
  int type = drop_nil(state);
  return state->version >= 503 ? type : type != NIL;
}

API int luaL_callmeta(State *state, int index, const char *name) {
  if (!luaL_getmetafield(state, index, name)) return 0;
  lua_pushvalue(state, beneath(state, index));
  lua_call(state, 1, 1);
  return 1;
}

API const char *luaL_tolstring(State *state, int index, size_t *length) {
  request(state, DISPLAY, index, 0, 1);
  return lua_tolstring(state, -1, length);
}

API int64_t luaL_len(State *state, int index) {
  int converts;
  lua_len(state, index);
  int64_t length = lua_tointegerx(state, -1, &converts);
  pop_slot(state);
  if (!converts) luaL_error(state, "object length is not %s", state->version >= 503 ? "an integer" : "a number");
  return length;
}

API int luaL_ref(State *state, int index) { return (int)answer(state, REFERENCE, index, 0)->as.integer; }
API void luaL_unref(State *state, int index, int reference) { request(state, UNREFERENCE, index, reference, 0); }
API void luaL_where(State *state, int level) { request(state, WHERE, level, 0, 1); }

API void luaL_traceback(State *state, State *subject, const char *message, int level) {
  push_name(state, message);
  request(state, TRACEBACK, subject->id, level, 1);
}

API int luaL_fileresult(State *state, int succeeded, const char *name) {
  int error = errno;
  if (succeeded) return lua_pushboolean(state, 1), 1;
  const char *reason = error != 0 || state->version < 504 ? strerror(error) : "(no extra info)";
  lua_pushnil(state);
  lua_pushfstring(state, "%s%s%s", name ? name : "", name ? ": " : "", reason);
  lua_pushinteger(state, error);
  return 3;
}

API int luaL_execresult(State *state, int status) {
  if (state->version >= 504 ? status != 0 && errno != 0 : status == -1) return luaL_fileresult(state, 0, NULL);
  int is_signal = WIFSIGNALED(status);
  int code = is_signal ? WTERMSIG(status) : WIFEXITED(status) ? WEXITSTATUS(status) : status;
  push_slot(state, is_signal || code != 0 ? NIL : BOOLEAN)->as.integer = 1;
  push_name(state, is_signal ? "signal" : "exit");
  lua_pushinteger(state, code);
  return 3;
}

typedef struct {
  const char *name;
  Function function;
} Registration;

API void luaL_setfuncs(State *state, const Registration *list, int upvalues) {
  int table = state->stack->top - upvalues;
  for (; list->name != NULL; list++) {
    if (list->function == NULL) {
      lua_pushboolean(state, 0);
    } else {
      for (int number = 1; number <= upvalues; number++) lua_pushvalue(state, table + number);
      lua_pushcclosure(state, list->function, upvalues);
    }
    lua_setfield(state, table, list->name);
  }
  lua_settop(state, table);
}

API int luaL_getsubtable(State *state, int index, const char *name) {
  push_name(state, name);
  request(state, SUBTABLE, beneath(state, index), 0, 2);
  return is_true(pop_slot(state));
}

API void luaL_requiref(State *state, const char *name, Function open, int is_global) {
  push_name(state, name);
  lua_pushcclosure(state, open, 0);
  request(state, REQUIRE, is_global, 0, 1);
}

/* Gives the rest of the path, from a part that holds something other than a table. */
API const char *luaL_findtable(State *state, int index, const char *path, int size) {
  (void)size;
  push_name(state, path);
  request(state, FIND_TABLE, beneath(state, index), 0, 1);
  return pushed_type(state) == TABLE ? NULL : path + pop_slot(state)->as.integer;
}

API void luaL_pushmodule(State *state, const char *name, int size) {
  (void)size;
  push_name(state, name);
  request(state, FIND_MODULE, 0, 0, 1);
}

API void luaL_openlib(State *state, const char *name, const Registration *list, int upvalues) {
  if (name != NULL) {
    luaL_pushmodule(state, name, 0);
    lua_insert(state, -1 - upvalues);
  }
  luaL_setfuncs(state, list ? list : &(Registration){NULL, NULL}, upvalues);
}

API void luaL_register(State *state, const char *name, const Registration *list) { luaL_openlib(state, name, list, 0); }
