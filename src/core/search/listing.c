/* Listing a set's members. */
#include "core/format/directory.h"
#include "core/interrupts.h"

enum
{
	/* The CPU does not see a stream in trees, which are read from the end. */
	PREFETCHED_BYTES = 2048,
	SMALL_CHUNK_BYTES = 256
};

/* Goes on from an offset, and returns how far it came. */
static inline uint32_t
prefetch_after(const SetView *set, const Chunk *chunk, uint32_t from)
{
	uint32_t start = payload_offset(set, chunk);
	uint32_t ahead = min_u32(start + chunk->size + PREFETCHED_BYTES, set->size);

	for (from = max_u32(from, start); from < ahead; from += CACHE_LINE_BYTES)
		__builtin_prefetch(set->bytes + from);
	return from;
}

uint32_t
set_decode_chunk(const SetView *set, uint32_t chunk_index, uint32_t *members)
{
	Chunk chunk = load_chunk(set, chunk_index);

	kernel->decode(&chunk, member_of(load_key(set, chunk_index), 0), members);
	return chunk.cardinality;
}

static void
decode_group(const SetView *set, uint32_t group, uint32_t *members)
{
	/* A copy, which the kernel is known not to change. */
	const SetView view = *set;
	ChunkSpan span = group_span(&view, group);
	GroupReader reader = group_reader(&view, group);
	uint32_t prefetched = 0;

	for (uint32_t i = span.from; i < span.to; i++)
	{
		Chunk chunk = read_next_chunk(&reader, &view, i);
		uint32_t base = member_of(key_at(&view, i), 0);

		if (chunk.cardinality <= 2)
		{
			members[0] = base + value_at(chunk.payload, 0);
			members[1] = base + value_at(chunk.payload, chunk.cardinality - 1);
		}
		else
		{
			if (chunk.size > SMALL_CHUNK_BYTES)
				prefetched = prefetch_after(&view, &chunk, prefetched);
			kernel->decode(&chunk, base, members);
		}
		members += chunk.cardinality;
		check_interrupts_at(i);
	}
}

void
set_decode(const SetView *set, uint32_t *members)
{
	if (set->loader != NULL)
	{
		for (uint32_t i = 0; i < set->chunk_count; i++)
		{
			members += set_decode_chunk(set, i, members);
			check_interrupts_at(i);
		}
		return;
	}

	for (uint32_t group = 0; group * GROUP_CHUNKS < set->chunk_count; group++)
		decode_group(set, group, members + members_before_group(set, group));
}
