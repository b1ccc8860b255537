/* What Debian's libstdc++ and libgcc_s import that musl lacks. Bun needs those two; the addon needs none of this.
 * It is linked with no C library, so its own calls are bound to musl when it is loaded. */
#include <stddef.h>
#include <stdint.h>

void abort(void);
int getentropy(void *buffer, size_t length);
size_t strftime_l(char *text, size_t room, const char *format, const void *time, void *locale);

/* Zero makes libstdc++ count references atomically. */
char __libc_single_threaded = 0;

/* libgcc_s has these under symbol versions that musl cannot see. Zeros describe a processor with no extensions. */
unsigned __cpu_model[4];
int __cpu_indicator_init(void) { return 0; }

uint32_t arc4random(void) {
  uint32_t value;
  if (getentropy(&value, sizeof value) != 0) abort();
  return value;
}

size_t __strftime_l(char *text, size_t room, const char *format, const void *time, void *locale) {
  return strftime_l(text, room, format, time, locale);
}

/* The destructors of thread-local objects never run, which only leaks them. */
int __cxa_thread_atexit_impl(void (*destructor)(void *), void *object, void *library) { return 0; }

/* No unwinding tables are found, so a C++ exception ends the process. */
int _dl_find_object(void *address, void *result) { return -1; }
