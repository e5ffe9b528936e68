/* What C modules share with the rest of the process: standard output, and `fork`. */

#ifdef __linux__
#include <stdio_ext.h>

/* What C has printed goes out before Lua can print more. */
static void after_running(void) {
#ifdef __GLIBC__
  if (stdout->_IO_write_ptr > stdout->_IO_write_base) fflush(stdout);
#else
  if (__fpending(stdout) > 0) fflush(stdout);
#endif
}

/* V8 asks that its heap be left out of a child, which suits only one that goes straight on to `exec`. */
static void before_fork(void) {
  FILE *maps = driver != NULL && driver->running != NULL ? fopen("/proc/self/maps", "re") : NULL;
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

static void in_child(void) {
  if (driver != NULL && driver->running != NULL) driver->mailbox->is_late = driver->mailbox->has_forked = 1;
}
