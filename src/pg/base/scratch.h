/*
 * What the process keeps between calls, and the scratch blocks among it.
 *
 * malloc hands large freed blocks back to the system, and the next query then
 * pays a page fault for every 4 kB of them. So the blocks of host_borrow stay
 * in a small pool, which shares slicing.cache_size with the images of sets.
 */
#ifndef SLICING_PG_BASE_SCRATCH_H
#define SLICING_PG_BASE_SCRATCH_H

#include "pg/base/compat.h"

enum
{
	/* Larger requests are not pooled. */
	SCRATCH_MAX_BYTES = 48 * 1024
};

/* Where all that is kept lives. */
MemoryContext kept_context(void);

/* How much more may be kept, if the idle scratch were given up. */
int64 kept_room(void);

/* Counts an image in, or out if negative. Idle scratch makes way for it. */
void kept_add(int64 bytes);

#endif
