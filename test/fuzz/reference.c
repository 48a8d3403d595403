#include "reference.h"

#include <stdlib.h>

#include "fuzz.h"

static void
push_edge(Reference *set, int64_t edge)
{
	if (set->count == set->capacity)
	{
		set->capacity = 2 * set->capacity + 16;
		set->edges = reallocate(set->edges, set->capacity, sizeof edge);
	}
	set->edges[set->count++] = edge;
}

void
reference_append(Reference *set, int64_t start, int64_t end)
{
	start = start > 0 ? start : 0;
	end = end < UNIVERSE ? end : UNIVERSE;
	if (start >= end)
		return;
	EXPECT(set->count == 0 || set->edges[set->count - 1] <= start);
	if (set->count > 0 && set->edges[set->count - 1] == start)
		set->count--;
	else
		push_edge(set, start);
	push_edge(set, end);
}

void
reference_free(Reference *set)
{
	free(set->edges);
	*set = (Reference){0};
}

static int64_t
edge_or_beyond(const Reference *set, size_t index)
{
	return index < set->count ? set->edges[index] : INT64_MAX;
}

Reference
reference_combine(CombineOp op, const Reference *a, const Reference *b)
{
	Reference result = {0};

	for (size_t i = 0, j = 0; i < a->count || j < b->count;)
	{
		int64_t x = edge_or_beyond(a, i);
		int64_t y = edge_or_beyond(b, j);

		i += x <= y;
		j += y <= x;

		bool in_a = i % 2;
		bool in_b = j % 2;
		bool in_result = op == COMBINE_AND	 ? in_a && in_b
						 : op == COMBINE_OR	 ? in_a || in_b
						 : op == COMBINE_XOR ? in_a != in_b
											 : in_a && !in_b;

		if (in_result != result.count % 2)
			push_edge(&result, x < y ? x : y);
	}
	return result;
}

void
reference_apply_range(Reference *set, CombineOp op, int64_t start, int64_t end)
{
	Reference range = {0};

	reference_append(&range, start, end);

	Reference result = reference_combine(op, set, &range);

	reference_free(&range);
	reference_free(set);
	*set = result;
}

Reference
reference_shift(const Reference *set, int64_t distance)
{
	Reference result = {0};

	if (distance > -UNIVERSE && distance < UNIVERSE)
		for (size_t i = 0; i < set->count; i += 2)
			reference_append(&result, set->edges[i] + distance,
							 set->edges[i + 1] + distance);
	return result;
}

uint64_t
reference_rank(const Reference *set, int64_t bound)
{
	uint64_t rank = 0;

	for (size_t i = 0; i < set->count && set->edges[i] <= bound; i += 2)
		rank += (set->edges[i + 1] <= bound ? set->edges[i + 1] : bound + 1) -
				set->edges[i];
	return rank;
}

uint64_t
reference_count(const Reference *set)
{
	return reference_rank(set, UNIVERSE);
}

/* Odd if and only if the bound is a member. */
static size_t
edges_up_to(const Reference *set, int64_t bound)
{
	size_t low = 0;

	for (size_t high = set->count; low < high;)
	{
		size_t middle = (low + high) / 2;

		if (set->edges[middle] <= bound)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

int64_t
reference_next_geq(const Reference *set, int64_t bound)
{
	size_t passed = edges_up_to(set, bound);

	if (passed % 2)
		return bound;
	return passed < set->count ? set->edges[passed] : -1;
}

int64_t
reference_prev_leq(const Reference *set, int64_t bound)
{
	size_t passed = edges_up_to(set, bound);

	if (passed % 2)
		return bound;
	return passed > 0 ? set->edges[passed - 1] - 1 : -1;
}

/* The lists first differ at the least member of one alone; -1 ends a list. */
int
reference_compare(const Reference *a, const Reference *b)
{
	Reference differences = reference_combine(COMBINE_XOR, a, b);
	int64_t first = reference_next_geq(&differences, 0);

	reference_free(&differences);
	if (first < 0)
		return 0;
	return reference_next_geq(a, first) < reference_next_geq(b, first) ? -1 : 1;
}

Reference
reference_of_set(const SetView *set)
{
	static uint32_t members[CHUNK_VALUES + SET_DECODE_SLACK];
	Reference result = {0};

	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		Chunk chunk;
		int64_t base = (int64_t) set_chunk(set, i, &chunk) * CHUNK_VALUES;

		/* Decoding billions of members would starve the fuzzer. */
		if (chunk.kind == CHUNK_FULL)
		{
			reference_append(&result, base, base + CHUNK_VALUES);
			continue;
		}

		uint32_t count = set_decode_chunk(set, i, members);

		EXPECT(count == chunk.cardinality);
		for (uint32_t start = 0, end = 1; start < count; start = end++)
		{
			while (end < count && members[end] - 1 == members[end - 1])
				end++;
			reference_append(&result, members[start],
							 (int64_t) members[start] + (end - start));
		}
	}
	return result;
}
