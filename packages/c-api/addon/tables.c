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

/* Room for one more deferred step, or NULL on any stack but that of the running function. */
static Slot *defer(State *state) {
  if (state != running_state()) return NULL;
  if (state->stack->deferred == MOST_DEFERRED) request(state, NOTHING, 0, 0, 0);
  return state->stack->slots - STEP_SLOTS * (state->stack->deferred + 1);
}

static void assign(State *state, int index, int order, int is_raw) {
  Slot *step = is_pseudo(state, index) || state->stack->top < 2 ? NULL : defer(state);
  if (step != NULL) {
    Slot *table = slot_at(state, index), *key = top_slot(state) - (order == KEY_BENEATH);
    int is_plain = table->kind == TABLE && (is_raw || table->size == driver->epoch);
    if (is_plain && (key->kind == INTEGER || type_of(key) == STRING)) {
      step[0] = *table;
      step[1] = *key;
      step[2] = top_slot(state)[order == KEY_BENEATH ? 0 : -1];
      state->stack->deferred++;
      state->stack->top -= 2;
      return;
    }
  }
  send_request(state, is_raw ? REQUEST_RAW_SET : REQUEST_SET, index, order, 0, RESUME);
}

API void lua_settable(State *state, int index) { assign(state, index, KEY_BENEATH, 0); }
API void lua_rawset(State *state, int index) { assign(state, index, KEY_BENEATH, 1); }

API void lua_setglobal(State *state, const char *name) {
  push_name(state, name);
  request(state, SET_GLOBAL, 0, 0, 0);
}

API void lua_setfield(State *state, int index, const char *name) {
  push_name(state, name);
  assign(state, beneath(state, index), KEY_ON_TOP, 0);
}

API void lua_seti(State *state, int index, int64_t position) {
  lua_pushinteger(state, position);
  assign(state, beneath(state, index), KEY_ON_TOP, 0);
}

API void lua_rawseti(State *state, int index, int64_t position) {
  push_position(state, position);
  assign(state, beneath(state, index), KEY_ON_TOP, 1);
}

API void lua_rawsetp(State *state, int index, void *pointer) {
  lua_pushlightuserdata(state, pointer);
  assign(state, beneath(state, index), KEY_ON_TOP, 1);
}

/* The step has no key, and the size for its value. */
API void lua_createtable(State *state, int elements, int fields) {
  (void)fields;
  reserve(state, 1);
  Slot *step = defer(state);
  if (step == NULL) return request(state, NEW_TABLE, elements, 0, 1);
  Stack *stack = state->stack;
  step[0] = stack->slots[++stack->top] = (Slot){.kind = TABLE, .handle = stack->handles++, .size = driver->epoch};
  step[1].kind = NIL;
  step[2] = (Slot){.kind = INTEGER, .as.integer = elements};
  stack->deferred++;
}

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
