/* Switching between JavaScript and C functions. */

enum { FIBER_BYTES = 8 << 20, GUARD_BYTES = 64 << 10 };

#ifdef __APPLE__
#define SYMBOL(name) "_" #name
#define ROUTINE(name, body) __asm__(".text\n.p2align 4\n.globl " SYMBOL(name) "\n" SYMBOL(name) ":\n" body)
#else
#define SYMBOL(name) #name
#define ROUTINE(name, body) \
  __asm__(".pushsection .text\n.p2align 4\n.globl " #name "\n.type " #name ",%function\n" #name ":\n" body ".popsection")
#endif

/* `perilune_switch` saves the registers that a call preserves on this stack, and takes them from another. */
#if defined(__x86_64__)
/* A new fiber's stack: where to start, and an address to return to. */
enum { FIRST_WORDS = 2, START_WORD = 0 };

/* It is inline, since the processor mispredicts each return after a switch. It steps over the red zone. */
static inline __attribute__((always_inline)) void perilune_switch(void **from, void *to) {
  __asm__ volatile("sub $128,%%rsp\npush %%rbp\nlea 1f(%%rip),%%rax\npush %%rax\n"
                   "mov %%rsp,(%0)\nmov %1,%%rsp\npop %%rax\njmp *%%rax\n"
                   "1: pop %%rbp\nadd $128,%%rsp\n"
                   : "+D"(from), "+S"(to)
                   :
                   : "rax", "rbx", "rcx", "rdx", "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15", "xmm0", "xmm1",
                     "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9", "xmm10", "xmm11", "xmm12",
                     "xmm13", "xmm14", "xmm15", "memory", "cc");
}
#elif defined(__aarch64__)
enum { FIRST_WORDS = 20, START_WORD = 1 };

void perilune_switch(void **from, void *to);
ROUTINE(perilune_switch,
        "stp x29,x30,[sp,#-160]!\nstp x19,x20,[sp,#16]\nstp x21,x22,[sp,#32]\nstp x23,x24,[sp,#48]\n"
        "stp x25,x26,[sp,#64]\nstp x27,x28,[sp,#80]\n"
        "stp d8,d9,[sp,#96]\nstp d10,d11,[sp,#112]\nstp d12,d13,[sp,#128]\nstp d14,d15,[sp,#144]\n"
        "mov x2,sp\nstr x2,[x0]\nmov sp,x1\n"
        "ldp d8,d9,[sp,#96]\nldp d10,d11,[sp,#112]\nldp d12,d13,[sp,#128]\nldp d14,d15,[sp,#144]\n"
        "ldp x25,x26,[sp,#64]\nldp x27,x28,[sp,#80]\n"
        "ldp x19,x20,[sp,#16]\nldp x21,x22,[sp,#32]\nldp x23,x24,[sp,#48]\nldp x29,x30,[sp],#160\nret\n");
#else
#error "C modules need an x86-64 or ARM64 processor"
#endif

static int prepare_fiber(struct Fiber *fiber) {
  if (fiber->end == NULL) {
    char *memory = mmap(NULL, FIBER_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) return 0;
    mprotect(memory, GUARD_BYTES, PROT_NONE);
    fiber->end = memory + FIBER_BYTES;
  }
  void **words = (void **)fiber->end - FIRST_WORDS;
  words[0] = words[FIRST_WORDS - 1] = NULL;
  words[START_WORD] = (void *)begin;
  fiber->position = words;
  return 1;
}

/* Runs the fiber that the mailbox names, up to its next request. */
static inline __attribute__((always_inline)) void run_fiber(void) {
  Driver *own = driver;
  Mailbox *mailbox = own->mailbox;
  struct Fiber *fiber = &own->fibers[mailbox->fiber];
  if (mailbox->entry != AT_REQUEST) {
    fiber->state = mailbox->entered;
    if (!prepare_fiber(fiber)) {
      mailbox->state = fiber->state->id;
      mailbox->request = REQUEST_FAIL_FOR_MEMORY;
      return;
    }
  }
  own->running = fiber;
  perilune_switch(&own->javascript, fiber->position);
  own->running = NULL;
  after_running();
}

static Driver *running_driver(void) {
  Driver *own = driver;
  if (own != NULL && own->running != NULL) return own;
  fputs("lua: a C module used Lua from another thread or a signal handler, which is not supported\n", stderr);
  _exit(EXIT_FAILURE);
}

static State *running_state(void) { return running_driver()->running->state; }

/* Has JavaScript do something, and push `wanted` results. */
OUT_OF_LINE void send_request(State *state, int what, int first, int second, int wanted, enum Sequel sequel) {
  Driver *own = running_driver();
  Mailbox *mailbox = own->mailbox;
  int error = *own->error;
  own->epoch += what != REQUEST_NOTHING && what != REQUEST_GROW && what != REQUEST_STRING && what != REQUEST_PIN;
  mailbox->request = what;
  mailbox->state = state->id;
  mailbox->first = first;
  mailbox->second = second;
  mailbox->wanted = wanted;
  mailbox->sequel = sequel;
  perilune_switch(&own->running->position, own->javascript);
  *own->error = error;
}

#define request(state, what, first, second, wanted) send_request(state, REQUEST_##what, first, second, wanted, RESUME)

/* The operands of the next request that do not fit in an int. */
static void enclose(const void *address, int64_t wide) {
  Mailbox *mailbox = running_driver()->mailbox;
  mailbox->address = address;
  mailbox->wide = wide;
}
