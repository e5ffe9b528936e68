/* What concerns a state as a whole. */

API const char lua_ident[] = "Perilune";

API void *luaL_alloc(void *data, void *block, size_t old_size, size_t size) {
  (void)data, (void)old_size;
  if (size > 0) return realloc(block, size);
  free(block);
  return NULL;
}

API Allocator lua_getallocf(State *state, void **data) {
  if (data) *data = state->main->allocator_data;
  return state->main->allocator ? state->main->allocator : luaL_alloc;
}

API void lua_setallocf(State *state, Allocator allocator, void *data) {
  state->main->allocator = allocator;
  state->main->allocator_data = data;
}

API State *luaL_newstate(void) {
  State *parent = running_state();
  return answer(parent, NEW_STATE, 0, 0)->as.pointer;
}

API State *lua_newstate(Allocator allocator, void *data) {
  State *state = luaL_newstate();
  lua_setallocf(state, allocator, data);
  return state;
}

API void lua_close(State *state) {
  request(state->main, FINALIZE, 0, 0, 0);
  request(running_state(), FORGET_STATE, state->main->id, 0, 0);
}

API Function lua_atpanic(State *state, Function panic) {
  Function previous = state->main->panic;
  state->main->panic = panic;
  return previous;
}

__attribute__((used, visibility("hidden"))) const double *perilune_version(State *state) {
  static const double versions[] = {501, 502, 503, 504, 505};
  return &versions[(state ? state : running_state())->version - 501];
}

/* It gives a pointer before 5.4, and a number from then on. The two come back in different registers. */
#ifdef __x86_64__
ROUTINE(lua_version, "push %rax\ncall " SYMBOL(perilune_version) "\nmovsd (%rax),%xmm0\npop %rcx\nret\n");
#else
ROUTINE(lua_version,
        "stp x29,x30,[sp,#-16]!\nbl " SYMBOL(perilune_version) "\nldr d0,[x0]\nldp x29,x30,[sp],#16\nret\n");
#endif

API unsigned luaL_makeseed(State *state) { return (unsigned)((uintptr_t)&state >> 4) ^ (unsigned)time(NULL); }

/* There is no limit to set, and no level. */
API int lua_setcstacklimit(State *state, unsigned limit) {
  (void)limit;
  return (int)answer(state, NESTING_LIMIT, 0, 0)->as.integer;
}

API void lua_setlevel(State *from, State *to) { (void)from, (void)to; }

/* It is variadic from 5.4 on, which only Apple's ARM64 passes differently. Operands that were not given go unused. */
API int lua_gc(State *state, int option, int fixed, ...) {
  va_list values;
  va_start(values, fixed);
#if defined(__APPLE__) && defined(__aarch64__)
  if (state->version >= 504) fixed = va_arg(values, int);
#endif
  lua_pushinteger(state, fixed);
  lua_pushinteger(state, va_arg(values, int));
  lua_pushinteger(state, va_arg(values, int));
  va_end(values);
  return (int)answer(state, COLLECT, option, 0)->as.integer;
}

static int upvalue_index(State *state, int number) {
  return (state->version == 501 ? GLOBALS_INDEX_51 : state->registry_index) - number;
}

typedef void (*Warner)(void *data, const char *message, int is_continued);

static int call_warner(State *state) {
  Warner warn = (Warner)lua_touserdata(state, upvalue_index(state, 1));
  if (warn) warn(lua_touserdata(state, upvalue_index(state, 2)), lua_tolstring(state, 1, NULL), lua_toboolean(state, 2));
  return 0;
}

API void lua_setwarnf(State *state, Warner warn, void *data) {
  lua_pushlightuserdata(state, (void *)warn);
  lua_pushlightuserdata(state, data);
  lua_pushcclosure(state, call_warner, 2);
  request(state, SET_WARNER, 0, 0, 0);
}

API void lua_warning(State *state, const char *message, int is_continued) {
  push_name(state, message);
  request(state, WARN, is_continued, 0, 0);
}

static int open_library(State *state, const char *name) {
  push_name(state, name);
  request(state, OPEN_LIBRARY, 0, 0, 1);
  return 1;
}

#define OPENER(name) \
  API int luaopen_##name(State *state) { return open_library(state, #name); }
OPENER(base) OPENER(package) OPENER(coroutine) OPENER(debug) OPENER(io) OPENER(math)
OPENER(os) OPENER(string) OPENER(table) OPENER(utf8) OPENER(bit32)

API void luaL_openselectedlibs(State *state, int opened, int preloaded) {
  request(state, OPEN_LIBRARIES, opened, preloaded, 0);
}

API void luaL_openlibs(State *state) { luaL_openselectedlibs(state, ~0, 0); }
