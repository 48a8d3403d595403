#include "core/algebra/small_intersection.h"

#include "core/format/directory.h"
#include "core/host.h"

enum
{
	MAX_SETS = 16,
	SMALL_SET_MEMBERS = 1 << 16,
	SMALL_SET_BYTES = 1 << 16
};

bool
is_small_intersection(const SetView *sets, uint32_t count)
{
	bool has_small_set = false;
	uint32_t largest = 0;

	if (count < 2 || count > MAX_SETS)
		return false;
	for (uint32_t i = 0; i < count; i++)
	{
		if (sets[i].loader != NULL)
			return false;
		has_small_set |= sets[i].cardinality <= SMALL_SET_MEMBERS;
		largest = max_u32(largest, sets[i].size);
	}
	return has_small_set || largest <= SMALL_SET_BYTES;
}

/* Whether some key lies between the first and the last of every set. */
static inline bool
keys_overlap(const SetView *sets, uint32_t count)
{
	uint32_t first = 0;
	uint32_t last = CHUNK_MAX_VALUE;

	for (const SetView *set = sets; set < sets + count; set++)
	{
		if (set->chunk_count == 0)
			return false;
		first = max_u32(first, key_at(set, 0));
		last = min_u32(last, key_at(set, set->chunk_count - 1));
	}
	return first <= last;
}

/* The set with the fewest members among those whose bit is set in left. */
static inline const SetView *
take_smallest(const SetView *sets, uint64_t *left)
{
	uint64_t smallest = UINT64_MAX;

	for (uint64_t rest = *left; rest != 0; rest &= rest - 1)
	{
		uint64_t index = (uint64_t) __builtin_ctzll(rest);
		uint64_t ranked = sets[index].cardinality * MAX_SETS + index;

		smallest = ranked < smallest ? ranked : smallest;
	}
	*left ^= (uint64_t) 1 << smallest % MAX_SETS;
	return &sets[smallest % MAX_SETS];
}

SetBuffer
intersect_in_pairs(const SetView *sets, uint32_t count)
{
	if (!keys_overlap(sets, count))
		return set_empty();

	uint64_t left = ((uint64_t) 1 << count) - 1;
	const SetView *smallest = take_smallest(sets, &left);
	SetBuffer result =
		set_combine(COMBINE_AND, smallest, take_smallest(sets, &left));

	while (left != 0 && result.size > EMPTY_SET_BYTES)
	{
		SetBuffer previous = result;
		SetView so_far = set_view_of(previous);

		result = set_combine(COMBINE_AND, &so_far, take_smallest(sets, &left));
		host_free(previous.memory);
	}
	return result;
}
