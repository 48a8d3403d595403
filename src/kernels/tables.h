/* Lookup tables that the kernels share. */
#ifndef SLICING_KERNELS_TABLES_H
#define SLICING_KERNELS_TABLES_H

#include <stdint.h>

#pragma GCC visibility push(hidden)

/*
 * Byte shuffles for each 8-bit mask, lowest byte first. bit_positions lists
 * the set bits, so it packs the marked bytes together. bit_ranks undoes that;
 * it has 0x80 at clear bits, which shuffle instructions turn into zero.
 */
extern const uint64_t bit_positions[256];
extern const uint64_t bit_ranks[256];

/* The values 0 to 127 as a chunk's array. */
extern const uint8_t counting_array[256];

#pragma GCC visibility pop

#endif
