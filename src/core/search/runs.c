#include "core/search/runs.h"

#include "core/chunk/chunk_search.h"
#include "core/chunk/convert.h"
#include "core/format/format.h"
#include "core/interrupts.h"

/* Whether a member, which has this rank, is followed by so many in a row. */
static bool
runs_on(const SetView *set, uint32_t member, uint64_t rank, uint64_t distance)
{
	return rank + distance < set->cardinality &&
		   set_select(set, (uint32_t) (rank + distance)) - member == distance;
}

/* Gallops on ranks, so a run costs the logarithm of its length. */
bool
set_next_absent(const SetView *set, uint32_t bound, uint32_t *absent)
{
	*absent = bound;
	if (!set_contains(set, bound))
		return true;

	uint64_t rank = set_rank(set, bound) - 1;
	uint64_t reach = 0;
	uint64_t step = 1;

	for (; runs_on(set, bound, rank, reach + step); step *= 2)
		reach += step;
	for (step /= 2; step > 0; step /= 2)
		if (runs_on(set, bound, rank, reach + step))
			reach += step;
	*absent = (uint32_t) (bound + reach + 1);
	return bound + reach < UINT32_MAX;
}

uint64_t
set_count_runs(const SetView *set)
{
	uint64_t count = 0;
	uint64_t end = UINT64_MAX; /* just past the last member so far */

	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		Chunk chunk;
		uint32_t key = set_chunk(set, i, &chunk);

		count += chunk_count_runs(&chunk) -
				 (member_of(key, chunk_min(&chunk)) == end);
		end = (uint64_t) member_of(key, chunk_max(&chunk)) + 1;
		check_interrupts_at(i);
	}
	return count;
}

void
set_visit_runs(const SetView *set, void (*visit)(SetRange run, void *context),
			   void *context)
{
	if (set->chunk_count == 0)
		return;

	size_t most_runs = set->cardinality < CHUNK_VALUES / 2
						   ? (size_t) set->cardinality
						   : CHUNK_VALUES / 2;
	uint8_t *room = host_alloc(RUN_BYTES * most_runs + CHUNK_BUFFER_BYTES);
	SetRange open = {0};

	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		Chunk chunk;
		uint32_t key = set_chunk(set, i, &chunk);
		Chunk runs = chunk_as(&chunk, CHUNK_RUNS, room);

		for (uint32_t run = 0; run < run_count(&runs); run++)
		{
			uint32_t first = member_of(key, run_first(runs.payload, run));

			if (i == 0 && run == 0)
				open.first = first;
			else if (first != open.last + 1)
			{
				visit(open, context);
				open.first = first;
			}
			open.last = member_of(key, run_last(runs.payload, run));
		}
		host_check_interrupts();
	}
	visit(open, context);
	host_free(room);
}
