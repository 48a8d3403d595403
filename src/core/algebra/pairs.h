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
bool have_common_key(const SetView *a, const SetView *b);

enum
{
	PAIRS_PREFETCHED = 4,
	LARGE_TREE_BYTES = 1536,

	/* Smaller sets are read through before a prefetch could help. */
	MIN_PREFETCHED_BYTES = 8192,

	/* So few keys are merged one by one, where a batch would cost more. */
	MAX_MERGED_KEYS = 24,

	/* So few are each looked up in the other set. */
	MAX_KEYS_SEARCHED = 4
};

/* Lets the compiler drop all that place_at does for groups. */
ALWAYS_INLINE Chunk
chunk_in_only_group(const SetView *set, uint32_t index)
{
	if (set->recorded_groups != 0)
		__builtin_unreachable();
	return place_at(set, index).chunk;
}

/*
 * The first key from an index on that is at least this one. There must be one.
 */
ALWAYS_INLINE uint32_t
skip_to_key(const SetView *set, uint32_t index, uint32_t key)
{
	const uint32_t stride = 8;

	if (key_at(set, index) >= key || key_at(set, ++index) >= key)
		return index;
	while (index + stride < set->chunk_count &&
		   key_at(set, index + stride) < key)
		index += stride;
	while (key_at(set, index) < key)
		index++;
	return index;
}

/*
 * Whether two sets are in memory, and one has few keys and neither has groups.
 */
ALWAYS_INLINE bool
can_merge_keys(const SetView *a, const SetView *b)
{
	return min_u32(a->chunk_count, b->chunk_count) - 1 < MAX_MERGED_KEYS &&
		   a->loader == NULL && b->loader == NULL &&
		   (a->recorded_groups | b->recorded_groups) == 0;
}

/* A walk through the keys that two such sets share. */
typedef struct CommonKeys
{
	uint32_t a_index;
	uint32_t b_index;
	uint32_t next_key;
	uint32_t last_key;
} CommonKeys;

ALWAYS_INLINE CommonKeys
common_keys_of(const SetView *a, const SetView *b)
{
	return (CommonKeys){
		0, 0, max_u32(key_at(a, 0), key_at(b, 0)),
		min_u32(key_at(a, a->chunk_count - 1), key_at(b, b->chunk_count - 1))};
}

/*
 * Scattered keys seldom meet, and a walk through them would mispredict at every
 * other step. One comparison in the kernel usually shows that it can be spared.
 */
ALWAYS_INLINE CommonKeys
begin_common_keys(const SetView *a, const SetView *b)
{
	CommonKeys keys = common_keys_of(a, b);

	if (min_u32(a->chunk_count, b->chunk_count) > MAX_KEYS_SEARCHED &&
		max_u32(a->chunk_count, b->chunk_count) < MAX_MERGED_KEYS &&
		keys.next_key + a->chunk_count * b->chunk_count < keys.last_key &&
		!have_common_key(a, b))
		keys.next_key = keys.last_key + 1;
	return keys;
}

ALWAYS_INLINE bool
next_common_key(CommonKeys *keys, const SetView *a, const SetView *b)
{
	while (keys->next_key <= keys->last_key)
	{
		keys->a_index = skip_to_key(a, keys->a_index, keys->next_key);
		keys->b_index = skip_to_key(b, keys->b_index, keys->next_key);
		keys->next_key =
			max_u32(key_at(a, keys->a_index), key_at(b, keys->b_index));
		if (key_at(a, keys->a_index) == key_at(b, keys->b_index))
		{
			keys->next_key++;
			return true;
		}
	}
	return false;
}

ALWAYS_INLINE void
merge_keys(ChunkPairs *pairs, const SetView *a, const SetView *b)
{
	uint32_t count = 0;

	for (CommonKeys keys = begin_common_keys(a, b);
		 next_common_key(&keys, a, b); count++)
	{
		put_value(pairs->a.offsets, count, keys.a_index);
		put_value(pairs->b.offsets, count, keys.b_index);
		pairs->a.chunks[count] = chunk_in_only_group(a, keys.a_index);
		pairs->b.chunks[count] = chunk_in_only_group(b, keys.b_index);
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
	if (can_merge_keys(a, b))
		merge_keys(pairs, a, b);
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

/*
 * Unless the CPU will see a stream in it, or its partner will touch little of
 * it.
 */
static inline void
prefetch_middle(const Chunk *chunk, const Chunk *partner)
{
	if (chunk->kind == CHUNK_BITMAP || chunk->size > 16 * partner->size)
		return;
	for (uint32_t i = CACHE_LINE_BYTES; i + CACHE_LINE_BYTES < chunk->size;
		 i += CACHE_LINE_BYTES)
		__builtin_prefetch(chunk->payload + i);
}

/* While the kernel reads such a pair, it asks for the next one itself. */
static inline bool
are_large_trees(const Chunk *a, const Chunk *b)
{
	return min_u32(a->size, b->size) >= LARGE_TREE_BYTES &&
		   a->kind == CHUNK_TREE && b->kind == CHUNK_TREE;
}

/* Moves to the next pair, whose payloads are not yet loaded. */
static inline bool
pairs_next(ChunkPairs *pairs)
{
	if (++pairs->position >= pairs->count &&
		(pairs->keys_done == pairs->key_count || !pairs_next_batch(pairs)))
		return false;
	if (!pairs->prefetches || pairs->position + 1 >= pairs->count)
		return true;

	const Chunk *a = &pairs->a.chunks[pairs->position + 1];
	const Chunk *b = &pairs->b.chunks[pairs->position + 1];

	if (!are_large_trees(a - 1, b - 1) || !are_large_trees(a, b))
	{
		prefetch_middle(a, b);
		prefetch_middle(b, a);
	}
	if (pairs->position + PAIRS_PREFETCHED >= pairs->count)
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

#endif
