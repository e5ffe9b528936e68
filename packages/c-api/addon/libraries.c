/*
 * Opening shared libraries.
 *
 * Node exports its own OpenSSL, zlib, libuv and more, which on Linux would take the place of the ones that a module
 * was linked with. So a module is told to prefer its own libraries. That goes too far in two cases, which are put
 * right afterwards: a module that is linked with a Lua library, and variables such as `environ` and `std::cout`, whose
 * live copies are in the executable.
 */

static void *own_library;

#ifdef __GLIBC__
#include <link.h>

#ifdef __x86_64__
enum { COPIED = R_X86_64_COPY, ADDRESS_SLOT = R_X86_64_GLOB_DAT, CALL_SLOT = R_X86_64_JUMP_SLOT };
#else
enum { COPIED = R_AARCH64_COPY, ADDRESS_SLOT = R_AARCH64_GLOB_DAT, CALL_SLOT = R_AARCH64_JUMP_SLOT };
#endif

static uintptr_t dynamic_entry(const struct link_map *object, int tag) {
  const Elf64_Dyn *entry = object->l_ld;
  while (entry->d_tag != DT_NULL && entry->d_tag != tag) entry++;
  return entry->d_tag == tag ? entry->d_un.d_val : 0;
}

static int is_copied_to(const struct link_map *executable, const void *address) {
  const Elf64_Rela *list = (const Elf64_Rela *)dynamic_entry(executable, DT_RELA);
  for (size_t left = dynamic_entry(executable, DT_RELASZ) / sizeof *list; left > 0; left--, list++) {
    if (ELF64_R_TYPE(list->r_info) == COPIED && executable->l_addr + list->r_offset == (uintptr_t)address) return 1;
  }
  return 0;
}

static struct link_map *executable_of(struct link_map *object) {
  while (object->l_prev != NULL) object = object->l_prev;
  return object;
}

/* Gives the address that an object is to have for a name, or NULL to leave it. */
typedef void *(*Chooser)(struct link_map *object, const char *name, int is_call);

static void rebind_list(struct link_map *object, int list_tag, int size_tag, Chooser choose) {
  const Elf64_Sym *symbols = (const Elf64_Sym *)dynamic_entry(object, DT_SYMTAB);
  const char *names = (const char *)dynamic_entry(object, DT_STRTAB);
  const Elf64_Rela *list = (const Elf64_Rela *)dynamic_entry(object, list_tag);
  uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
  for (size_t left = dynamic_entry(object, size_tag) / sizeof *list; left > 0; left--, list++) {
    int type = (int)ELF64_R_TYPE(list->r_info);
    const Elf64_Sym *symbol = &symbols[ELF64_R_SYM(list->r_info)];
    if ((type != ADDRESS_SLOT && type != CALL_SLOT) || symbol->st_shndx != SHN_UNDEF) continue;
    void **slot = (void **)(object->l_addr + list->r_offset);
    void *address = choose(object, names + symbol->st_name, type == CALL_SLOT);
    if (address == NULL || address == *slot) continue;
    if (mprotect((void *)((uintptr_t)slot & -page), page, PROT_READ | PROT_WRITE) == 0) *slot = address;
  }
}

static void rebind(struct link_map *object, Chooser choose) {
  rebind_list(object, DT_RELA, DT_RELASZ, choose);
  rebind_list(object, DT_JMPREL, DT_PLTRELSZ, choose);
}

static void *rightful_address(struct link_map *object, const char *name, int is_call) {
  if (strncmp(name, "lua_", 4) == 0 || strncmp(name, "luaL_", 5) == 0) return dlsym(own_library, name);
  void *address = is_call ? NULL : dlsym(RTLD_DEFAULT, name);
  return address != NULL && is_copied_to(executable_of(object), address) ? address : NULL;
}

static void *open_shared(const char *path, int flags) {
  void *library = dlopen(path, flags | RTLD_DEEPBIND);
  struct link_map *object;
  if (library == NULL || dlinfo(library, RTLD_DI_LINKMAP, &object) != 0) return library;
  /* The libraries that it has brought in come after it. */
  for (; object != NULL; object = object->l_next) rebind(object, rightful_address);
  return library;
}
#else
#define open_shared dlopen
#endif
