/* Point queries within one chunk of any kind, inline for search/point.c. */
#ifndef SLICING_CORE_CHUNK_CHUNK_SEARCH_H
#define SLICING_CORE_CHUNK_CHUNK_SEARCH_H

#include "core/chunk/run_lists.h"
#include "kernels/bit_range.h"

/* Arrays and runs are both sorted lists of values. */
static inline bool
is_list(const Chunk *chunk)
{
	return chunk->kind == CHUNK_ARRAY || chunk->kind == CHUNK_RUNS;
}

static inline uint32_t
list_length(const Chunk *list)
{
	return list->size / VALUE_BYTES;
}

ALWAYS_INLINE uint32_t
list_count_below(const Chunk *list, uint32_t value)
{
	uint32_t count = list_length(list);

	/* The very shortest are not worth a call. */
	if (count <= 2)
		return (value_at(list->payload, 0) < value) +
			   ((value_at(list->payload, count - 1) < value) & (count - 1));
	return kernel->count_below(list->payload, count, value);
}

/* Given how many are below a value: it is listed, or it is inside a run. */
static inline bool
list_has(const Chunk *list, uint32_t below, uint32_t value)
{
	return (value_at(list->payload, min_u32(below, list_length(list) - 1)) ==
			value) |
		   (below & (list->kind == CHUNK_RUNS));
}

ALWAYS_INLINE bool
chunk_contains(const Chunk *chunk, uint32_t value)
{
	if (is_list(chunk))
		return list_has(chunk, list_count_below(chunk, value), value);
	if (chunk->kind == CHUNK_TREE)
		return kernel->tree_contains(FIELDS_OF(chunk), value);
	if (chunk->kind == CHUNK_BYTE_BLOCKS)
		return kernel->blocks_contains(FIELDS_OF(chunk), value);
	return chunk->kind == CHUNK_FULL || test_bit(chunk->payload, value);
}

/* How many values are <= this one. */
ALWAYS_INLINE uint32_t
chunk_rank(const Chunk *chunk, uint32_t value)
{
	if (chunk->kind == CHUNK_ARRAY)
	{
		uint32_t below = list_count_below(chunk, value);

		return below + list_has(chunk, below, value);
	}
	if (chunk->kind == CHUNK_TREE)
		return kernel->tree_rank(FIELDS_OF(chunk), value);
	if (chunk->kind == CHUNK_BYTE_BLOCKS)
	{
		ListPlace place = kernel->blocks_find(FIELDS_OF(chunk), value);

		return place.index + (place.value == value);
	}
	if (chunk->kind == CHUNK_RUNS)
		return kernel->runs_rank(FIELDS_OF(chunk), value);
	if (chunk->kind == CHUNK_BITMAP)
		return kernel->count_bits(chunk->payload, value + 1);
	return value + 1;
}

ALWAYS_INLINE uint32_t
chunk_select(const Chunk *chunk, uint32_t index)
{
	if (chunk->kind == CHUNK_TREE)
		return kernel->tree_select(FIELDS_OF(chunk), index);
	if (chunk->kind == CHUNK_ARRAY)
		return value_at(chunk->payload, index);
	if (chunk->kind == CHUNK_BYTE_BLOCKS)
		return kernel->blocks_select(FIELDS_OF(chunk), index);
	if (chunk->kind == CHUNK_RUNS)
		return kernel->runs_select(FIELDS_OF(chunk), index);
	if (chunk->kind == CHUNK_BITMAP)
		return kernel->select_bit(chunk->payload, BITMAP_BYTES, index);
	return index;
}

static inline uint32_t
bitmap_next(const uint8_t *bitmap, uint32_t value)
{
	uint32_t base = value / 64 * 64;
	uint64_t bits = word_holding(bitmap, value) & ~bits_before(value);

	while (bits == 0)
	{
		base += 64;
		if (base == CHUNK_VALUES)
			return NO_VALUE;
		bits = word_holding(bitmap, base);
	}
	return base + (uint32_t) __builtin_ctzll(bits);
}

static inline uint32_t
bitmap_prev(const uint8_t *bitmap, uint32_t value)
{
	uint32_t base = value / 64 * 64;
	uint64_t bits = word_holding(bitmap, value) & (bits_before(value) << 1 | 1);

	while (bits == 0)
	{
		if (base == 0)
			return NO_VALUE;
		base -= 64;
		bits = word_holding(bitmap, base);
	}
	return base + 63 - (uint32_t) __builtin_clzll(bits);
}

/* The smallest value >= this one, or NO_VALUE. */
ALWAYS_INLINE uint32_t
chunk_next(const Chunk *chunk, uint32_t value)
{
	if (is_list(chunk))
	{
		uint32_t below = list_count_below(chunk, value);

		if (below == list_length(chunk))
			return NO_VALUE;
		return (below & (chunk->kind == CHUNK_RUNS)) != 0
				   ? value
				   : value_at(chunk->payload, below);
	}
	if (chunk->kind == CHUNK_TREE)
		return kernel->tree_next(FIELDS_OF(chunk), value);
	if (chunk->kind == CHUNK_BYTE_BLOCKS)
		return kernel->blocks_find(FIELDS_OF(chunk), value).value;
	return chunk->kind == CHUNK_FULL ? value
									 : bitmap_next(chunk->payload, value);
}

/* The largest value <= this one, or NO_VALUE. */
ALWAYS_INLINE uint32_t
chunk_prev(const Chunk *chunk, uint32_t value)
{
	if (is_list(chunk))
	{
		uint32_t below = list_count_below(chunk, value);

		if (list_has(chunk, below, value))
			return value;
		return below == 0 ? NO_VALUE : value_at(chunk->payload, below - 1);
	}
	if (chunk->kind == CHUNK_TREE)
		return kernel->tree_prev(FIELDS_OF(chunk), value);
	if (chunk->kind == CHUNK_BYTE_BLOCKS)
		return kernel->blocks_prev(FIELDS_OF(chunk), value);
	return chunk->kind == CHUNK_FULL ? value
									 : bitmap_prev(chunk->payload, value);
}

ALWAYS_INLINE uint32_t
chunk_min(const Chunk *chunk)
{
	return is_list(chunk) ? value_at(chunk->payload, 0) : chunk_next(chunk, 0);
}

ALWAYS_INLINE uint32_t
chunk_max(const Chunk *chunk)
{
	return is_list(chunk) ? value_at(chunk->payload, list_length(chunk) - 1)
						  : chunk_prev(chunk, CHUNK_MAX_VALUE);
}

#endif
