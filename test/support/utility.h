/* Errors, memory and random numbers for test and benchmark programs. */
#ifndef SLICING_TEST_SUPPORT_UTILITY_H
#define SLICING_TEST_SUPPORT_UTILITY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))

_Noreturn void fail(const char *format, ...)
	__attribute__((format(printf, 1, 2)));

/* Neither returns NULL. New memory from allocate is zeroed. */
void *allocate(size_t count, size_t element_size);
void *reallocate(void *memory, size_t count, size_t element_size);

/* A formatted string, which the caller frees. */
char *format_text(const char *format, ...)
	__attribute__((format(printf, 1, 2)));

bool has_suffix(const char *text, const char *suffix);

/* A number below bound, which is at most 2^32. The same on every machine. */
uint32_t random_below(uint64_t *state, uint64_t bound);

#endif
