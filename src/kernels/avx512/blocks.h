/*
 * AVX-512: looking up 64 values in byte blocks at once. Each lane finds its own
 * block, and searches it among 128 of the lower bytes. See
 * generic/match_blocks.h.
 */

#define HAS_BLOCK_SEARCH

typedef uint8_t Bytes __attribute__((vector_size(VECTOR_BYTES)));

enum
{
	SEARCHED_BYTES = 2 * VECTOR_BYTES
};

/* A byte for each block. */
typedef struct BlockTable
{
	__m512i parts[BYTE_BLOCKS / VECTOR_BYTES];
} BlockTable;

/* From the lower bytes of an array. */
KERNEL_INLINE BlockTable
narrow_to_table(const uint8_t *array)
{
	__m512i evens = _mm512_add_epi8(byte_numbers(), byte_numbers());
	BlockTable table;

#pragma GCC unroll 4
	for (size_t i = 0; i < BYTE_BLOCKS / VECTOR_BYTES; i++)
		table.parts[i] = _mm512_permutex2var_epi8(
			(__m512i) load_values(array, VECTOR_BYTES * i), evens,
			(__m512i) load_values(array, VECTOR_BYTES * i + WINDOW_VALUES));
	return table;
}

KERNEL_INLINE Bytes
look_up_blocks(const BlockTable *table, Bytes blocks)
{
	return (Bytes) _mm512_mask_blend_epi8(
		_mm512_movepi8_mask((__m512i) blocks),
		_mm512_permutex2var_epi8(table->parts[0], (__m512i) blocks,
								 table->parts[1]),
		_mm512_permutex2var_epi8(table->parts[2], (__m512i) blocks,
								 table->parts[3]));
}

/* Lower bytes, and for each lane a range of them: from..to-1. */
typedef struct BlockSearch
{
	__m512i lows[2];
	Bytes from;
	Bytes to;
} BlockSearch;

KERNEL_INLINE __m512i
lows_at(const BlockSearch *search, Bytes places)
{
	return _mm512_permutex2var_epi8(search->lows[0], (__m512i) places,
									search->lows[1]);
}

/* Moves each range's start on by a step, unless that would pass its value. */
KERNEL_INLINE void
narrow_ranges(BlockSearch *search, __m512i wanted, uint8_t step)
{
	Bytes places = search->from + step;

	search->from = (Bytes) _mm512_mask_mov_epi8(
		(__m512i) search->from,
		_mm512_mask_cmple_epu8_mask(
			_mm512_cmplt_epu8_mask((__m512i) places, (__m512i) search->to),
			lows_at(search, places), wanted),
		(__m512i) places);
}

/* Up to a vector's worth of values, as their upper and their lower bytes. */
typedef struct SplitValues
{
	Bytes blocks;
	Bytes lows;
} SplitValues;

KERNEL_INLINE SplitValues
split_array(const uint8_t *array, uint32_t count)
{
	uint32_t in_first = min_u32(count, WINDOW_VALUES);
	__m512i first = (__m512i) vec_load_partial(array, VALUE_BYTES * in_first);
	__m512i second =
		(__m512i) vec_load_partial(array + (size_t) VALUE_BYTES * in_first,
								   VALUE_BYTES * (count - in_first));
	Bytes evens = (Bytes) byte_numbers() + (Bytes) byte_numbers();

	return (SplitValues){
		(Bytes) _mm512_permutex2var_epi8(first, (__m512i) (evens + 1), second),
		(Bytes) _mm512_permutex2var_epi8(first, (__m512i) evens, second)};
}

/* From an index on, given where the ones of the lengths are. */
KERNEL_INLINE SplitValues
split_blocks(const uint8_t *lows, const uint8_t *ones, uint32_t index,
			 uint32_t count)
{
	return (SplitValues){(Bytes) vec_load(ones + index) -
							 (Bytes) byte_numbers() - (uint8_t) index,
						 (Bytes) vec_load_partial(lows + index, count)};
}

/* Blocks to be searched, with the bits of the lengths at which each starts and
 * ends. */
typedef struct SearchedBlocks
{
	BlockTable starts;
	BlockTable ends;
	const uint8_t *lows;
	bool are_long;
} SearchedBlocks;

KERNEL_INLINE void
open_for_search(SearchedBlocks *searched, const Chunk *blocks,
				const uint8_t *starts)
{
	searched->starts = narrow_to_table(starts);
	searched->ends = narrow_to_table(starts + VALUE_BYTES);
	searched->lows = blocks->payload;
	searched->are_long = blocks->cardinality > 3 * BYTE_BLOCKS;
}

KERNEL_INLINE bool
any_is_longer(const BlockSearch *search, uint64_t lanes, int8_t length)
{
	return _mm512_mask_cmpgt_epu8_mask(lanes,
									   (__m512i) (search->to - search->from),
									   _mm512_set1_epi8(length)) != 0;
}

/* A bit for each of count values that is among size lower bytes from first on.
 */
KERNEL_INLINE uint64_t
search_blocks(const SearchedBlocks *searched, uint32_t first, uint32_t size,
			  SplitValues values, uint32_t count)
{
	const uint8_t *lows = searched->lows + first;
	uint32_t in_first = min_u32(size, VECTOR_BYTES);
	__m512i wanted = (__m512i) values.lows;
	Bytes skipped = values.blocks + (uint8_t) first;
	BlockSearch search = {
		{(__m512i) vec_load_partial(lows, in_first),
		 (__m512i) vec_load_partial(lows + in_first, size - in_first)},
		look_up_blocks(&searched->starts, values.blocks) - skipped,
		look_up_blocks(&searched->ends, values.blocks) - skipped - 1};
	uint64_t lanes = _mm512_mask_cmplt_epu8_mask(
		first_lanes(count), (__m512i) search.from, (__m512i) search.to);

	/* The steps that short blocks need not take are seldom taken. */
	if (searched->are_long || any_is_longer(&search, lanes, 8))
	{
		if (any_is_longer(&search, lanes, 16))
		{
			narrow_ranges(&search, wanted, 64);
			narrow_ranges(&search, wanted, 32);
			narrow_ranges(&search, wanted, 16);
		}
		narrow_ranges(&search, wanted, 8);
	}
	narrow_ranges(&search, wanted, 4);
	narrow_ranges(&search, wanted, 2);
	narrow_ranges(&search, wanted, 1);
	return _mm512_mask_cmpeq_epi8_mask(lanes, lows_at(&search, search.from),
									   wanted);
}
