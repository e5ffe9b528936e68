/*
 * A module through which a Lua script can call any function of the C API, in any version.
 *
 * `probe.run(script, ...)` runs commands such as "lua_rotate 1 2; lua_gettop" on a stack of its other arguments, and
 * returns that stack. What the functions themselves give goes to a log, which `probe.log()` empties. An operand is a
 * word or a number, with R, G, E and U1 for pseudo-indices and - for NULL. After "on 2", commands act on the thread at
 * that index; after "on other", on the state that was made last. A continuation runs what follows the next "then".
 */
#define LUA_COMPAT_MODULE
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lauxlib.h"
#include "lua.h"
#include "lualib.h"

#define V LUA_VERSION_NUM
#define parameter_name(L, number) lua_getlocal(L, NULL, number)
#define lua_gc_parameter(L, name, value) lua_gc(L, LUA_GCPARAM, (int)name, (int)value)

static char logged[1 << 16];
static lua_State *other;
static char hook_script[256];

static void note(const char *format, ...) {
  size_t used = strlen(logged);
  va_list values;
  if (used > sizeof logged - 1000) used = 0;
  if (used > 0) logged[used++] = ' ';
  va_start(values, format);
  vsnprintf(logged + used, 900, format, values);
  va_end(values);
}

static void note_text(const char *text) { note(text ? "'%s'" : "NULL", text); }

static int take_log(lua_State *L) {
  lua_pushstring(L, logged);
  logged[0] = '\0';
  return 1;
}

static int interpret(lua_State *L, const char *script);

/* Continuations find their scripts here, by their context. */
static char sequels[16][512];

static int keep_sequel(const char *rest) {
  static int next;
  const char *then = strstr(rest, "then;");
  strcpy(sequels[next = (next + 1) % 16], then ? then + 5 : "");
  return next;
}

#if V >= 503
static int go_on(lua_State *L, int status, lua_KContext context) {
#elif V == 502
static int go_on(lua_State *L) {
  int context, status = lua_getctx(L, &context);
#endif
#if V >= 502
  note("continued(%d)", status);
  return interpret(L, sequels[context]);
}
#endif

static int run(lua_State *L) {
  char script[2048];
  strcpy(script, luaL_checkstring(L, 1));
  lua_remove(L, 1);
  return interpret(L, script);
}

static int count_arguments(lua_State *L) { return lua_pushinteger(L, lua_gettop(L)), 1; }
static int first_upvalue(lua_State *L) { return lua_pushvalue(L, lua_upvalueindex(1)), 1; }
static int open_small(lua_State *L) { return note("opening %s", lua_tostring(L, 1)), lua_newtable(L), 1; }
static int refuse(lua_State *L) { return luaL_error(L, "refused %d", lua_type(L, 1)); }
static const luaL_Reg functions[] = {{"count", count_arguments}, {"first", first_upvalue}, {NULL, NULL}};

static void describe(lua_State *L, const char *options, lua_Debug *record) {
  note("%d", lua_getinfo(L, options, record));
  if (strchr(options, 'n')) note("%s:%s", record->namewhat, record->name ? record->name : "");
  if (strchr(options, 'l')) note("line %d", record->currentline);
  if (strchr(options, 'u')) note("%d upvalues", record->nups);
  if (strchr(options, 'S'))
    note("%s %s %s %d-%d", record->what, record->source, record->short_src, record->linedefined, record->lastlinedefined);
#if V >= 502
  if (strchr(options, 'u')) note("%d parameters %d", record->nparams, record->isvararg);
  if (strchr(options, 't')) note("tail %d", record->istailcall != 0);
#endif
#if V >= 504
  if (strchr(options, 'S')) note("%d", (int)record->srclen);
  if (strchr(options, 'r')) note("%d values", record->ntransfer);
#endif
}

static void hook(lua_State *L, lua_Debug *record) {
  note("event %d", record->event);
  if (record->event == LUA_HOOKLINE) note("at %d", record->currentline);
  if (strcmp(hook_script, "describe") == 0) describe(L, "nl", record);
  else if (strcmp(hook_script, "local") == 0) note_text(lua_getlocal(L, record, 1));
  else if (strcmp(hook_script, "yield") == 0) lua_yield(L, 0);
  else if (strcmp(hook_script, "fail") == 0) lua_sethook(L, NULL, 0, 0), luaL_error(L, "stopped");
}

/* Gives the string at index 1 a byte at a time, and fails at a question mark. */
static const char *read_bytes(lua_State *L, void *position, size_t *size) {
  const char *byte = lua_tolstring(L, 1, size) + *(size_t *)position;
  if ((*(size_t *)position)++ >= *size) return NULL;
  if (*byte == '?') luaL_error(L, "unreadable");
  *size = 1;
  return byte;
}

static char dumped[4096];
static size_t dumped_size;

static int write_bytes(lua_State *L, const void *bytes, size_t size, void *status) {
  (void)L;
  if (bytes) memcpy(dumped + dumped_size, bytes, size);
  dumped_size += size;
  return *(int *)status;
}

static void *allocate(void *data, void *block, size_t old_size, size_t size) {
  (void)data, (void)old_size;
  return size > 0 ? realloc(block, size) : (free(block), NULL);
}

static void push_list(lua_State *L, const char *format, ...) {
  va_list values;
  va_start(values, format);
  note_text(lua_pushvfstring(L, format, values));
  va_end(values);
}

/* Fills a buffer in every way, with so many rounds. */
static void fill_buffer(lua_State *L, int rounds) {
  luaL_Buffer buffer;
  luaL_buffinit(L, &buffer);
  for (int round = 0; round < rounds; round++) {
    luaL_addchar(&buffer, 'a' + round % 26);
    luaL_addstring(&buffer, "-string-");
    luaL_addlstring(&buffer, "z\0z", 3);
    lua_pushinteger(L, round);
    luaL_addvalue(&buffer);
    lua_pushvalue(L, 1);
    luaL_addvalue(&buffer);
    memset(luaL_prepbuffer(&buffer), '.', 100);
    luaL_addsize(&buffer, 100);
#if V >= 504
    luaL_addgsub(&buffer, "one,two,", ",", "; ");
    luaL_buffsub(&buffer, 1);
#endif
  }
  luaL_pushresult(&buffer);
}

/* A list of tables, made with nothing but pushes and assignments. */
static void push_records(lua_State *L, int count) {
  char text[2000];
  lua_newtable(L);
  for (int place = 1; place <= count; place++) {
    lua_newtable(L);
    sprintf(text, "%0*d", place % 1500, place);
    lua_pushstring(L, text);
    lua_setfield(L, -2, "name");
    lua_pushlstring(L, text, place % 3);
    lua_rawseti(L, -2, place);
    sprintf(text, "key%d", place);
    lua_pushstring(L, text);
    lua_pushinteger(L, place);
    lua_settable(L, -3);
    lua_rawseti(L, -2, place);
  }
}

static int close_stream(lua_State *L) {
  FILE **file = (FILE **)lua_touserdata(L, 1);
  note("closing");
  lua_pushboolean(L, fclose(*file) == 0);
  if (V == 501) *file = NULL;
  return 1;
}

static void push_stream(lua_State *L, const char *path, const char *mode) {
#if V >= 502
  luaL_Stream *stream = (luaL_Stream *)lua_newuserdata(L, sizeof *stream);
  stream->closef = NULL;
  luaL_setmetatable(L, LUA_FILEHANDLE);
  if ((stream->f = fopen(path, mode)) != NULL) stream->closef = close_stream;
#else
  FILE **stream = (FILE **)lua_newuserdata(L, sizeof *stream);
  *stream = fopen(path, mode);
  luaL_getmetatable(L, LUA_FILEHANDLE);
  lua_setmetatable(L, -2);
  lua_newtable(L);
  lua_pushcfunction(L, close_stream);
  lua_setfield(L, -2, "__close");
  lua_setfenv(L, -2);
#endif
}

#if V >= 504
static void warner(void *data, const char *message, int is_continued) { note("%s:%s:%d", (char *)data, message, is_continued); }
#endif

static long long operand(const char *word) {
  if (word == NULL) return 0;
  if (strcmp(word, "R") == 0) return LUA_REGISTRYINDEX;
#if V == 501
  if (strcmp(word, "G") == 0) return LUA_GLOBALSINDEX;
  if (strcmp(word, "E") == 0) return LUA_ENVIRONINDEX;
#endif
  return word[0] == 'U' ? lua_upvalueindex(atoi(word + 1)) : strtoll(word, NULL, 0);
}

#define DO(name, ...) else if (strcmp(command, #name) == 0) { __VA_ARGS__; }
#define CALL(name, ...) DO(name, name(L, ##__VA_ARGS__))
#define INTEGER(name, ...) DO(name, note("%lld", (long long)name(L, ##__VA_ARGS__)))
#define NUMBER(name, ...) DO(name, note("%.17g", (double)name(L, ##__VA_ARGS__)))
#define TEXT(name, ...) DO(name, note_text(name(L, ##__VA_ARGS__)))
#define IS_SET(name, ...) DO(name, note("%d", name(L, ##__VA_ARGS__) != NULL))
/* These give nothing before 5.3. */
#if V >= 503
#define TYPED INTEGER
#else
#define TYPED CALL
#endif

static int interpret(lua_State *own, const char *script) {
  static const char *kept_text;
  static const char *const options[] = {"one", "two", NULL};
  static lua_Debug frame;
  lua_State *L = own;
  while (*script != '\0') {
    char line[512], *words[5] = {0}, room[100];
    size_t length = strcspn(script, ";"), size = 0;
    int flag = -1, count = 0;
    snprintf(line, sizeof line, "%.*s", (int)length, script);
    script += length + (script[length] == ';');
    for (char *word = strtok(line, " \n"); word != NULL && count < 5; word = strtok(NULL, " \n"))
      words[count++] = strcmp(word, "-") == 0 ? NULL : word;
    const char *command = words[0], *s = words[1], *t = words[2], *u = words[3];
    long long a = operand(s), b = operand(t), c = operand(u);
    if (command == NULL) continue;
    if (strcmp(command, "then") == 0) break;
    DO(on, L = s == NULL ? own : strcmp(s, "other") == 0 ? other : lua_tothread(own, a))
    DO(return, return a)
    DO(errno, errno = a)
    DO(note_errno, note("%d", errno))
    DO(keep_text, kept_text = lua_tostring(L, a))
    DO(kept_text, note_text(kept_text))
    DO(same_text, note("%d", kept_text == lua_tostring(L, a)))
    DO(poke, strcpy((char *)lua_touserdata(L, a), t))
    DO(peek, note("%s %d", (char *)lua_touserdata(L, a), (int)((size_t)lua_touserdata(L, a) % 8)))
    DO(printf, printf("%s\n", s))
    DO(fputs, fputs(t, *(FILE **)luaL_checkudata(L, a, LUA_FILEHANDLE)))
    DO(fgets, note_text(fgets(room, b, *(FILE **)luaL_checkudata(L, a, LUA_FILEHANDLE))))
    DO(stream, push_stream(L, s, t))
    DO(records, push_records(L, a))
    DO(buffer, fill_buffer(L, a))
    DO(many, for (; a > 0; a--) luaL_checkstack(L, 2, "many"), lua_pushfstring(L, "%d", (int)a), lua_newtable(L))
    DO(churn, for (; a > 0; a--) lua_newtable(L), lua_pushstring(L, "passing text"), lua_pop(L, 2))
    DO(call_pointer, return lua_tocfunction(L, lua_upvalueindex(1))(L))

    INTEGER(lua_gettop) CALL(lua_settop, a) CALL(lua_pushvalue, a) CALL(lua_remove, a) CALL(lua_insert, a)
    CALL(lua_replace, a) INTEGER(lua_checkstack, a) CALL(luaL_checkstack, a, t)
    DO(lua_xmove, lua_xmove(L, t == NULL ? own : lua_tothread(own, b), a))

    INTEGER(lua_type, a) TEXT(lua_typename, a) INTEGER(lua_isnumber, a) INTEGER(lua_isstring, a)
    INTEGER(lua_iscfunction, a) INTEGER(lua_isuserdata, a) INTEGER(lua_toboolean, a) NUMBER(lua_tonumber, a)
    INTEGER(lua_tointeger, a) IS_SET(lua_touserdata, a) IS_SET(lua_tothread, a) IS_SET(lua_topointer, a)
    DO(lua_tolstring, note_text(lua_tolstring(L, a, &size)), note("%d", (int)size))
    DO(lua_tocfunction, note("%d", lua_tocfunction(L, a) == count_arguments ? 2 : lua_tocfunction(L, a) != NULL))
    DO(address, lua_pushfstring(L, "%p", lua_topointer(L, a)))
    INTEGER(lua_rawequal, a, b) CALL(lua_concat, a)

    CALL(lua_pushnil) CALL(lua_pushboolean, a) CALL(lua_pushinteger, a) CALL(lua_pushnumber, strtod(s, NULL))
    CALL(lua_pushstring, s) CALL(lua_pushlstring, s, b) CALL(lua_pushlightuserdata, (void *)a) INTEGER(lua_pushthread)
    TEXT(lua_pushfstring, s, "text", 42, 1.5, 'c', 2.0) DO(lua_pushvfstring, push_list(L, s, (void *)0xbeef, (lua_Integer)b, 0x20acL))
    CALL(lua_pushcclosure, strcmp(s, "run") == 0 ? run : strcmp(s, "first") == 0 ? first_upvalue : count_arguments, b)

    TYPED(lua_gettable, a) TYPED(lua_getfield, a, t) TYPED(lua_rawget, a) TYPED(lua_rawgeti, a, b) TYPED(lua_getglobal, s)
    CALL(lua_settable, a) CALL(lua_setfield, a, t) CALL(lua_rawset, a) CALL(lua_rawseti, a, b) CALL(lua_setglobal, s)
    CALL(lua_createtable, a, b) INTEGER(lua_next, a) INTEGER(lua_getmetatable, a) INTEGER(lua_setmetatable, a)
    IS_SET(lua_newuserdata, a)

    CALL(lua_call, a, b) INTEGER(lua_pcall, a, b, c) CALL(lua_error) DO(lua_yield, return lua_yield(L, a))
    IS_SET(lua_newthread) INTEGER(lua_status) INTEGER(lua_gc, a, b) DO(collect, lua_gc(L, LUA_GCCOLLECT, 0))
    DO(weigh, note("%d", lua_gc(L, LUA_GCCOUNT, 0) > 0 && lua_gc(L, LUA_GCCOUNTB, 0) < 1024))
    DO(lua_atpanic, lua_CFunction old = lua_atpanic(L, refuse); note("%d", lua_atpanic(L, old) == refuse))
    DO(lua_getallocf, void *data; lua_Alloc old = lua_getallocf(L, &data); old(data, old(data, NULL, 0, 99), 99, 0);
       lua_setallocf(L, allocate, room); note("%d", lua_getallocf(L, NULL) == allocate); lua_setallocf(L, old, data))
    DO(luaL_newstate, other = luaL_newstate()) CALL(lua_close) CALL(luaL_openlibs)
#define OPEN(name) DO(luaopen_##name, lua_pushcfunction(L, luaopen_##name); lua_pushstring(L, #name); lua_call(L, 1, 1))
    OPEN(base) OPEN(package) OPEN(string) OPEN(table) OPEN(math) OPEN(io) OPEN(os) OPEN(debug)

    INTEGER(lua_getstack, a, &frame) DO(lua_getinfo, describe(L, s, &frame)) TEXT(lua_getlocal, &frame, a)
    TEXT(lua_setlocal, &frame, a) TEXT(lua_getupvalue, a, b) TEXT(lua_setupvalue, a, b)
    DO(lua_sethook, strcpy(hook_script, u ? u : ""); lua_sethook(L, hook, a, b))
    DO(lua_gethook, note("%d", lua_gethook(L) == hook ? 2 : lua_gethook(L) != NULL))
    DO(restore_hook, lua_Hook old = lua_gethook(L); flag = lua_gethookmask(L); count = lua_gethookcount(L);
       lua_sethook(L, NULL, 0, 0); lua_call(L, 0, 0); lua_sethook(L, old, flag, count))
    INTEGER(lua_gethookmask) INTEGER(lua_gethookcount)

    CALL(luaL_argerror, a, t) CALL(luaL_checkany, a) CALL(luaL_checktype, a, b) INTEGER(luaL_checkinteger, a)
    INTEGER(luaL_optinteger, a, b) NUMBER(luaL_checknumber, a) NUMBER(luaL_optnumber, a, b) TEXT(luaL_checklstring, a, NULL)
    DO(luaL_optlstring, note_text(luaL_optlstring(L, a, t, &size)), note("%d", (int)size))
    INTEGER(luaL_checkoption, a, t, options) CALL(luaL_error, s, "text", 42) CALL(luaL_where, a)
    INTEGER(luaL_newmetatable, s) IS_SET(luaL_checkudata, a, t) INTEGER(luaL_getmetafield, a, t) INTEGER(luaL_callmeta, a, t)
    TEXT(luaL_gsub, s, t, u ? u : "") INTEGER(luaL_ref, a) CALL(luaL_unref, a, b)
    INTEGER(luaL_loadstring, lua_tostring(L, a)) INTEGER(luaL_loadfile, s)
    DO(luaL_loadbuffer, const char *text = lua_tolstring(L, a, &size); note("%d", luaL_loadbuffer(L, text, size, t)))
    DO(dumped, lua_pushlstring(L, dumped, dumped_size); dumped_size = 0)
#if V == 501
    INTEGER(lua_equal, a, b) INTEGER(lua_lessthan, a, b) INTEGER(lua_objlen, a) CALL(lua_getfenv, a) INTEGER(lua_setfenv, a)
    INTEGER(lua_cpcall, a ? refuse : count_arguments, room) CALL(luaL_typerror, a, t) CALL(luaL_register, s, functions)
    TEXT(luaL_findtable, a, t, 0) INTEGER(lua_resume, a) INTEGER(lua_load, read_bytes, &size, s) CALL(lua_setlevel, L)
#else
    INTEGER(lua_absindex, a) CALL(lua_copy, a, b) CALL(lua_arith, a) INTEGER(lua_compare, a, b, c) CALL(lua_len, a)
    INTEGER(lua_rawlen, a) INTEGER(luaL_len, a) TYPED(lua_rawgetp, a, (void *)b) CALL(lua_rawsetp, a, (void *)b)
    DO(lua_tonumberx, note("%.17g", lua_tonumberx(L, a, &flag)), note("%d", flag))
    DO(lua_tointegerx, note("%lld", (long long)lua_tointegerx(L, a, &flag)), note("%d", flag))
    TYPED(lua_getuservalue, a) CALL(lua_setuservalue, a) INTEGER(lua_load, read_bytes, &size, s, t)
    CALL(lua_callk, a, b, keep_sequel(script), go_on) INTEGER(lua_pcallk, a, b, c, keep_sequel(script), go_on)
    DO(lua_yieldk, return lua_yieldk(L, a, keep_sequel(script), go_on))
    DO(lua_upvalueid, lua_pushlightuserdata(L, lua_upvalueid(L, a, b))) CALL(lua_upvaluejoin, a, 1, b, 1)
    TEXT(parameter_name, a)
    CALL(luaL_setmetatable, s) IS_SET(luaL_testudata, a, t) TEXT(luaL_tolstring, a, NULL) INTEGER(luaL_getsubtable, a, t)
    CALL(luaL_setfuncs, functions, a) CALL(luaL_requiref, s, open_small, b) CALL(luaL_checkversion)
    INTEGER(luaL_fileresult, a, t) INTEGER(luaL_execresult, a) INTEGER(luaL_loadfilex, s, t)
    CALL(luaL_traceback, a ? lua_tothread(L, a) : L, t, c)
    DO(luaL_loadbufferx, const char *text = lua_tolstring(L, a, &size); note("%d", luaL_loadbufferx(L, text, size, t, u)))
    DO(luaL_buffinitsize, luaL_Buffer buffer; memset(luaL_buffinitsize(L, &buffer, a), 'x', a); luaL_pushresultsize(&buffer, a))
    OPEN(coroutine)
#endif
#if V <= 502
    CALL(luaL_openlib, s, functions, b) DO(lua_dump, flag = a; note("%d", lua_dump(L, write_bytes, &flag)))
#else
    CALL(lua_rotate, a, b) INTEGER(lua_isinteger, a) INTEGER(lua_geti, a, b) CALL(lua_seti, a, b) INTEGER(lua_isyieldable)
    INTEGER(lua_stringtonumber, s) DO(lua_dump, flag = a; note("%d", lua_dump(L, write_bytes, &flag, b)))
    DO(extra, int *extra = (int *)lua_getextraspace(L); if (s) *extra = a; else note("%d", *extra)) OPEN(utf8)
#endif
#if V == 502
    INTEGER(luaL_checkunsigned, a) INTEGER(luaL_optunsigned, a, b) INTEGER(lua_tounsigned, a) CALL(lua_pushunsigned, a)
    CALL(luaL_pushmodule, s, 0)
#endif
#if V == 502 || V == 503
    INTEGER(lua_resume, own, a) DO(lua_version, note("%g %g", *lua_version(L), *lua_version(NULL))) OPEN(bit32)
#endif
#if V >= 504
    DO(lua_resume, note("%d", flag = lua_resume(L, own, a, &count)); if (flag <= LUA_YIELD) note("%d values", count))
    NUMBER(lua_version) IS_SET(lua_newuserdatauv, a, b) INTEGER(lua_getiuservalue, a, b) INTEGER(lua_setiuservalue, a, b)
    CALL(lua_toclose, a) CALL(lua_closeslot, a) INTEGER(lua_resetthread) CALL(luaL_typeerror, a, t)
    CALL(lua_setwarnf, a ? warner : NULL, "warned") CALL(lua_warning, s, b) DO(mode, note("%d", lua_gc(L, a, 0, 0, 0)))
#endif
#if V == 504
    INTEGER(lua_setcstacklimit, a)
#endif
#if V <= 504
    DO(lua_newstate, other = lua_newstate(allocate, NULL))
#else
    DO(lua_newstate, other = lua_newstate(luaL_alloc, NULL, luaL_makeseed(L))) CALL(luaL_openselectedlibs, a, b)
    DO(lua_numbertocstring, note("%d", count = lua_numbertocstring(L, a, room)); if (count) note_text(room))
    TEXT(lua_pushexternalstring, strdup(s), strlen(s), allocate, NULL) INTEGER(lua_gc_parameter, a, b)
#endif
    else return luaL_error(own, "unknown command %s", command);
  }
  return lua_gettop(own);
}

int luaopen_probe(lua_State *L) {
  lua_newtable(L);
  lua_pushcfunction(L, run);
  lua_setfield(L, -2, "run");
  lua_pushcfunction(L, take_log);
  lua_setfield(L, -2, "log");
  return 1;
}
