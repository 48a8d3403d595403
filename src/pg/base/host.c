/* The core's host in the server: the current memory context, and cancels. */
#include "pg/base/compat.h"

#include "miscadmin.h"

#include "core/host.h"

/*
 * A set takes at most about 513 MiB, but a buffer that doubles on the way
 * there can pass palloc's ordinary limit of 1 GiB.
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
			errmsg("set would be larger than 1 GB"),
			errhint("Keep its members in several rows, by range."));
}
