#include "kernels/tables.h"

#define ROWS_4(row, n) row(n), row((n) + 1), row((n) + 2), row((n) + 3)
#define ROWS_16(row, n)                                                        \
	ROWS_4(row, n), ROWS_4(row, (n) + 4), ROWS_4(row, (n) + 8),                \
		ROWS_4(row, (n) + 12)
#define ROWS_64(row, n)                                                        \
	ROWS_16(row, n), ROWS_16(row, (n) + 16), ROWS_16(row, (n) + 32),           \
		ROWS_16(row, (n) + 48)
#define ROWS_256(row)                                                          \
	ROWS_64(row, 0), ROWS_64(row, 64), ROWS_64(row, 128), ROWS_64(row, 192)

#define FOR_8_BITS(part, mask)                                                 \
	(part(mask, 0) | part(mask, 1) | part(mask, 2) | part(mask, 3) |           \
	 part(mask, 4) | part(mask, 5) | part(mask, 6) | part(mask, 7))

#define IS_SET(mask, bit) ((mask) >> (bit) &1)
#define RANK(mask, bit) __builtin_popcount((mask) & ((1 << (bit)) - 1))

#define POSITION_BYTE(mask, bit)                                               \
	((uint64_t) (IS_SET(mask, bit) * (bit)) << 8 * RANK(mask, bit))
#define RANK_BYTE(mask, bit)                                                   \
	((uint64_t) (IS_SET(mask, bit) ? RANK(mask, bit) : 0x80) << 8 * (bit))

#define POSITIONS_ROW(mask) FOR_8_BITS(POSITION_BYTE, mask)
#define RANKS_ROW(mask)                                                        \
	{                                                                          \
		0, FOR_8_BITS(RANK_BYTE, mask),                                        \
			RANK(mask, 8) * UINT64_C(0x0101010101010101)                       \
	}
#define FALLING_ROW(index) ((63 - (index)) << 8)
#define COUNTING_ROW(value) (value), 0

const uint64_t bit_positions[256] = {ROWS_256(POSITIONS_ROW)};
const RankRow bit_rank_rows[256] = {ROWS_256(RANKS_ROW)};
const int32_t falling_blocks[64] = {ROWS_64(FALLING_ROW, 0)};
const uint8_t counting_array[256] = {ROWS_64(COUNTING_ROW, 0),
									 ROWS_64(COUNTING_ROW, 64)};
