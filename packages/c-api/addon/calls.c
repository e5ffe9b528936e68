/* Functions, calls, continuations, coroutines and chunks. */

API void lua_pushcclosure(State *state, Function function, int upvalues) {
  enclose((void *)function, 0);
  request(state, NEW_FUNCTION, upvalues, 0, 1);
}

/* A library function that is written in JavaScript gets one of these for its pointer. */
static int call_adopted(State *state, int number) {
  request(state, CALL_ADOPTED, number, 0, ALL_RESULTS);
  return state->stack->top;
}

#define EIGHT(each, high) \
  each(high##0) each(high##1) each(high##2) each(high##3) each(high##4) each(high##5) each(high##6) each(high##7)
#define EACH_ADOPTED(each) EIGHT(each, 00) EIGHT(each, 01) EIGHT(each, 02) EIGHT(each, 03)
#define DEFINE_ADOPTED(number) \
  static int adopted_##number(State *state) { return call_adopted(state, number); }
#define LIST_ADOPTED(number) adopted_##number,
EACH_ADOPTED(DEFINE_ADOPTED)

API Function lua_tocfunction(State *state, int index) {
  static const Function adopted[] = {EACH_ADOPTED(LIST_ADOPTED)};
  Slot *found = answer(state, TO_FUNCTION, index, sizeof adopted / sizeof *adopted);
  return found->as.integer < 0 ? adopted[~found->as.integer] : (Function)found->as.pointer;
}

API int lua_error(State *state) {
  request(state, RAISE, 0, 0, 0);
  return 0;
}

/* A hook takes effect when Lua next runs. */
static void apply_hooks(State *state) {
  if (state->main->changed_hook) request(state, APPLY_HOOKS, 0, 0, 0);
}

/* Says where to go on if the fiber is given up during the next request. */
static enum Sequel continue_at(State *state, Continuation continuation, intptr_t context, int status) {
  if (continuation == NULL) return RESUME;
  Stack *stack = state->stack;
  stack->continuation = continuation;
  stack->context = context;
  stack->status = status;
  return RESUME_UNLESS_YIELDED;
}

API void lua_callk(State *state, int arguments, int results, intptr_t context, Continuation continuation) {
  apply_hooks(state);
  send_request(state, REQUEST_CALL, arguments, 0, results, continue_at(state, continuation, context, YIELDED));
}

API int lua_isyieldable(State *state) { return is_true(answer(state, IS_YIELDABLE, 0, 0)); }

/* A protected call gives true and its results, or false and an error. This leaves them without the boolean. */
static int take_status(State *state, int index, int results) {
  int succeeded = is_true(slot_at(state, index));
  state->stack->outcome_index = 0;
  if (succeeded && results != ALL_RESULTS) lua_settop(state, index + results);
  lua_remove(state, index);
  return succeeded ? OK : (int)answer(state, ERROR_STATUS, 0, 0)->as.integer;
}

API int lua_pcallk(State *state, int arguments, int results, int handler, intptr_t context, Continuation continuation) {
  apply_hooks(state);
  int index = state->stack->top - arguments;
  if (continuation != NULL) {
    state->stack->outcome_index = index;
    state->stack->outcome_results = results;
  }
  send_request(state, REQUEST_PROTECTED_CALL, arguments, handler, ALL_RESULTS,
               continue_at(state, continuation, context, YIELDED));
  int status = take_status(state, index, results);
  /* Where it could have yielded, an error goes to the continuation too. */
  if (status != OK && continuation != NULL && lua_isyieldable(state)) {
    continue_at(state, continuation, context, status);
    send_request(state, REQUEST_NOTHING, 0, 0, 0, CONTINUE);
  }
  return status;
}

API void lua_call(State *state, int arguments, int results) { lua_callk(state, arguments, results, 0, NULL); }

API int lua_pcall(State *state, int arguments, int results, int handler) {
  return lua_pcallk(state, arguments, results, handler, 0, NULL);
}

API int lua_cpcall(State *state, Function function, void *data) {
  lua_pushcclosure(state, function, 0);
  lua_pushlightuserdata(state, data);
  return lua_pcall(state, 1, 0, 0);
}

static int return_above(State *state, int status, intptr_t base) {
  (void)status;
  return state->stack->top - (int)base;
}

API int lua_yieldk(State *state, int results, intptr_t context, Continuation continuation) {
  if (continuation == NULL) continue_at(state, return_above, state->stack->top - results, YIELDED);
  else continue_at(state, continuation, context, YIELDED);
  send_request(state, REQUEST_YIELD, results, 0, ALL_RESULTS, CONTINUE);
  return 0;
}

API int lua_yield(State *state, int results) { return lua_yieldk(state, results, 0, NULL); }

API int lua_getctx(State *state, int *context) {
  if (!state->stack->is_continued) return OK;
  if (context) *context = (int)state->stack->context;
  return state->stack->status;
}

static int continue_function(State *state) {
  Stack *stack = state->stack;
  int status = stack->outcome_index > 0 ? take_status(state, stack->outcome_index, stack->outcome_results) : OK;
  if (status != OK) stack->status = status;
  stack->is_continued = 1;
  return stack->continuation(state, stack->status, stack->context);
}

static int close_and_return(State *state, int status, intptr_t results) {
  (void)status;
  while (state->stack->closing > 0) {
    send_request(state, REQUEST_CLOSE_LAST, 0, 0, 0, continue_at(state, close_and_return, results, YIELDED));
  }
  return (int)results;
}

typedef struct {
  const char *(*read)(State *, void *data, size_t *size);
  void *data;
} Reader;

static int read_chunk(State *state, const Reader *reader) {
  size_t size;
  for (const char *piece; (piece = reader->read(state, reader->data, &size)) != NULL && size > 0;) {
    enclose(piece, (int64_t)size);
    request(state, TAKE_PIECE, 0, 0, 0);
  }
  return 0;
}

#ifdef __APPLE__
#define COARSE_CLOCK CLOCK_MONOTONIC_RAW_APPROX
#else
#define COARSE_CLOCK CLOCK_MONOTONIC_COARSE
#endif

/* A C function may take any time, so the clock tells when to look for Ctrl-C and timeouts. */
static void note_time(Driver *own) {
  struct timespec now;
  clock_gettime(COARSE_CLOCK, &now);
  long tick = now.tv_sec * 256 + (now.tv_nsec >> 22);
  if (tick != own->tick) own->mailbox->is_late = 1;
  own->tick = tick;
}

/* The bottom of every fiber. */
static void begin(void) {
  Driver *own = driver;
  Mailbox *mailbox = own->mailbox;
  State *state = mailbox->entered;
  int results;
  if (mailbox->entry == AT_READER) {
    results = read_chunk(state, mailbox->address);
  } else {
    results = mailbox->entry == AT_FUNCTION ? ((Function)mailbox->address)(state) : continue_function(state);
    close_and_return(state, OK, results);
  }
  apply_hooks(state);
  note_time(own);
  request(state, RETURN, results, 0, 0);
}

/* The status that a request has pushed after its other results. */
#define status_of(state, what, first, second) \
  (request(state, what, first, second, ALL_RESULTS), (int)pop_slot(state)->as.integer)

API State *lua_newthread(State *state) {
  apply_hooks(state);
  request(state, NEW_THREAD, 0, 0, 1);
  return lua_tothread(state, -1);
}

API int lua_pushthread(State *state) {
  request(state, THREAD, 0, 0, 1);
  return state == state->main;
}

API int lua_status(State *state) { return status_of(state, STATUS, 0, 0); }

/* 5.1 has the count in second place, and only 5.4 and later have a fourth parameter. */
API int lua_resume(State *state, intptr_t from, int arguments, int *results) {
  apply_hooks(state);
  int status = status_of(state, RESUME, state->version == 501 ? (int)from : arguments, 0);
  if (state->version >= 504) *results = state->stack->top;
  return status;
}

API int lua_resetthread(State *state) { return status_of(state, CLOSE_THREAD, 0, 0); }

API int lua_closethread(State *state, State *from) {
  (void)from;
  return lua_resetthread(state);
}

API int lua_load(State *state, const char *(*read)(State *, void *, size_t *), void *data, const char *name,
                 const char *mode) {
  Reader reader = {read, data};
  push_name(state, name);
  push_name(state, state->version == 501 ? NULL : mode);
  enclose(&reader, 0);
  return status_of(state, LOAD_PIECES, 0, 0);
}

API int luaL_loadbufferx(State *state, const char *bytes, size_t size, const char *name, const char *mode) {
  push_bytes(state, bytes, size);
  push_name(state, name);
  push_name(state, mode);
  return status_of(state, LOAD, 0, 0);
}

API int luaL_loadfilex(State *state, const char *path, const char *mode) {
  push_name(state, path);
  push_name(state, mode);
  return status_of(state, LOAD_FILE, 0, 0);
}

API int luaL_loadbuffer(State *state, const char *bytes, size_t size, const char *name) {
  return luaL_loadbufferx(state, bytes, size, name, NULL);
}

API int luaL_loadstring(State *state, const char *text) { return luaL_loadbuffer(state, text, strlen(text), text); }
API int luaL_loadfile(State *state, const char *path) { return luaL_loadfilex(state, path, NULL); }

API int lua_dump(State *state, int (*write)(State *, const void *, size_t, void *), void *data, int strips) {
  int top = state->stack->top;
  size_t size;
  request(state, DUMP, state->version >= 503 && strips, 0, 1);
  const char *chunk = lua_tolstring(state, -1, &size);
  pop_slot(state);
  int status = chunk == NULL ? 1 : write(state, chunk, size, data);
  if (state->version < 505) return status;
  if (status == OK) status = write(state, NULL, 0, data);
  lua_settop(state, top);
  return status;
}
