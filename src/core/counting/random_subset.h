/*
 * A uniform sample without replacement. docs/counting.md specifies it, and no
 * release may change its answers.
 *
 * It is defined on ranks, with 64-bit integers alone: the sample is the first
 * so many distinct ranks that a seed draws. To take more than half of the
 * members, it draws those to leave out, so that repeats stay rare.
 */
#ifndef SLICING_CORE_COUNTING_RANDOM_SUBSET_H
#define SLICING_CORE_COUNTING_RANDOM_SUBSET_H

#include "core/set.h"

/* Steele, Lea and Flood's SplitMix64. The state starts as the seed. */
static inline uint64_t
sample_next_random(uint64_t *state)
{
	uint64_t bits = *state += 0x9e3779b97f4a7c15;

	bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
	bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
	return bits ^ bits >> 31;
}

/* A rank from 0 to last_rank, which is at least 1. */
static inline uint64_t
sample_draw_rank(uint64_t *state, uint64_t last_rank)
{
	uint64_t rank;

	do
		rank = sample_next_random(state) >> __builtin_clzll(last_rank);
	while (rank > last_rank);
	return rank;
}

/* Loads only the chunks that it draws from, unless it keeps more than half. */
SetBuffer set_sample(const SetView *set, uint64_t size, uint64_t seed);

#endif
