/* What a kernel's primitives need; KERNEL_TARGET must be defined. See all.h. */
#include "kernels/bit_range.h"
#include "kernels/kernel.h"
#include "kernels/tables.h"

#define KERNEL_FUNCTION static KERNEL_TARGET

/* For a case whose large frame would slow down the others of its caller. */
#define KERNEL_OUTLINE static __attribute__((noinline)) KERNEL_TARGET

/* For small steps, and for loops to be specialised by a constant argument. */
#define KERNEL_INLINE ALWAYS_INLINE KERNEL_TARGET

KERNEL_INLINE uint32_t
popcount(uint64_t word)
{
	return (uint32_t) __builtin_popcountll(word);
}

KERNEL_INLINE uint32_t
lowest_bit(uint64_t word)
{
	return (uint32_t) __builtin_ctzll(word);
}

KERNEL_INLINE uint32_t
highest_bit(uint64_t word)
{
	return 63 - (uint32_t) __builtin_clzll(word);
}

/*
 * Asks for the lines of an output some way ahead, since stores wait in order.
 */
KERNEL_INLINE void
prefetch_members(const uint32_t *members, size_t lines)
{
	const size_t distance = 2048;

#pragma GCC unroll 4
	for (size_t i = 0; i < lines; i++)
		__builtin_prefetch(
			address_beyond(members, distance + CACHE_LINE_BYTES * i));
}
