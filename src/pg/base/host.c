/* The core's host in the server: the current memory context, and cancels. */
#include "pg/base/compat.h"

#include "miscadmin.h"

#include "core/host.h"

/*
 * A set takes less than palloc's ordinary limit of 1 GiB, but a buffer that
 * doubles on the way there can pass it.
 */
void *
host_alloc(size_t size)
{
	return palloc_extended(size, MCXT_ALLOC_HUGE);
}

void *
host_realloc(void *memory, size_t size)
{
	return memory == NULL ? host_alloc(size) : repalloc_huge(memory, size);
}

void
host_free(void *memory)
{
	if (memory != NULL)
		pfree(memory);
}

void
host_check_interrupts(void)
{
	CHECK_FOR_INTERRUPTS();
}

void
host_refuse_large_set(void)
{
	ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("set would be too large"),
			errdetail("A set must fit in 1 GB as packed text, which takes 4 "
					  "bytes for every 3."),
			errhint("Keep its members in several rows, by range."));
}
