/* The choices that counting and combining both make for a pair of chunks. */
#ifndef SLICING_CORE_CHUNK_CHUNK_PAIR_H
#define SLICING_CORE_CHUNK_CHUNK_PAIR_H

#include "core/chunk/chunk_search.h"
#include "core/chunk/convert.h"
#include "core/chunk/list_count.h"

enum
{
	SHORT_LISTS_BYTES = 64,

	/* Of finding a run in a tree, in the unit of slicing_cost. */
	RUN_LOOKUP_COST = 12
};

static inline bool
lists_values(const Chunk *chunk)
{
	return chunk->kind == CHUNK_ARRAY || chunk->kind == CHUNK_BYTE_BLOCKS;
}

/* Arrays and blocks come first, the shorter before the longer; then by kind. */
static inline uint32_t
place_in_order(const Chunk *chunk)
{
	return lists_values(chunk) ? chunk->cardinality
							   : (uint32_t) chunk->kind << 16;
}

static inline void
put_in_order(const Chunk **a, const Chunk **b)
{
	const Chunk *pair[2] = {*a, *b};
	bool swaps = place_in_order(*a) > place_in_order(*b);

	*a = pair[swaps];
	*b = pair[!swaps];
}

/* Short lists of clustered data mostly lie apart. Others are not looked at. */
static inline bool
are_apart(const Chunk *a, const Chunk *b)
{
	return is_list(a) && is_list(b) && a->size + b->size <= SHORT_LISTS_BYTES &&
		   spans_are_apart(spans_of(a), spans_of(b));
}

/* Whether finding the ends of the runs in the blocks beats unpacking those. */
static inline bool
are_few_runs_in_blocks(const Chunk *blocks, const Chunk *runs)
{
	return blocks->kind == CHUNK_BYTE_BLOCKS && runs->kind == CHUNK_RUNS &&
		   32 * runs->size < blocks->size;
}

/* Many runs are cheaper to draw in a bitmap than to find in a tree. */
static inline const Chunk *
partner_for_tree(const Chunk *chunk, Chunk *bitmap, uint8_t *room)
{
	if (chunk->kind != CHUNK_RUNS ||
		RUN_LOOKUP_COST * run_count(chunk) < kernel->slicing_cost)
		return chunk;
	*bitmap = chunk_as(chunk, CHUNK_BITMAP, room);
	return bitmap;
}

#endif
