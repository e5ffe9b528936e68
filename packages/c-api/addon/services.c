/* What JavaScript calls: the `Addon` of src/addon.ts. Addresses travel as numbers. */

/* The part of Node-API that is used, so that no headers are needed. */
typedef struct Opaque *Environment, *Value, *Arguments;
typedef Value (*Callback)(Environment, Arguments);
int napi_create_function(Environment, const char *name, size_t length, Callback, void *data, Value *result);
int napi_set_named_property(Environment, Value object, const char *name, Value);
int napi_get_cb_info(Environment, Arguments, size_t *count, Value *values, Value *receiver, void **data);
int napi_get_value_int64(Environment, Value, int64_t *result);
int napi_create_int64(Environment, int64_t, Value *result);
int napi_get_buffer_info(Environment, Value, void **bytes, size_t *length);
int napi_create_string_latin1(Environment, const char *bytes, size_t length, Value *result);

typedef intptr_t (*Service)(intptr_t, intptr_t, intptr_t);
#define SERVICE(name) \
  static intptr_t name(__attribute__((unused)) intptr_t first, __attribute__((unused)) intptr_t second, \
                       __attribute__((unused)) intptr_t third)

SERVICE(attach) {
  if (driver == NULL && (driver = calloc(1, sizeof *driver)) == NULL) return 0;
  driver->mailbox = (Mailbox *)first;
  driver->error = &errno;
  driver->epoch++;
  /* Node has marked the standard streams to be closed by `exec`. */
  for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) fcntl(descriptor, F_SETFD, 0);
  return 1;
}

SERVICE(openLibrary) { return (intptr_t)open_shared((char *)first, RTLD_NOW | (second ? RTLD_GLOBAL : RTLD_LOCAL)); }
SERVICE(findSymbol) { return (intptr_t)dlsym((void *)first, (char *)second); }
SERVICE(loadingError) { return (intptr_t)dlerror(); }
SERVICE(describeError) { return (intptr_t)strerror((int)first); }
SERVICE(hookFunction) { return (intptr_t)call_hook; }
SERVICE(luaHook) { return (intptr_t)lua_set_hook; }

SERVICE(emptyStack) {
  static Stack empty = {.slots = &absent};
  return (intptr_t)&empty;
}

SERVICE(exitAtOnce) {
  fflush(NULL);
  _exit((int)first);
}

/* The services for files give minus `errno` when they fail. */
static intptr_t or_error(intptr_t result) { return result < 0 ? -errno : result; }

/* The `closef` of a file that Lua has opened. */
static int close_lua_file(State *state) {
  lua_settop(state, 1);
  request(state, CLOSE_FILE, 0, 0, ALL_RESULTS);
  return state->stack->top - 1;
}

SERVICE(fileCloser) { return (intptr_t)close_lua_file; }

SERVICE(openStream) {
  if (first <= STDERR_FILENO) return (intptr_t)(first == STDIN_FILENO ? stdin : first == STDOUT_FILENO ? stdout : stderr);
  FILE *file = fdopen((int)first, second && third ? "r+" : third ? "w" : "r");
  if (file != NULL && (third || lseek((int)first, 0, SEEK_CUR) < 0)) setvbuf(file, NULL, _IONBF, 0);
  return (intptr_t)file;
}

/* Frees what `openStream` gave, and leaves the descriptor open. */
SERVICE(releaseStream) {
  int descriptor = fileno((FILE *)first), copy = dup(descriptor);
  if (copy < 0) return 0;
  fclose((FILE *)first);
  dup2(copy, descriptor);
  return close(copy);
}

SERVICE(closeStream) { return or_error(fclose((FILE *)first)); }
SERVICE(streamDescriptor) { return fileno((FILE *)first); }
SERVICE(seekStream) { return or_error(fseeko((FILE *)first, second, (int)third) < 0 ? -1 : ftello((FILE *)first)); }

/* It stops after a line, since more may be long in coming. */
SERVICE(readStream) {
  FILE *file = (FILE *)first;
  intptr_t length = 0;
  clearerr(file);
  for (int byte = 0; length < third && byte != '\n' && (byte = getc(file)) != EOF;) ((char *)second)[length++] = (char)byte;
  return length == 0 && ferror(file) ? -errno : length;
}

SERVICE(writeStream) {
  FILE *file = (FILE *)first;
  return fwrite((char *)second, 1, (size_t)third, file) == (size_t)third && fflush(file) == 0 ? 0 : -errno;
}

/* The callback's data. */
static void *read_integers(Environment environment, Arguments arguments, int64_t integers[3]) {
  Value values[3];
  size_t count = 3;
  void *data;
  napi_get_cb_info(environment, arguments, &count, values, NULL, &data);
  for (size_t place = 0; place < count && place < 3; place++) {
    napi_get_value_int64(environment, values[place], &integers[place]);
  }
  return data;
}

static Value to_number(Environment environment, intptr_t integer) {
  Value result = NULL;
  napi_create_int64(environment, integer, &result);
  return result;
}

static Value serve(Environment environment, Arguments arguments) {
  int64_t integers[3] = {0};
  Service service = (Service)read_integers(environment, arguments, integers);
  return to_number(environment, service(integers[0], integers[1], integers[2]));
}

static Value text(Environment environment, Arguments arguments) {
  int64_t integers[3] = {0};
  Value result = NULL;
  read_integers(environment, arguments, integers);
  napi_create_string_latin1(environment, (char *)integers[0], (size_t)integers[1], &result);
  return result;
}

static Value addressOf(Environment environment, Arguments arguments) {
  Value buffer;
  size_t count = 1, length;
  void *bytes = NULL;
  napi_get_cb_info(environment, arguments, &count, &buffer, NULL, NULL);
  napi_get_buffer_info(environment, buffer, &bytes, &length);
  return to_number(environment, (intptr_t)bytes);
}

static Value run(Environment environment, Arguments arguments) {
  (void)environment, (void)arguments;
  run_fiber();
  return NULL;
}

static void define(Environment environment, Value exports, const char *name, Callback callback, Service service) {
  Value function;
  napi_create_function(environment, name, strlen(name), callback, (void *)service, &function);
  napi_set_named_property(environment, exports, name, function);
}

#define DIRECT(name) define(environment, exports, #name, name, NULL);
#define SERVED(name) define(environment, exports, #name, serve, name);

API Value perilune_exports(Environment environment, Value exports) {
  DIRECT(run) DIRECT(text) DIRECT(addressOf)
  SERVED(attach) SERVED(openLibrary) SERVED(findSymbol) SERVED(loadingError) SERVED(describeError)
  SERVED(hookFunction) SERVED(luaHook) SERVED(emptyStack) SERVED(exitAtOnce)
  SERVED(openStream) SERVED(releaseStream) SERVED(closeStream) SERVED(streamDescriptor)
  SERVED(fileCloser) SERVED(seekStream) SERVED(readStream) SERVED(writeStream)
  return exports;
}

/* Modules are bound to the first copy of the addon in the process, so a worker thread's copy stands aside for it. */
API Value napi_register_module_v1(Environment environment, Value exports) {
  Dl_info own;
  void *process = dlopen(NULL, RTLD_NOW);
  if (dlsym(process, "perilune_exports") == NULL && dladdr((void *)run, &own)) {
    own_library = dlopen(own.dli_fname, RTLD_NOW | RTLD_GLOBAL | RTLD_NODELETE);
    pthread_atfork(before_fork, NULL, in_child);
  }
  Value (*first)(Environment, Value) = (Value (*)(Environment, Value))dlsym(process, "perilune_exports");
  return first(environment, exports);
}
