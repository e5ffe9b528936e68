/* The debug interface. JavaScript gives what `debug.getinfo` would, and it is copied to the version's `lua_Debug`. */

enum { SHORT_SOURCE_BYTES = 60 };
enum { CALL_EVENT, RETURN_EVENT, LINE_EVENT, COUNT_EVENT, TAIL_EVENT };

#define RECORD(middle)                              \
  struct {                                          \
    int event;                                      \
    const char *name, *namewhat, *what, *source;    \
    middle char short_src[SHORT_SOURCE_BYTES];      \
  }
#define LINES int currentline; int linedefined; int lastlinedefined;
#define SHAPE unsigned char nups; unsigned char nparams; char isvararg;

typedef RECORD(int currentline; int nups; int linedefined; int lastlinedefined;) Record51;
typedef RECORD(LINES SHAPE char istailcall;) Record52;
typedef RECORD(size_t srclen; LINES SHAPE char istailcall; uint16_t ftransfer; uint16_t ntransfer;) Record54;
typedef RECORD(size_t srclen; LINES SHAPE unsigned char extraargs; char istailcall; int ftransfer; int ntransfer;) Record55;

/* The private field, which follows the others. Here it names a level in a way that later calls do not change. */
static int *frame_of(State *state, const void *record) {
  int version = state->version;
  if (version == 501) return (int *)((char *)record + offsetof(Record51, short_src) + SHORT_SOURCE_BYTES);
  return (int *)((char *)record + (version < 504 ? sizeof(Record52) : version == 504 ? sizeof(Record54) : sizeof(Record55)));
}

/* The frame that a hook is about. */
enum { HOOKED_FRAME = INT_MIN };

API int lua_getstack(State *state, int level, void *record) {
  Slot *frame = answer(state, FIND_FRAME, level, 0);
  if (frame->kind == NIL) return 0;
  *frame_of(state, record) = (int)frame->as.integer;
  return 1;
}

static int64_t integer_field(State *state, const char *name) {
  lua_getfield(state, -1, name);
  int64_t value = pushed_type(state) == NUMBER ? lua_tointeger(state, -1) : lua_toboolean(state, -1);
  pop_slot(state);
  return value;
}

static const char *string_field(State *state, const char *name, size_t *length) {
  lua_getfield(state, -1, name);
  const char *value = lua_tolstring(state, -1, length);
  pop_slot(state);
  return value;
}

#define COPY(Type, option, field) \
  if (strchr(options, option)) ((Type *)record)->field = integer_field(state, #field);
#define COPY_COMMON(Type)                                                                                       \
  COPY(Type, 'l', currentline) COPY(Type, 'S', linedefined) COPY(Type, 'S', lastlinedefined) COPY(Type, 'u', nups) \
  short_source = ((Type *)record)->short_src;
#define COPY_SHAPE(Type) COPY_COMMON(Type) COPY(Type, 'u', nparams) COPY(Type, 'u', isvararg) COPY(Type, 't', istailcall)
#define COPY_TRANSFER(Type) COPY_SHAPE(Type) COPY(Type, 'r', ftransfer) COPY(Type, 'r', ntransfer)

static void fill_record(State *state, const char *options, void *record) {
  char *short_source;
  if (state->version == 501) {
    COPY_COMMON(Record51)
  } else if (state->version < 504) {
    COPY_SHAPE(Record52)
  } else if (state->version == 504) {
    COPY_TRANSFER(Record54)
  } else {
    COPY_TRANSFER(Record55) COPY(Record55, 't', extraargs)
  }
  Record54 *start = record;
  if (strchr(options, 'n')) {
    start->name = string_field(state, "name", NULL);
    start->namewhat = string_field(state, "namewhat", NULL);
  }
  if (strchr(options, 'S')) {
    start->what = string_field(state, "what", NULL);
    start->source = string_field(state, "source", state->version >= 504 ? &start->srclen : NULL);
    snprintf(short_source, SHORT_SOURCE_BYTES, "%s", string_field(state, "short_src", NULL));
  }
}

API int lua_getinfo(State *state, const char *options, void *record) {
  int is_on_stack = options[0] == '>';
  push_name(state, options += is_on_stack);
  request(state, DESCRIBE, is_on_stack, is_on_stack ? 0 : *frame_of(state, record), 2);
  int is_valid = is_true(pop_slot(state));
  if (drop_nil(state) == NIL) return 0;
  int table = state->stack->top;
  fill_record(state, options, record);
  if (strchr(options, 'f')) lua_getfield(state, table, "func");
  if (strchr(options, 'L')) lua_getfield(state, table, "activelines");
  lua_remove(state, table);
  return is_valid;
}

/* Takes the name of a variable off the top, where a request has left it or nil. */
static const char *take_name(State *state) {
  const char *name = lua_tolstring(state, -1, NULL);
  pop_slot(state);
  return name;
}

/* Takes a name from beneath a value, which stays only if there is one. */
static const char *take_variable(State *state) {
  lua_insert(state, -2);
  const char *name = take_name(state);
  if (name == NULL) pop_slot(state);
  return name;
}

API const char *lua_getlocal(State *state, const void *record, int number) {
  if (record == NULL) return request(state, PARAMETER_NAME, number, 0, 1), take_name(state);
  request(state, GET_LOCAL, *frame_of(state, record), number, 2);
  return take_variable(state);
}

API const char *lua_setlocal(State *state, const void *record, int number) {
  request(state, SET_LOCAL, *frame_of(state, record), number, 1);
  const char *name = take_name(state);
  if (name != NULL || state->version < 503) pop_slot(state);
  return name;
}

API const char *lua_getupvalue(State *state, int index, int number) {
  request(state, GET_UPVALUE, index, number, 2);
  return take_variable(state);
}

API const char *lua_setupvalue(State *state, int index, int number) {
  request(state, SET_UPVALUE, index, number, 1);
  const char *name = take_name(state);
  if (name != NULL) pop_slot(state);
  return name;
}

API void *lua_upvalueid(State *state, int index, int number) {
  Slot *identity = answer(state, UPVALUE_IDENTITY, index, number);
  return identity->kind == POINTER ? identity->as.pointer : NULL;
}

API void lua_upvaluejoin(State *state, int target, int target_number, int source, int source_number) {
  source = lua_absindex(state, source);
  lua_pushvalue(state, target);
  lua_pushvalue(state, source);
  request(state, JOIN_UPVALUES, target_number, source_number, 0);
}

/* The Lua function that stands for every C hook. It is given the name of the event, and the line. */
static int call_hook(State *state) {
  union {
    Record51 in_51;
    Record52 in_52;
    Record54 in_54;
    char room[sizeof(Record55) + sizeof(void *)];
  } record;
  const char *event = lua_tolstring(state, 1, NULL);
  int line = lua_type(state, 2) == NUMBER ? (int)lua_tointeger(state, 2) : -1;
  memset(&record, 0, sizeof record);
  record.in_51.event = event[0] == 'r'   ? RETURN_EVENT
                       : event[0] == 'l' ? LINE_EVENT
                       : event[0] == 't' ? TAIL_EVENT
                       : event[1] == 'a' ? CALL_EVENT
                                         : COUNT_EVENT;
  *(state->version < 504 ? &record.in_52.currentline : &record.in_54.currentline) = line;
  *frame_of(state, &record) = HOOKED_FRAME;
  lua_settop(state, 0);
  Hook hook = state->hook;
  if (hook) hook(state, &record);
  return 0;
}

/* What `lua_gethook` gives for a hook that Lua has set. To set it is to put that hook back. */
static void lua_set_hook(State *state, void *record) { (void)state, (void)record; }

/* A signal handler may call these four, so they make no request. */
API int lua_sethook(State *state, Hook hook, int mask, int count) {
  state->hook = mask == 0 ? NULL : hook;
  state->hook_mask = hook == NULL ? 0 : mask;
  state->hook_count = count;
  state->has_new_hook = 1;
  int changed = state->main->changed_hook;
  state->main->changed_hook = changed == 0 || changed == state->id ? state->id : -1;
  return 1;
}

API Hook lua_gethook(State *state) { return state->hook; }
API int lua_gethookmask(State *state) { return state->hook_mask; }
API int lua_gethookcount(State *state) { return state->hook_count; }
