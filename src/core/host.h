/*
 * What the core needs from the program around it. The server defines these in
 * src/pg/base/host.c; tests and benchmarks link test/support/host.c.
 *
 * Any of them may leave by longjmp instead of returning, and none returns
 * NULL. The core holds no resource but this memory.
 */
#ifndef SLICING_CORE_HOST_H
#define SLICING_CORE_HOST_H

#include <stdbool.h>
#include <stddef.h>

void *host_alloc(size_t size);

/* As in libc, these two accept NULL. */
void *host_realloc(void *memory, size_t size);
void host_free(void *memory);

/*
 * Scratch that starts on a cache line. The host may keep it for the next
 * borrower, who is then spared the page faults. host_return accepts NULL.
 */
void *host_borrow(size_t size);
void host_return(void *memory);

/* Whether the host has such scratch to spare, beyond what work must have. */
bool host_has_spare(size_t size);

/* Called from every long loop, so that the host can abandon the work. */
void host_check_interrupts(void);

/* For a set of 64-bit members that would pass WIDE_MAX_BYTES. */
_Noreturn void host_refuse_large_set(void);

#endif
