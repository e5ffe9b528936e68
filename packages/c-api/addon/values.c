/* Reading and pushing single values. */

API int lua_type(State *state, int index) { return type_of(slot_at(state, index)); }

API const char *lua_typename(State *state, int type) {
  (void)state;
  if (type == NONE) return "no value";
  if (type == POINTER) type = USERDATA;
  static const char *const names[] = {[NIL] = "nil",           [BOOLEAN] = "boolean", [NUMBER] = "number",
                                      [STRING] = "string",     [TABLE] = "table",     [FUNCTION] = "function",
                                      [USERDATA] = "userdata", [THREAD] = "thread"};
  return type >= NIL && type <= THREAD ? names[type] : "?";
}

/* The slot at an index, or the number that it spells. */
static Slot *numeric_slot(State *state, int index) {
  Slot *slot = slot_at(state, index);
  return type_of(slot) == STRING ? answer(state, TO_NUMBER, index, 0) : slot;
}

API double lua_tonumberx(State *state, int index, int *is_number) {
  Slot *slot = numeric_slot(state, index);
  if (is_number) *is_number = type_of(slot) == NUMBER;
  return slot->kind == NUMBER ? slot->as.number : slot->kind == INTEGER ? (double)slot->as.integer : 0;
}

/* Before 5.3 any number will do, and loses its fraction. */
API int64_t lua_tointegerx(State *state, int index, int *is_integer) {
  Slot *slot = numeric_slot(state, index);
  int converts = slot->kind == INTEGER;
  int64_t integer = slot->as.integer;
  if (slot->kind == NUMBER) {
    double number = slot->as.number;
    int fits = number >= -0x1p63 && number < 0x1p63;
    integer = fits ? (int64_t)number : INT64_MIN;
    converts = state->version < 503 || (fits && (double)integer == number);
  }
  if (is_integer) *is_integer = converts;
  return converts ? integer : 0;
}

/* The nearest integer, modulo 2^32: adding this constant leaves it in the low bits. */
API uint32_t lua_tounsignedx(State *state, int index, int *is_number) {
  Slot rounded = {.as.number = lua_tonumberx(state, index, is_number) + 0x1.8p52};
  return (uint32_t)rounded.as.integer;
}

API double lua_tonumber(State *state, int index) { return lua_tonumberx(state, index, NULL); }
API int64_t lua_tointeger(State *state, int index) { return lua_tointegerx(state, index, NULL); }
API int lua_toboolean(State *state, int index) { return is_true(slot_at(state, index)); }
API int lua_isnumber(State *state, int index) { return type_of(numeric_slot(state, index)) == NUMBER; }
API int lua_isinteger(State *state, int index) { return slot_at(state, index)->kind == INTEGER; }
API int lua_iscfunction(State *state, int index) { return is_true(answer(state, IS_NATIVE, index, 0)); }

API int lua_isstring(State *state, int index) {
  int type = lua_type(state, index);
  return type == STRING || type == NUMBER;
}

API int lua_isuserdata(State *state, int index) {
  int type = lua_type(state, index);
  return type == USERDATA || type == POINTER;
}

API const char *lua_tolstring(State *state, int index, size_t *length) {
  Slot *slot = slot_at(state, index);
  int type = type_of(slot);
  if (type == NUMBER || (type == STRING && slot->as.pointer == NULL)) {
    ptrdiff_t place = slot - state->stack->slots;
    request(state, PIN, (int)place, index, 0);
    slot = state->stack->slots + place;
    type = STRING;
  }
  if (length) *length = type == STRING ? slot->size : 0;
  return type == STRING ? slot->as.pointer : NULL;
}

API void *lua_touserdata(State *state, int index) {
  Slot *slot = slot_at(state, index);
  return slot->kind == USERDATA || slot->kind == POINTER ? slot->as.pointer : NULL;
}

API State *lua_tothread(State *state, int index) { return answer(state, TO_STATE, index, 0)->as.pointer; }

API const void *lua_topointer(State *state, int index) {
  if (lua_type(state, index) == STRING && state->version >= 504) return lua_tolstring(state, index, NULL);
  return answer(state, TO_POINTER, index, 0)->as.pointer;
}

API size_t lua_rawlen(State *state, int index) {
  Slot *slot = slot_at(state, index);
  if (slot->kind == TABLE) return (size_t)answer(state, RAW_LENGTH, index, 0)->as.integer;
  return type_of(slot) == STRING || slot->kind == USERDATA ? slot->size : 0;
}

API size_t lua_objlen(State *state, int index) {
  if (lua_type(state, index) == NUMBER) lua_tolstring(state, index, NULL);
  return lua_rawlen(state, index);
}

API void lua_pushnil(State *state) { push_slot(state, NIL); }
API void lua_pushboolean(State *state, int truth) { push_slot(state, BOOLEAN)->as.integer = truth != 0; }
API void lua_pushlightuserdata(State *state, void *pointer) { push_slot(state, POINTER)->as.pointer = pointer; }

/* Where all numbers are floats, small whole ones are quicker as integers. Zero may have a sign. */
API void lua_pushnumber(State *state, double number) {
  Slot *slot = push_slot(state, NUMBER);
  slot->as.number = number;
  if (state->version >= 503 || !(number > INT_MIN && number < INT_MAX) || slot->as.integer == INT64_MIN) return;
  if (number != (int)number) return;
  slot->kind = INTEGER;
  slot->as.integer = (int)number;
}

API void lua_pushinteger(State *state, int64_t integer) {
  if (state->version < 503) lua_pushnumber(state, (double)integer);
  else push_slot(state, INTEGER)->as.integer = integer;
}

API void lua_pushunsigned(State *state, uint32_t integer) { lua_pushnumber(state, integer); }

/* Takes back the part of `text` that is beyond every string on the stack. */
OUT_OF_LINE void reclaim_text(State *state) {
  Stack *stack = state->stack;
  if (stack->patience-- > 0) return;
  if (stack->deferred > 0) request(state, NOTHING, 0, 0, 0);
  stack->patience = stack->top / 16;
  stack->text_used = 0;
  for (Slot *slot = stack->slots + stack->top; slot > stack->slots; slot--) {
    int end = slot->kind == TEXT ? slot->handle + (int)slot->size + 1 : 0;
    if (end > stack->text_used) stack->text_used = end;
  }
}

/* Names recur. This copies one, and lets JavaScript use the string that it made last time without reading the bytes. */
static void copy_short(Slot *slot, char *copy, const char *bytes) {
  Driver *own = running_driver();
  int length = (int)slot->size;
  unsigned hash = (unsigned)length;
  for (int place = 0; place < length; place++) hash = hash * 31 + (unsigned char)(copy[place] = bytes[place]);
  struct Recent *recent = &own->recent[slot->recent = (int32_t)(hash % RECENT_TEXTS)];
  int difference = recent->length ^ length;
  for (int place = 0; place < length; place++) difference |= recent->bytes[place] ^ copy[place];
  if (difference != 0) {
    recent->serial = own->last_serial = own->last_serial % INT32_MAX + 1;
    recent->length = length;
    memcpy(recent->bytes, copy, (size_t)length);
  }
  slot->serial = recent->serial;
}

/* Gives the stack's copy of the bytes, if it has room for one. */
static const char *push_bytes(State *state, const char *bytes, size_t length) {
  reserve(state, 1);
  Stack *stack = state->stack;
  if (length <= LONGEST_TEXT && stack->text_used + length >= TEXT_BYTES) reclaim_text(state);
  if (length > LONGEST_TEXT || stack->text_used + length >= TEXT_BYTES) {
    enclose(bytes, (int64_t)length);
    request(state, STRING, 0, 0, 1);
    return NULL;
  }
  char *copy = stack->text + stack->text_used;
  Slot *slot = &stack->slots[++stack->top];
  *slot = (Slot){.kind = TEXT, .handle = stack->text_used, .size = length};
  if (length <= LONGEST_RECENT) copy_short(slot, copy, bytes);
  else memmove(copy, bytes, length);
  copy[length] = '\0';
  stack->text_used += (int)length + 1;
  return copy;
}

/* Pushes nil for NULL. */
static void push_name(State *state, const char *name) {
  if (name == NULL) lua_pushnil(state);
  else push_bytes(state, name, strlen(name));
}

API const char *lua_pushlstring(State *state, const char *bytes, size_t length) {
  const char *copy = push_bytes(state, bytes, length);
  return copy != NULL || state->version == 501 ? copy : lua_tolstring(state, -1, NULL);
}

API const char *lua_pushstring(State *state, const char *text) {
  if (text != NULL) return lua_pushlstring(state, text, strlen(text));
  lua_pushnil(state);
  return NULL;
}

/* The bytes are copied, and so can be given back at once. */
API const char *lua_pushexternalstring(State *state, const char *bytes, size_t length, Allocator release, void *data) {
  push_bytes(state, bytes, length);
  if (release) release(data, (void *)bytes, length + 1, 0);
  return lua_tolstring(state, -1, NULL);
}

API void lua_concat(State *state, int count) {
  if (count == 0) push_bytes(state, "", 0);
  if (count > 1) request(state, CONCATENATE, count, 0, 1);
}

/* Pushes the value of one conversion. Gives whether the version has it. */
static int push_conversion(State *state, char conversion, va_list *values) {
  char piece[32];
  if (conversion == 's') {
    const char *text = va_arg(*values, const char *);
    push_name(state, text ? text : "(null)");
  } else if (conversion == 'c' || conversion == '%') {
    piece[0] = conversion == '%' ? '%' : (char)va_arg(*values, int);
    unsigned char byte = (unsigned char)piece[0];
    if (state->version != 503 || (byte >= ' ' && byte <= '~')) push_bytes(state, piece, state->version > 501 || byte);
    else push_bytes(state, piece, (size_t)snprintf(piece, sizeof piece, "<\\%d>", byte));
  } else if (conversion == 'p') {
    push_bytes(state, piece, (size_t)snprintf(piece, sizeof piece, "%p", va_arg(*values, void *)));
  } else if (conversion == 'd') {
    lua_pushinteger(state, va_arg(*values, int));
  } else if (conversion == 'f') {
    lua_pushnumber(state, va_arg(*values, double));
  } else if (conversion == 'I' && state->version >= 503) {
    lua_pushinteger(state, va_arg(*values, long long));
  } else if (conversion == 'U' && state->version >= 503) {
    request(state, ENCODE_CHARACTER, (int)va_arg(*values, long), 0, 1);
  } else {
    return 0;
  }
  return 1;
}

static void push_formatted(State *state, const char *format, va_list given) {
  va_list values;
  va_copy(values, given);
  int pieces = 1;
  for (const char *mark; (mark = strchr(format, '%')) != NULL; pieces += 2) {
    push_bytes(state, format, (size_t)(mark - format));
    if (!push_conversion(state, mark[1], &values)) request(state, UNKNOWN_CONVERSION, (unsigned char)mark[1], 0, 1);
    format = mark + (mark[1] ? 2 : 1);
  }
  va_end(values);
  push_name(state, format);
  lua_concat(state, pieces);
}

API const char *lua_pushvfstring(State *state, const char *format, va_list values) {
  push_formatted(state, format, values);
  return lua_tolstring(state, -1, NULL);
}

API const char *lua_pushfstring(State *state, const char *format, ...) {
  va_list values;
  va_start(values, format);
  push_formatted(state, format, values);
  va_end(values);
  return lua_tolstring(state, -1, NULL);
}

API size_t lua_stringtonumber(State *state, const char *text) {
  push_name(state, text);
  Slot number = *numeric_slot(state, -1);
  pop_slot(state);
  if (number.kind == NIL) return 0;
  *push_slot(state, NIL) = number;
  return strlen(text) + 1;
}

API unsigned lua_numbertocstring(State *state, int index, char *buffer) {
  if (lua_type(state, index) != NUMBER) return 0;
  size_t length;
  lua_pushvalue(state, index);
  strcpy(buffer, lua_tolstring(state, -1, &length));
  pop_slot(state);
  return (unsigned)length + 1;
}

API void lua_arith(State *state, int operation) { request(state, ARITHMETIC, operation, 0, 1); }
API void lua_len(State *state, int index) { request(state, LENGTH, index, 0, 1); }

API int lua_rawequal(State *state, int left, int right) { return is_true(answer(state, RAW_EQUAL, left, right)); }
API int lua_equal(State *state, int left, int right) { return is_true(answer(state, EQUAL, left, right)); }
API int lua_lessthan(State *state, int left, int right) { return is_true(answer(state, LESS_THAN, left, right)); }

API int lua_compare(State *state, int left, int right, int operation) {
  if (operation == 0) return lua_equal(state, left, right);
  return operation == 1 ? lua_lessthan(state, left, right) : is_true(answer(state, LESS_EQUAL, left, right));
}
