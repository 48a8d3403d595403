/*
 * Walks the chunks that two sets both have, in order of key. The directories
 * are matched a batch at a time, with the kernel that intersects arrays, so
 * that entries can be loaded together and payloads prefetched.
 */
#ifndef SLICING_CORE_ALGEBRA_PAIRS_H
#define SLICING_CORE_ALGEBRA_PAIRS_H

#include "core/format/directory.h"

/* One set's half of the current batch. */
typedef struct PairSide
{
	const SetView *set;
	uint32_t first_index;
	uint8_t offsets[VALUE_BYTES * GROUP_CHUNKS + OUTPUT_SLACK];
	Chunk chunks[GROUP_CHUNKS];
} PairSide;

typedef struct ChunkPairs
{
	PairSide a;
	PairSide b;
	uint32_t keys_done; /* of the set with fewer chunks */
	uint32_t key_count;
	bool has_loader;
	bool prefetches;
	uint32_t count;
	uint32_t position;
} ChunkPairs;

bool pairs_next_batch(ChunkPairs *pairs);

enum
{
	PAIRS_PREFETCHED = 4,

	/* Smaller sets are read through before a prefetch could help. */
	MIN_PREFETCHED_BYTES = 8192,

	/* So few keys are merged one by one, where a batch would cost more. */
	MAX_MERGED_KEYS = 48
};

ALWAYS_INLINE void
merge_keys(ChunkPairs *pairs, const SetView *a, const SetView *b)
{
	uint32_t count = 0;

	for (uint32_t i = 0, j = 0; i < a->chunk_count && j < b->chunk_count;)
	{
		if (key_at(a, i) < key_at(b, j))
			i++;
		else if (key_at(b, j) < key_at(a, i))
			j++;
		else
		{
			put_value(pairs->a.offsets, count, i);
			put_value(pairs->b.offsets, count, j);
			pairs->a.chunks[count] = place_at(a, i++).chunk;
			pairs->b.chunks[count++] = place_at(b, j++).chunk;
		}
	}
	pairs->a.first_index = 0;
	pairs->b.first_index = 0;
	pairs->keys_done = pairs->key_count;
	pairs->count = count;
}

ALWAYS_INLINE void
pairs_init(ChunkPairs *pairs, const SetView *a, const SetView *b)
{
	pairs->a.set = a;
	pairs->b.set = b;
	pairs->keys_done = 0;
	pairs->key_count = min_u32(a->chunk_count, b->chunk_count);
	pairs->has_loader = a->loader != NULL || b->loader != NULL;
	pairs->prefetches =
		(a->size | b->size) >= MIN_PREFETCHED_BYTES && !pairs->has_loader;
	pairs->count = 0;
	pairs->position = UINT32_MAX;
	if (a->chunk_count + b->chunk_count <= MAX_MERGED_KEYS &&
		!pairs->has_loader)
	{
		/* Copies, which the stores to the batch are known not to change. */
		const SetView sets[2] = {*a, *b};

		merge_keys(pairs, &sets[0], &sets[1]);
	}
}

static inline void
prefetch_chunk(const Chunk *chunk)
{
	/* A tree is read from its end. */
	__builtin_prefetch(chunk->payload + chunk->size - 1);
	__builtin_prefetch(chunk->payload + chunk->size -
					   min_u32(chunk->size, CACHE_LINE_BYTES));
	__builtin_prefetch(chunk->payload);
}

/* Moves to the next pair, whose payloads are not yet loaded. */
static inline bool
pairs_next(ChunkPairs *pairs)
{
	if (++pairs->position >= pairs->count &&
		(pairs->keys_done == pairs->key_count || !pairs_next_batch(pairs)))
		return false;
	if (!pairs->prefetches ||
		pairs->position + PAIRS_PREFETCHED >= pairs->count)
		return true;

	uint32_t ahead = pairs->position + PAIRS_PREFETCHED;

	prefetch_chunk(&pairs->a.chunks[ahead]);
	prefetch_chunk(&pairs->b.chunks[ahead]);
	return true;
}

/* At most once for each pair. */
ALWAYS_INLINE void
pairs_load(ChunkPairs *pairs)
{
	if (__builtin_expect(!pairs->has_loader, 1))
		return;
	load_payload(pairs->a.set, &pairs->a.chunks[pairs->position]);
	load_payload(pairs->b.set, &pairs->b.chunks[pairs->position]);
}

static inline const Chunk *
pair_a(const ChunkPairs *pairs)
{
	return &pairs->a.chunks[pairs->position];
}

static inline const Chunk *
pair_b(const ChunkPairs *pairs)
{
	return &pairs->b.chunks[pairs->position];
}

static inline uint32_t
side_index(const PairSide *side, uint32_t position)
{
	return side->first_index + value_at(side->offsets, position);
}

static inline uint32_t
pair_key(const ChunkPairs *pairs)
{
	return key_at(pairs->a.set, side_index(&pairs->a, pairs->position));
}

#endif
