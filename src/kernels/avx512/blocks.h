/* AVX-512: unpacking byte blocks, up to 64 values at once. */

#define OWN_UNPACK

enum
{
	UNPACK_BYTES = 8
};

typedef struct SplitValues
{
	__m512i lows;
	__m512i highs;
} SplitValues;

/* The number of a one, less the ones before it, is the zeros before it. */
KERNEL_INLINE SplitValues
load_split_values(uint64_t lengths, const uint8_t *lows, uint32_t ended)
{
	return (SplitValues){
		(__m512i) vec_load_partial(lows, popcount(lengths)),
		_mm512_add_epi8(_mm512_sub_epi8(list_bits(lengths), byte_numbers()),
						_mm512_set1_epi8((int8_t) ended))};
}

KERNEL_INLINE uint32_t
unpack_values(const uint8_t *lengths, const uint8_t *lows, uint32_t ended,
			  uint8_t *out)
{
	SplitValues split = load_split_values(load_le64(lengths), lows, ended);

#pragma GCC unroll 2
	for (uint32_t first = 0; first < VECTOR_BYTES; first += WINDOW_VALUES)
	{
		Values lanes = lane_numbers() + (uint16_t) first;

		vec_store(out + (size_t) VALUE_BYTES * first,
				  (Vec) _mm512_permutex2var_epi8(
					  split.lows,
					  (__m512i) (lanes | (lanes + VECTOR_BYTES) << 8),
					  split.highs));
	}
	return popcount(load_le64(lengths));
}

KERNEL_INLINE void
store_split_members(uint32_t *to, SplitValues split, uint32_t first,
					uint32_t base)
{
	const uint64_t value_bytes = 0x3333333333333333;
	Members lanes = member_numbers() + first;

	store_members(to + first,
				  (Members) _mm512_maskz_permutex2var_epi8(
					  value_bytes, split.lows,
					  (__m512i) (lanes | (lanes + VECTOR_BYTES) << 8),
					  split.highs) |
					  base);
}

/* Straight to members, since a pass over an array takes as long again. */
KERNEL_INLINE void
decode_blocks(const Chunk *blocks, uint32_t base, uint32_t *members)
{
	const uint8_t *lows = blocks->payload;
	const uint8_t *end = lows + blocks->size;
	uint32_t ended = 0;

	for (const uint8_t *lengths = lows + blocks->cardinality; lengths < end;
		 lengths += UNPACK_BYTES)
	{
		uint32_t count = popcount(load_le64(lengths));
		SplitValues split = load_split_values(load_le64(lengths), lows, ended);

#pragma GCC unroll 4
		for (uint32_t first = 0; first < VECTOR_BYTES;
			 first += MEMBERS_PER_STORE)
			store_split_members(members, split, first, base);
		members += count;
		lows += count;
		ended += 64 - count;
	}
}
