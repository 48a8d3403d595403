/* Lookup tables that the kernels share. */
#ifndef SLICING_KERNELS_TABLES_H
#define SLICING_KERNELS_TABLES_H

#include <stdint.h>

#pragma GCC visibility push(hidden)

/* For each 8-bit mask its set bits, lowest byte first: a shuffle that packs. */
extern const uint64_t bit_positions[256];

/*
 * ranks undoes that; it has 0x80 at clear bits, which shuffle instructions turn
 * into zero. One row's ranks and counts, added to another's zeros and ranks,
 * are the ranks of a 16-bit mask.
 */
typedef struct RankRow
{
	uint64_t zeros;
	uint64_t ranks;
	uint64_t counts; /* of the set bits, in every byte */
} RankRow;

extern const RankRow bit_rank_rows[256];

/* 256 times each number from 63 down to 0. */
extern const int32_t falling_blocks[64];

/* The values 0 to 127 as a chunk's array. */
extern const uint8_t counting_array[256];

#pragma GCC visibility pop

#endif
