/* Sorted arrays and textbook algorithms: the reference for every answer. */
#include "system.h"

#include <stdlib.h>

static void *
open_set(List list)
{
	List *set = allocate(1, sizeof *set);

	*set = list;
	return set;
}

static uint64_t
size_in_bytes(const void *set)
{
	return sizeof(uint32_t) * ((const List *) set)->count;
}

static uint32_t
copy_members(List list, uint32_t *out)
{
	if (out != NULL)
		memcpy(out, list.members, sizeof *out * list.count);
	return list.count;
}

static void
decode(const void *set, uint32_t *out)
{
	copy_members(*(const List *) set, out);
}

static uint32_t
merge(CombineOp op, List a, List b, uint32_t *out)
{
	bool keeps_only_a = op != COMBINE_AND;
	bool keeps_only_b = op == COMBINE_OR || op == COMBINE_XOR;
	bool keeps_both = op == COMBINE_AND || op == COMBINE_OR;
	uint32_t count = 0;

	for (uint32_t i = 0, j = 0; i < a.count || j < b.count;)
	{
		uint64_t x = i < a.count ? a.members[i] : UINT64_MAX;
		uint64_t y = j < b.count ? b.members[j] : UINT64_MAX;

		if (out != NULL)
			out[count] = (uint32_t) (x < y ? x : y);
		count += x < y ? keeps_only_a : y < x ? keeps_only_b : keeps_both;
		i += x <= y;
		j += y <= x;
	}
	return count;
}

static uint32_t
combine(const Combination *what, uint32_t *out)
{
	List result = *(const List *) what->sets[0];
	uint32_t *owned = NULL;

	for (uint32_t i = 1; i < what->set_count; i++)
	{
		const List *next = what->sets[i];
		uint32_t *merged = reallocate(NULL, (size_t) result.count + next->count,
									  sizeof *merged);

		result = (List){merged, merge(what->op, result, *next, merged)};
		free(owned);
		owned = merged;
	}
	copy_members(result, out);
	free(owned);
	return result.count;
}

static uint32_t
count(const Combination *what)
{
	return merge(what->op, *(const List *) what->sets[0],
				 *(const List *) what->sets[1], NULL);
}

static uint32_t
count_below(const List *list, uint64_t bound)
{
	uint32_t low = 0;

	for (uint32_t high = list->count; low < high;)
	{
		uint32_t middle = low + (high - low) / 2;

		if (list->members[middle] < bound)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static uint32_t
nth(const List *list, uint32_t index)
{
	return list->members[index];
}

static uint32_t
next_geq(const List *list, uint32_t bound)
{
	return list->members[count_below(list, bound)];
}

static bool
contains(const List *list, uint32_t member)
{
	return next_geq(list, member) == member;
}

static uint32_t
rank(const List *list, uint32_t bound)
{
	return count_below(list, (uint64_t) bound + 1);
}

static uint32_t
prev_leq(const List *list, uint32_t bound)
{
	uint32_t at_most = rank(list, bound);

	return at_most > 0 ? list->members[at_most - 1] : NO_MEMBER;
}

DEFINE_POINT_BATCH(nth_batch, nth)
DEFINE_POINT_BATCH(next_geq_batch, next_geq)
DEFINE_POINT_BATCH(contains_batch, contains)
DEFINE_POINT_BATCH(rank_batch, rank)
DEFINE_POINT_BATCH(prev_leq_batch, prev_leq)

const System plain_system = {
	.name = "plain",
	.open = open_set,
	.close = free,
	.size_in_bytes = size_in_bytes,
	.decode = decode,
	.build = copy_members,
	.combine = combine,
	.count = count,
	.point = {nth_batch, next_geq_batch, contains_batch, rank_batch,
			  prev_leq_batch},
};
