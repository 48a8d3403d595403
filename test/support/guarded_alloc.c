/*
 * Lets AddressSanitizer see the bounds of the extension's allocations.
 *
 * The server carves small allocations out of larger blocks, where an overrun or
 * a use after free goes unnoticed. It gives a large one a malloc block of its
 * own. So the linker's --wrap sends the core's allocations here, to be made
 * large and to have the excess poisoned.
 */
#include "postgres.h"

#include <sanitizer/asan_interface.h>

#include "utils/memutils.h"

#define EXCESS (ALLOCSET_SEPARATE_THRESHOLD + 1)

void *__real_palloc_extended(Size size, int flags);
void *__wrap_palloc_extended(Size size, int flags);
void *__real_repalloc_huge(void *memory, Size size);
void *__wrap_repalloc_huge(void *memory, Size size);

static void *
poison_excess(char *memory, Size size)
{
	if (memory != NULL)
		ASAN_POISON_MEMORY_REGION(memory + size, EXCESS);
	return memory;
}

void *
__wrap_palloc_extended(Size size, int flags)
{
	return poison_excess(__real_palloc_extended(size + EXCESS, flags), size);
}

void *
__wrap_repalloc_huge(void *memory, Size size)
{
	return poison_excess(__real_repalloc_huge(memory, size + EXCESS), size);
}
