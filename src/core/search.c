/* Point queries: find the chunk in the directory, then search within it. */
#include "core/chunk_search.h"
#include "core/directory.h"

bool
set_contains(const SetView *set, uint32_t member)
{
	if (set->chunk_count == 0)
		return false;

	uint32_t index = find_key(set, key_of(member));

	if (!has_key_at(set, index, key_of(member)))
		return false;

	Chunk chunk = load_chunk(set, index);

	return chunk_contains(&chunk, value_of(member));
}

uint64_t
set_rank(const SetView *set, uint32_t bound)
{
	if (set->chunk_count == 0)
		return 0;

	uint32_t index = find_key(set, key_of(bound));

	if (index == set->chunk_count)
		return set->cardinality;

	ChunkPlace place = load_place(set, index);

	if (key_at(set, index) != key_of(bound))
		return place.members_before;
	load_payload(set, &place.chunk);
	return (uint64_t) place.members_before +
		   chunk_rank(&place.chunk, value_of(bound));
}

/* The chunk that holds the member with this many smaller ones. */
static uint32_t
find_rank(const SetView *set, uint32_t rank)
{
	uint32_t group = 0;

	for (uint32_t left = recorded_groups(set->chunk_count) + 1; left > 1;
		 left -= left / 2)
		group +=
			members_before_group(set, group + left / 2) <= rank ? left / 2 : 0;

	ChunkSpan span = group_span(set, group);
	uint32_t index = span.from;

	load_entries(set, span);
	rank -= members_before_group(set, group);
	for (uint32_t left = span.to - span.from; left > 1; left -= left / 2)
		index +=
			entry_last_rank(set, entry_before(set, index + left / 2)) < rank
				? left / 2
				: 0;
	return index;
}

uint32_t
set_select(const SetView *set, uint32_t index)
{
	uint32_t chunk_index = find_rank(set, index);
	ChunkPlace place = place_at(set, chunk_index);

	load_payload(set, &place.chunk);
	return member_of(load_key(set, chunk_index),
					 chunk_select(&place.chunk, index - place.members_before));
}

bool
set_next_geq(const SetView *set, uint32_t bound, uint32_t *member)
{
	if (set->chunk_count == 0)
		return false;

	uint32_t index = find_key(set, key_of(bound));

	if (has_key_at(set, index, key_of(bound)))
	{
		Chunk chunk = load_chunk(set, index);
		uint32_t value = chunk_next(&chunk, value_of(bound));

		if (value != NO_VALUE)
		{
			*member = member_of(key_of(bound), value);
			return true;
		}
		index++;
	}
	if (index == set->chunk_count)
		return false;

	Chunk following = load_chunk(set, index);

	*member = member_of(load_key(set, index), chunk_min(&following));
	return true;
}

bool
set_prev_leq(const SetView *set, uint32_t bound, uint32_t *member)
{
	if (set->chunk_count == 0)
		return false;

	uint32_t index = find_key(set, key_of(bound));

	if (has_key_at(set, index, key_of(bound)))
	{
		Chunk chunk = load_chunk(set, index);
		uint32_t value = chunk_prev(&chunk, value_of(bound));

		if (value != NO_VALUE)
		{
			*member = member_of(key_of(bound), value);
			return true;
		}
	}
	if (index == 0)
		return false;

	Chunk preceding = load_chunk(set, index - 1);

	*member = member_of(load_key(set, index - 1), chunk_max(&preceding));
	return true;
}
