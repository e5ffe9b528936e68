/* Indices, and moving values about. A request may move the slots, so no pointer to one is kept across it. */

enum { MOST_SLOTS = 1000000, MOST_SLOTS_51 = 8000 };

static Slot absent = {.kind = NONE};

static int type_of(const Slot *slot) { return slot->kind == NONE ? NONE : slot->kind & 15; }

static Slot *top_slot(State *state) { return &state->stack->slots[state->stack->top]; }

/* Removes the top value, which stays readable until the next push. */
static Slot *pop_slot(State *state) { return &state->stack->slots[state->stack->top--]; }

static int is_pseudo(State *state, int index) { return index <= state->registry_index; }

static Slot *slot_at(State *state, int index) {
  Stack *stack = state->stack;
  if (index > 0) return index <= stack->top ? &stack->slots[index] : &absent;
  if (!is_pseudo(state, index)) return index < 0 && -index <= stack->top ? &stack->slots[stack->top + index + 1] : &absent;
  request(state, FETCH, index, 0, 0);
  return state->stack->slots;
}

static void reserve(State *state, int count) {
  if (state->stack->capacity - state->stack->top < count) request(state, GROW, count, 0, 0);
}

static Slot *push_slot(State *state, int kind) {
  reserve(state, 1);
  Slot *slot = &state->stack->slots[++state->stack->top];
  slot->kind = kind;
  return slot;
}

/* The one result of a request, which is not left on the stack. */
#define answer(state, what, first, second) (request(state, what, first, second, 1), pop_slot(state))

static int is_true(const Slot *slot) { return slot->kind > BOOLEAN || (slot->kind == BOOLEAN && slot->as.integer); }

API int lua_absindex(State *state, int index) {
  return index > 0 || is_pseudo(state, index) ? index : state->stack->top + index + 1;
}

API int lua_gettop(State *state) { return state->stack->top; }

API void lua_settop(State *state, int index) {
  int top = index >= 0 ? index : state->stack->top + index + 1;
  if (top < 0) top = 0;
  while (state->stack->closing > top) request(state, CLOSE_LAST, 0, 0, 0);
  while (state->stack->top < top) push_slot(state, NIL);
  state->stack->top = top;
}

API int lua_checkstack(State *state, int count) {
  return count <= (state->version == 501 ? MOST_SLOTS_51 : MOST_SLOTS) - state->stack->top;
}

API void lua_pushvalue(State *state, int index) {
  reserve(state, 1);
  Slot value = *slot_at(state, index);
  if (value.kind == NONE) value.kind = NIL;
  state->stack->slots[++state->stack->top] = value;
}

API void lua_replace(State *state, int index) {
  if (is_pseudo(state, index)) return request(state, STORE, index, 0, 0);
  Slot *target = slot_at(state, index), *value = pop_slot(state);
  if (target != &absent) *target = *value;
}

API void lua_copy(State *state, int from, int to) {
  to = lua_absindex(state, to);
  lua_pushvalue(state, from);
  lua_replace(state, to);
}

API void lua_rotate(State *state, int index, int count) {
  int length = state->stack->top - lua_absindex(state, index) + 1;
  if (length <= 1 || length > state->stack->top) return;
  Slot *slots = top_slot(state) - length + 1;
  int shift = count < 0 ? count + length : count;
  if (shift <= 0 || shift >= length) return;
  /* Each value goes straight to its place, along the cycles of the rotation. */
  for (int start = 0, left = length; left > 0; start++) {
    Slot carried = slots[start];
    int place = start;
    do {
      place += place + shift < length ? shift : shift - length;
      Slot displaced = slots[place];
      slots[place] = carried;
      carried = displaced;
      left--;
    } while (place != start);
  }
}

API void lua_insert(State *state, int index) { lua_rotate(state, index, 1); }

API void lua_remove(State *state, int index) {
  Slot *slot = slot_at(state, index);
  if (slot == &absent) return;
  for (Slot *last = pop_slot(state); slot < last; slot++) slot[0] = slot[1];
}

API void lua_xmove(State *from, State *to, int count) {
  if (from != to) request(from, MOVE, to->id, count, 0);
}

API void lua_toclose(State *state, int index) { request(state, MARK_TO_CLOSE, lua_absindex(state, index), 0, 0); }

API void lua_closeslot(State *state, int index) {
  index = lua_absindex(state, index);
  while (state->stack->closing >= index) request(state, CLOSE_LAST, 0, 0, 0);
  state->stack->slots[index].kind = NIL;
}
