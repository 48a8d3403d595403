/*
 * One partition of an Elias-Fano list: count values that end at universe - 1.
 * Those two numbers decide its form, the smallest of three: nothing if every
 * value is there, a bitmap after samples of its ones, or Elias-Fano.
 */
#ifndef SLICING_BENCH_PARTITION_H
#define SLICING_BENCH_PARTITION_H

#include "collection.h"
#include "elias_fano.h"

static inline uint64_t
bitmap_sample_bits(uint32_t count, uint64_t universe)
{
	return (uint64_t) (count - 1) / ONES_PER_SAMPLE * bit_width(universe);
}

static inline uint64_t
bitmap_bits(uint32_t count, uint64_t universe)
{
	return bitmap_sample_bits(count, universe) + universe;
}

static inline uint64_t
partition_bits(uint32_t count, uint64_t universe)
{
	uint64_t as_bitmap = bitmap_bits(count, universe);
	uint64_t as_ef = ef_layout(0, count, universe).end;

	return count == universe ? 0 : as_bitmap < as_ef ? as_bitmap : as_ef;
}

/*
 * Splits a list into partitions of nearly the least total size. Returns the
 * index at which each ends, for the caller to free.
 */
uint32_t *optimal_partition(List list, uint32_t *partition_count);

#endif
