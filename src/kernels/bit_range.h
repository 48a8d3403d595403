/* Ranges in streams of bits, numbered from the lowest bit of the first byte. */
#ifndef SLICING_KERNELS_BIT_RANGE_H
#define SLICING_KERNELS_BIT_RANGE_H

#include "kernels/bytes.h"

/* 0 or 1, so that tests can be joined without a branch. */
static inline uint32_t
test_bit(const uint8_t *bits, uint32_t position)
{
	return bits[position / 8] >> position % 8 & 1U;
}

/* The 64-bit word of the stream that holds a position. */
static inline uint64_t
word_holding(const uint8_t *bits, uint32_t position)
{
	return load_le64(bits + (size_t) (position / 64) * 8);
}

/* The bits of that word that come before the position. */
static inline uint64_t
bits_before(uint32_t position)
{
	return ((uint64_t) 1 << position % 64) - 1;
}

/* Sets, or else flips, the bits from..to-1. Touches whole 64-bit words. */
static inline void
mark_bit_range(uint8_t *bits, uint32_t from, uint32_t to, bool flip)
{
	uint8_t *word = bits + (size_t) (from / 64) * 8;
	uint8_t *last = bits + (size_t) ((to - 1) / 64) * 8;
	uint64_t marks = ~bits_before(from);

	for (; word < last; word += 8, marks = UINT64_MAX)
		store_le64(word,
				   flip ? load_le64(word) ^ marks : load_le64(word) | marks);
	marks &= UINT64_MAX >> (0 - to) % 64;
	store_le64(word, flip ? load_le64(word) ^ marks : load_le64(word) | marks);
}

#endif
