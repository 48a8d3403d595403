/* What the representations that partition by cardinality have in common. */
#ifndef SLICING_BENCH_BASELINE_H
#define SLICING_BENCH_BASELINE_H

#include "system.h"

enum
{
	BLOCK_LENGTH = 128
};

/* The first field of each one's set. */
typedef struct ListSummary
{
	uint32_t count;
	uint32_t first;
	uint32_t last;
} ListSummary;

static inline ListSummary
summarize(List list)
{
	return (ListSummary){list.count, list.members[0],
						 list.members[list.count - 1]};
}

/* Moves a cursor forward, to a bound that is at most the list's last member. */
typedef uint32_t NextGeq(void *cursor, uint32_t bound);

/* The paper's intersection: each list in turn skips to the other's member. */
static inline __attribute__((always_inline)) uint32_t
intersect_by_skipping(NextGeq *next_geq, void *a, void *b, uint32_t last,
					  uint32_t *out)
{
	uint32_t count = 0;

	for (uint64_t candidate = 0; candidate <= last;)
	{
		uint32_t member = next_geq(a, (uint32_t) candidate);

		if (member > last)
			break;
		candidate = next_geq(b, member);
		if (candidate == member)
		{
			out[count++] = member;
			candidate++;
		}
	}
	return count;
}

/* Decodes both lists in bulk, which beats stepping two cursors, and merges. */
uint32_t unite_by_decoding(void (*decode)(const void *set, uint32_t *out),
						   const void *a, const void *b, uint32_t *out);

/* For a file whose functions have these names. */
#define BASELINE_SYSTEM(system_name, open_set)                                 \
	{                                                                          \
		.name = (system_name), .is_baseline = true, .open = (open_set),        \
		.close = close_set, .size_in_bytes = size_in_bytes, .decode = decode,  \
		.combine = combine, .point = {nth_batch, next_geq_batch},              \
	}

#endif
