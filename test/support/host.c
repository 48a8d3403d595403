/* The core's host outside the server: libc's memory, and no interrupts. */
#include "core/host.h"

#include <stdio.h>
#include <stdlib.h>

static void *
checked(void *memory)
{
	if (memory == NULL)
	{
		fputs("out of memory\n", stderr);
		abort();
	}
	return memory;
}

void *
host_alloc(size_t size)
{
	return checked(malloc(size > 0 ? size : 1));
}

void *
host_realloc(void *memory, size_t size)
{
	return checked(realloc(memory, size > 0 ? size : 1));
}

void
host_free(void *memory)
{
	free(memory);
}

void *
host_borrow(size_t size)
{
	return checked(aligned_alloc(64, size / 64 * 64 + 64));
}

bool
host_has_spare(size_t size)
{
	(void) size;
	return true;
}

void
host_return(void *memory)
{
	free(memory);
}

void
host_check_interrupts(void)
{
}

void
host_refuse_large_set(void)
{
	fputs("a set is too large\n", stderr);
	abort();
}
