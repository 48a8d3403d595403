/* Stands in for CRoaring and decodes backwards, which bench must notice. */
#include <stdlib.h>

#include "system.h"

static void *
open_set(List list)
{
	List *set = malloc(sizeof *set);

	if (set != NULL)
		*set = list;
	return set;
}

static void
decode_backwards(const void *set, uint32_t *out)
{
	const List *list = set;

	for (uint32_t i = 0; i < list->count; i++)
		out[i] = list->members[list->count - 1 - i];
}

void
croaring_systems(System *without_runs, System *with_runs)
{
	*without_runs = *with_runs = (System){.version = "0",
										  .open = open_set,
										  .close = free,
										  .decode = decode_backwards};
}
