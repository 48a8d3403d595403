/* Point queries: find the chunk in the directory, then search within it. */
#include "core/chunk/chunk_search.h"
#include "core/format/directory.h"

ALWAYS_INLINE bool
query_contains(const SetView *set, uint32_t member)
{
	if (set->chunk_count == 0)
		return false;

	uint32_t index = find_key(set, key_of(member));

	if (!has_key_at(set, index, key_of(member)))
		return false;

	Chunk chunk = load_chunk(set, index);

	return chunk_contains(&chunk, value_of(member));
}

ALWAYS_INLINE uint64_t
query_rank(const SetView *set, uint32_t bound)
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

/* Loads from behind, as the last entry may end the set. */
ALWAYS_INLINE uint32_t
ends_before(const SetView *set, const uint8_t *entry, uint32_t rank)
{
	return load_le32(entry + set->rank_bits / 8 - 4) <
		   rank << (32 - set->rank_bits);
}

/* The chunk that holds the member with this many smaller ones. */
ALWAYS_INLINE uint32_t
find_rank(const SetView *set, uint32_t rank)
{
	uint32_t group = 0;

	for (uint32_t left = set->recorded_groups + 1U; left > 1; left -= left / 2)
		group +=
			members_before_group(set, group + left / 2) <= rank ? left / 2 : 0;

	ChunkSpan span = group_span(set, group);
	const uint8_t *entries = set->bytes + set->entries_offset;
	size_t stride = set->entry_bytes;
	uint32_t index = span.from;

	load_entries(set, span);
	rank -= members_before_group(set, group);

	/* Each step waits for the one before, so it looks at three entries. */
	uint32_t left = span.to - span.from;
	const uint8_t *before = entries + stride * index - stride;

	for (; left > 8; left -= left / 4 * 3)
	{
		size_t quarter = stride * (left / 4);
		uint32_t passed = ends_before(set, before + quarter, rank) +
						  ends_before(set, before + 2 * quarter, rank) +
						  ends_before(set, before + 3 * quarter, rank);

		before += passed * quarter;
		index += passed * (left / 4);
	}
	for (; left > 1; left--)
	{
		before += stride;
		index += ends_before(set, before, rank);
	}
	return index;
}

ALWAYS_INLINE uint32_t
query_select(const SetView *set, uint32_t index)
{
	uint32_t chunk_index = find_rank(set, index);
	uint32_t base = member_of(load_key(set, chunk_index), 0);
	ChunkPlace place = place_at(set, chunk_index);

	load_payload(set, &place.chunk);
	return base | chunk_select(&place.chunk, index - place.members_before);
}

ALWAYS_INLINE bool
query_next_geq(const SetView *set, uint32_t bound, uint32_t *member)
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

ALWAYS_INLINE bool
query_prev_leq(const SetView *set, uint32_t bound, uint32_t *member)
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

/*
 * A query is a few dozen instructions, and those that load a partial set or
 * read the groups would crowd them out of registers. So each is compiled
 * thrice.
 */
#define DEFINE_QUERY(type, name, parameters, ...)                              \
	static __attribute__((noinline)) type name##_in_partial_set parameters     \
	{                                                                          \
		return query_##name(set, __VA_ARGS__);                                 \
	}                                                                          \
	static __attribute__((noinline)) type name##_in_groups parameters          \
	{                                                                          \
		if (set->loader != NULL)                                               \
			return name##_in_partial_set(set, __VA_ARGS__);                    \
		return query_##name(set, __VA_ARGS__);                                 \
	}                                                                          \
	type set_##name parameters                                                 \
	{                                                                          \
		if (set->recorded_groups != 0 || set->loader != NULL)                  \
			return name##_in_groups(set, __VA_ARGS__);                         \
		return query_##name(set, __VA_ARGS__);                                 \
	}

/* clang-format off */
DEFINE_QUERY(bool, contains, (const SetView *set, uint32_t member), member)
DEFINE_QUERY(uint64_t, rank, (const SetView *set, uint32_t bound), bound)
DEFINE_QUERY(uint32_t, select, (const SetView *set, uint32_t index), index)
DEFINE_QUERY(bool, next_geq, (const SetView *set, uint32_t bound, uint32_t *member), bound, member)
DEFINE_QUERY(bool, prev_leq, (const SetView *set, uint32_t bound, uint32_t *member), bound, member)
/* clang-format on */
