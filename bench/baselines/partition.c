/*
 * The approximation of Ottaviano and Venturini, "Partitioned Elias-Fano
 * Indexes". A split is a path through the list's positions, with an edge for
 * each partition. From each position it keeps only the longest edge within
 * each of a geometric series of costs, so the shortest path takes linear time.
 */
#include "partition.h"

#include <stdlib.h>

/* Their parameters. A partition's entries in the first level cost 64 bits. */
#define FIXED_COST 64
#define EPSILON_1 0.03
#define EPSILON_2 0.3

#define MAX_WINDOWS 16

typedef struct Window
{
	uint64_t cost_limit;
	uint32_t end;
} Window;

typedef struct Path
{
	uint64_t cost;
	uint32_t previous;
} Path;

static inline uint64_t
edge_cost(List list, uint32_t start, uint32_t end)
{
	uint32_t base = start > 0 ? list.members[start - 1] + 1 : list.members[0];

	return FIXED_COST +
		   partition_bits(end - start,
						  (uint64_t) list.members[end - 1] - base + 1);
}

static size_t
open_windows(Window *windows)
{
	uint64_t limit = FIXED_COST;
	size_t count = 0;

	for (; (double) limit < FIXED_COST / EPSILON_1; count++)
	{
		windows[count] = (Window){.cost_limit = limit};
		limit = (uint64_t) ((double) limit * (1 + EPSILON_2));
	}
	return count;
}

static void
find_paths(List list, Path *paths)
{
	Window windows[MAX_WINDOWS];
	size_t window_count = open_windows(windows);

	for (uint32_t start = 0; start < list.count; start++)
	{
		uint64_t cost_so_far = paths[start].cost;
		uint32_t end = start + 1;

		/* No later edge of this position may be shorter than an earlier one. */
		for (size_t w = 0; w < window_count; w++)
		{
			end = end > windows[w].end ? end : windows[w].end;
			for (;; end++)
			{
				uint64_t cost = edge_cost(list, start, end);

				if (cost_so_far + cost < paths[end].cost)
					paths[end] = (Path){cost_so_far + cost, start};
				if (end == list.count || cost > windows[w].cost_limit)
					break;
			}
			windows[w].end = end;
		}
	}
}

uint32_t *
optimal_partition(List list, uint32_t *partition_count)
{
	Path *paths = allocate((size_t) list.count + 1, sizeof *paths);
	uint32_t count = 0;

	for (uint32_t end = 1; end < list.count; end++)
		paths[end].cost = UINT64_MAX / 2;
	paths[list.count].cost = edge_cost(list, 0, list.count);
	find_paths(list, paths);
	for (uint32_t end = list.count; end > 0; end = paths[end].previous)
		count++;

	uint32_t *ends = allocate(count, sizeof *ends);

	*partition_count = count;
	for (uint32_t end = list.count; end > 0; end = paths[end].previous)
		ends[--count] = end;
	free(paths);
	return ends;
}
