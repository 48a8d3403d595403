#include "utility.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void
fail(const char *format, ...)
{
	va_list arguments;

	fflush(stdout);
	fputs("error: ", stderr);
	va_start(arguments, format);
	vfprintf(stderr, format, arguments);
	va_end(arguments);
	fputc('\n', stderr);
	exit(EXIT_FAILURE);
}

static void *
checked(void *memory)
{
	if (memory == NULL)
		fail("out of memory");
	return memory;
}

void *
allocate(size_t count, size_t element_size)
{
	return checked(calloc(count > 0 ? count : 1, element_size));
}

void *
reallocate(void *memory, size_t count, size_t element_size)
{
	return checked(reallocarray(memory, count > 0 ? count : 1, element_size));
}

char *
format_text(const char *format, ...)
{
	va_list arguments;
	char *text = NULL;

	va_start(arguments, format);
	int length = vasprintf(&text, format, arguments);
	va_end(arguments);
	return checked(length < 0 ? NULL : text);
}

bool
has_suffix(const char *text, const char *suffix)
{
	size_t length = strlen(text);
	size_t suffix_length = strlen(suffix);

	return length >= suffix_length &&
		   strcmp(text + length - suffix_length, suffix) == 0;
}

/* The upper half of Knuth's 64-bit linear congruential generator. */
uint32_t
random_below(uint64_t *state, uint64_t bound)
{
	*state = *state * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t) (((*state >> 32) * bound) >> 32);
}
