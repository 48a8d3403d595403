/* Bit-sliced counters for the values of one key: a bitmap for each digit. */
#ifndef SLICING_CORE_COUNTING_COUNTERS_H
#define SLICING_CORE_COUNTING_COUNTERS_H

#include "kernels/kernel.h"

/* Starts as {0}. */
typedef struct Counters
{
	uint8_t **planes;
	uint32_t height;
	uint32_t capacity; /* planes past the height are kept for later */
} Counters;

/* How many binary digits it takes to count this far. */
static inline uint32_t
planes_for_count(uint64_t count)
{
	return count == 0 ? 0 : 64 - (uint32_t) __builtin_clzll(count);
}

/* Adds 2^level. No number of rows overflows, but a forged state could. */
static inline uint64_t
add_weight(uint64_t total, uint32_t level)
{
	uint64_t sum = total + ((uint64_t) 1 << level);

	return sum < total ? UINT64_MAX : sum;
}

/* Adds planes up to a height, filled with those digits of a number. */
void counters_raise(Counters *counters, uint32_t height, uint64_t digits);
void counters_free(Counters *counters);

/* Moves the counter of each of the chunk's values by 2^level. */
void counters_move(Counters *counters, CounterStep step, const Chunk *chunk,
				   uint32_t level);

#endif
