/* What C modules share with the rest of the process: standard output, and `fork`. */

#ifdef __linux__
#include <dirent.h>
#include <stdio_ext.h>

/* What C has printed goes out before Lua can print more. */
static void after_running(void) {
#ifdef __GLIBC__
  if (stdout->_IO_write_ptr > stdout->_IO_write_base) fflush(stdout);
#else
  if (__fpending(stdout) > 0) fflush(stdout);
#endif
}

/* The threads that are not asleep, which include this one. */
static int count_busy_threads(void) {
  DIR *threads = opendir("/proc/self/task");
  int busy = 0;
  for (struct dirent *entry; threads != NULL && (entry = readdir(threads)) != NULL;) {
    char path[300], state = 'S';
    snprintf(path, sizeof path, "/proc/self/task/%s/stat", entry->d_name);
    FILE *status = entry->d_name[0] == '.' ? NULL : fopen(path, "re");
    if (status == NULL) continue;
    if (fscanf(status, "%*[^)]) %c", &state) == 1 && state != 'S') busy++;
    fclose(status);
  }
  if (threads != NULL) closedir(threads);
  return busy;
}

/* A lock that another thread holds would stay locked in the child for ever. One that sleeps seldom holds any. */
static void await_quiet(void) {
  for (int tries = 0, quiet = 0; quiet < 2 && tries < 2000; tries++) {
    quiet = count_busy_threads() > 1 ? 0 : quiet + 1;
    if (quiet == 0) usleep(1000);
  }
}

/* V8 asks that its heap be left out of a child, which suits only one that goes straight on to `exec`. */
static void before_fork(void) {
  if (driver == NULL || driver->running == NULL) return;
  await_quiet();
  FILE *maps = fopen("/proc/self/maps", "re");
  if (maps == NULL) return;
  for (char *start, *end; fscanf(maps, "%p-%p%*[^\n]", (void **)&start, (void **)&end) == 2;) {
    madvise(start, (size_t)(end - start), MADV_DOFORK);
  }
  fclose(maps);
}
#else
static void after_running(void) { fflush(stdout); }
static void before_fork(void) {}
#endif

#ifdef __GLIBC__
static int wake_nobody(pthread_cond_t *condition) { return (void)condition, 0; }

static void *without_waking(struct link_map *object, const char *name, int is_call) {
  (void)object, (void)is_call;
  return strcmp(name, "pthread_cond_signal") == 0 || strcmp(name, "pthread_cond_broadcast") == 0 ? wake_nobody : NULL;
}

/* To signal a condition can wait for the threads that were waiting for it, and the child has none of them. */
static void forget_threads(void) {
  struct link_map *own;
  if (dlinfo(own_library, RTLD_DI_LINKMAP, &own) == 0) rebind(executable_of(own), without_waking);
}
#else
static void forget_threads(void) {}
#endif

static void in_child(void) {
  if (driver == NULL || driver->running == NULL) return;
  driver->mailbox->is_late = driver->mailbox->has_forked = 1;
  forget_threads();
}
