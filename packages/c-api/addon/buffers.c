/*
 * String buffers. Macros write straight into them, so the layouts are fixed.
 *
 * From 5.2 on, one that outgrows its own space moves to a userdata on the stack. From 5.4 on it has that slot from the
 * start. In 5.1 the space never moves, and what has been taken out of it is one string on the stack.
 */

typedef struct {
  char *bytes;
  size_t capacity, length;
  State *state;
  char space[];
} Buffer;

typedef struct {
  char *end;
  int has_string;
  State *state;
  char space[BUFSIZ];
} Buffer51;

static Buffer51 *as_51(Buffer *buffer) { return running_state()->version == 501 ? (Buffer51 *)buffer : NULL; }

static int has_slot(Buffer *buffer) { return buffer->state->version >= 504 || buffer->bytes != buffer->space; }

API void luaL_buffinit(State *state, Buffer *buffer) {
  Buffer51 *old = as_51(buffer);
  if (old) {
    old->end = old->space;
    old->has_string = 0;
    old->state = state;
    return;
  }
  *buffer = (Buffer){buffer->space, state->version == 502 ? BUFSIZ : state->version == 503 ? 8192 : 1024, 0, state};
  if (has_slot(buffer)) lua_pushlightuserdata(state, buffer);
}

/* `above` is how many values have been pushed since the buffer was last used. */
static char *make_room(Buffer *buffer, size_t size, int above) {
  if (buffer->capacity - buffer->length < size) {
    State *state = buffer->state;
    if (size > SIZE_MAX - buffer->length) {
      push_name(state, state->version >= 505 ? "resulting string too large" : "buffer too large");
      request(state, RAISE_WITH_POSITION, 0, 0, 0);
    }
    size_t capacity = buffer->length + (size > buffer->capacity ? size : buffer->capacity);
    char *bytes = memcpy(lua_newuserdatauv(state, capacity, 0), buffer->bytes, buffer->length);
    if (has_slot(buffer)) lua_replace(state, -2 - above);
    else lua_insert(state, -1 - above);
    buffer->bytes = bytes;
    buffer->capacity = capacity;
  }
  return buffer->bytes + buffer->length;
}

API char *luaL_prepbuffsize(Buffer *buffer, size_t size) { return make_room(buffer, size, 0); }

/* Joins the string so far, what is in the space, and the values above. */
static void gather_51(Buffer51 *buffer, int above) {
  push_bytes(buffer->state, buffer->space, (size_t)(buffer->end - buffer->space));
  lua_insert(buffer->state, -1 - above);
  lua_concat(buffer->state, buffer->has_string + 1 + above);
  buffer->has_string = 1;
  buffer->end = buffer->space;
}

API char *luaL_prepbuffer(Buffer51 *buffer) {
  if (buffer->end != buffer->space) gather_51(buffer, 0);
  return buffer->space;
}

/* Gives whether they fit. */
static int add_51(Buffer51 *buffer, const char *bytes, size_t size) {
  if (size > (size_t)(buffer->space + BUFSIZ - buffer->end)) return 0;
  buffer->end = (char *)memcpy(buffer->end, bytes, size) + size;
  return 1;
}

API void luaL_addlstring(Buffer *buffer, const char *bytes, size_t size) {
  Buffer51 *old = as_51(buffer);
  if (size == 0) return;
  if (old == NULL) {
    memcpy(make_room(buffer, size, 0), bytes, size);
    buffer->length += size;
  } else if (!add_51(old, bytes, size)) {
    push_bytes(old->state, bytes, size);
    gather_51(old, 1);
  }
}

API void luaL_addstring(Buffer *buffer, const char *text) { luaL_addlstring(buffer, text, strlen(text)); }

API void luaL_addvalue(Buffer *buffer) {
  Buffer51 *old = as_51(buffer);
  State *state = old ? old->state : buffer->state;
  size_t size;
  const char *bytes = lua_tolstring(state, -1, &size);
  if (old == NULL) {
    memcpy(make_room(buffer, size, 1), bytes, size);
    buffer->length += size;
  } else if (!add_51(old, bytes, size)) {
    return gather_51(old, 1);
  }
  pop_slot(state);
}

API void luaL_pushresult(Buffer *buffer) {
  Buffer51 *old = as_51(buffer);
  if (old) return gather_51(old, 0);
  push_bytes(buffer->state, buffer->bytes, buffer->length);
  if (has_slot(buffer)) lua_replace(buffer->state, -2);
}

API void luaL_pushresultsize(Buffer *buffer, size_t size) {
  buffer->length += size;
  luaL_pushresult(buffer);
}

API char *luaL_buffinitsize(State *state, Buffer *buffer, size_t size) {
  luaL_buffinit(state, buffer);
  return luaL_prepbuffsize(buffer, size);
}

API const char *luaL_gsub(State *state, const char *text, const char *old, const char *replacement) {
  push_name(state, text);
  push_name(state, old);
  push_name(state, replacement);
  request(state, REPLACE_ALL, 0, 0, 1);
  return lua_tolstring(state, -1, NULL);
}

API void luaL_addgsub(Buffer *buffer, const char *text, const char *old, const char *replacement) {
  luaL_gsub(buffer->state, text, old, replacement);
  luaL_addvalue(buffer);
}
