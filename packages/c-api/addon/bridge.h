/*
 * The C side of Lua's C API, for all versions at once.
 *
 * A C function runs on a fiber: a machine stack of its own. Its Lua stack is an array of slots that JavaScript can
 * read too, so moving values about and reading numbers or pointers needs no help. For anything else it writes a
 * request in the mailbox and switches back to JavaScript, which pushes the results and resumes it. An error or a yield
 * is a request after which the fiber is never resumed, so there is no long jump. Making and filling a table can
 * neither fail nor run Lua, so those steps are only noted, and JavaScript takes them before the next request.
 *
 * src/layout.ts has the same structures as offsets. requests.h is written from src/requests/ when this is built.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "requests.h"

#define API __attribute__((visibility("default")))
#define OUT_OF_LINE static __attribute__((noinline))

enum { NONE = -1, NIL, BOOLEAN, POINTER, NUMBER, STRING, TABLE, FUNCTION, USERDATA, THREAD };
/* A kind is a type, but for these two. A TEXT is a string that C has pushed, whose bytes are in the stack's `text`. */
enum { INTEGER = NUMBER + 16, TEXT = STRING + 16 };
enum { OK, YIELDED };
enum { ALL_RESULTS = -1 };
enum { GLOBALS_INDEX_51 = -10002 };

/* What becomes of a fiber after a request. */
enum Sequel { RESUME, RESUME_UNLESS_YIELDED, CONTINUE };
/* Where a fiber is entered. */
enum Entry { AT_REQUEST, AT_FUNCTION, AT_CONTINUATION, AT_READER };

typedef struct State State;
typedef int (*Function)(State *);
typedef int (*Continuation)(State *, int status, intptr_t context);
typedef void (*Hook)(State *, void *record);
typedef void *(*Allocator)(void *data, void *block, size_t old_size, size_t size);

typedef struct {
  int32_t kind;
  /* Where JavaScript has the value, or a TEXT's offset. */
  int32_t handle;
  /* A string has no pointer until one is asked for. */
  union {
    int64_t integer;
    double number;
    void *pointer;
  } as;
  /* Of a string or userdata. For a table: the epoch in which it is known to have no metatable. */
  size_t size;
  /* Of a short TEXT: its place among the recent ones, and a number that changes when that place is taken by another. */
  int32_t recent, serial;
} Slot;

enum { TEXT_BYTES = 4096, LONGEST_TEXT = 1024, LONGEST_RECENT = 40, RECENT_TEXTS = 2048 };
/* Each deferred step has three slots: a table, a key and a value. */
enum { MOST_DEFERRED = 16, STEP_SLOTS = 3 };

/* The values of one call of a C function, or those of a thread that is in none. */
typedef struct {
  /* Slot 0 holds the value of the last pseudo-index, and those below it the deferred steps. */
  Slot *slots;
  int32_t capacity;
  int32_t top;
  /* The highest index that is to be closed. */
  int32_t closing;
  int32_t text_used;
  /* How many more strings go without looking for room in `text`. */
  int32_t patience;
  /* Where the outcome of the protected call that is under way will be, and how many results it is to have. */
  int32_t outcome_index;
  int32_t outcome_results;
  int16_t is_continued;
  int16_t status;
  Continuation continuation;
  intptr_t context;
  /* How many handles are taken. */
  int32_t handles;
  int32_t deferred;
  char text[TEXT_BYTES];
} Stack;

struct State {
  Stack *stack;
  State *main;
  int32_t id;
  /* Such as 504. */
  int32_t version;
  int32_t registry_index;
  /* In the main thread: the id of the thread whose hook has changed, or -1 for several. */
  volatile int32_t changed_hook;
  volatile int32_t hook_mask;
  volatile int32_t hook_count;
  Hook volatile hook;
  volatile int32_t has_new_hook;
  /* These are used in the main thread. */
  Function panic;
  Allocator allocator;
  void *allocator_data;
};

typedef struct {
  int32_t request, state, first, second, wanted, sequel;
  int32_t fiber, entry;
  int64_t wide;
  /* An operand, or the function or reader to enter. */
  const void *address;
  State *entered;
  int32_t is_late, has_forked;
} Mailbox;

enum { MOST_FIBERS = 256 };

/* There is one for each JavaScript thread. */
typedef struct {
  Mailbox *mailbox;
  void *javascript;
  /* The thread's `errno`, which a request leaves as it was. */
  int *error;
  struct Fiber {
    void *position;
    char *end;
    State *state;
  } fibers[MOST_FIBERS], *running;
  long tick;
  /* It goes up with each request that could give a table a metatable. */
  size_t epoch;
  int32_t last_serial;
  struct Recent {
    int32_t serial, length;
    char bytes[LONGEST_RECENT];
  } recent[RECENT_TEXTS];
} Driver;

#ifdef __GLIBC__
#define QUICKLY_FOUND __attribute__((tls_model("initial-exec")))
#else
#define QUICKLY_FOUND
#endif

static __thread Driver *driver QUICKLY_FOUND;

static void begin(void);
static void after_running(void);
