/* AVX2: turning masks into lists of positions. */

#define OWN_MEMBERS

typedef uint32_t Members __attribute__((vector_size(32)));

enum
{
	MEMBERS_PER_STORE = 8
};

KERNEL_INLINE void
store_positions(uint8_t *to, uint32_t mask, __m128i bases)
{
	_mm_storeu_si128(
		(void *) to,
		_mm_add_epi16(_mm_cvtepu8_epi16(load_low(&bit_positions[mask])),
					  bases));
}

KERNEL_INLINE void
spread_byte(uint8_t *to, uint32_t mask, uint32_t base)
{
	store_positions(to, mask, _mm_set1_epi16((int16_t) base));
}

#define OWN_SPREAD_WORD

KERNEL_INLINE void
spread_word(uint8_t *to, uint64_t bits, uint32_t base)
{
	__m128i bases = _mm_set1_epi16((int16_t) base);

#pragma GCC unroll 8
	for (uint32_t i = 0; i < 8; i++, bits >>= 8)
	{
		store_positions(to, bits & 0xff, bases);
		to += (size_t) VALUE_BYTES * popcount(bits & 0xff);
		bases = _mm_add_epi16(bases, _mm_set1_epi16(8));
	}
}

KERNEL_INLINE void
store_members(uint32_t *to, Members members)
{
	_mm256_storeu_si256((void *) to, (__m256i) members);
}

KERNEL_INLINE Members
member_numbers(void)
{
	return (Members){0, 1, 2, 3, 4, 5, 6, 7};
}

KERNEL_INLINE Members
repeat_first(const uint8_t *four_runs, uint32_t index)
{
	return (Members) _mm256_shuffle_epi8(
		_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *) four_runs)),
		(__m256i) ((Members){0} + (0x80800100 + 0x0404 * index)));
}

KERNEL_INLINE void
spread_byte_members(uint32_t *to, uint32_t mask, uint32_t base)
{
	store_members(
		to,
		(Members) _mm256_cvtepu8_epi32(load_low(&bit_positions[mask])) + base);
}

KERNEL_INLINE void
store_window_members(uint32_t *to, Values values, uint32_t base)
{
	store_members(to, (Members) _mm256_cvtepu16_epi32(low_half(values)) + base);
	store_members(to + 8,
				  (Members) _mm256_cvtepu16_epi32(high_half(values)) + base);
}

#define OWN_UNPACK

enum
{
	UNPACK_WINDOWS = 2
};

/* Works on bytes, which takes half the steps. See generic/blocks.h. */
KERNEL_INLINE void
unpack_windows(const uint8_t *lows, const uint8_t *ones, size_t index,
			   Values windows[UNPACK_WINDOWS])
{
	const Vec lanes = {0x0706050403020100, 0x0f0e0d0c0b0a0908,
					   0x1716151413121110, 0x1f1e1d1c1b1a1918};

	windows[0] = (Values) vec_load(lows + index);
	windows[1] = (Values) _mm256_sub_epi8(
		(__m256i) vec_load(ones + index),
		_mm256_add_epi8((__m256i) lanes, _mm256_set1_epi8((int8_t) index)));

	Values first = (Values) _mm256_unpacklo_epi8((__m256i) windows[0],
												 (__m256i) windows[1]);

	windows[1] = (Values) _mm256_unpackhi_epi8((__m256i) windows[0],
											   (__m256i) windows[1]);
	windows[0] = first;
	transpose_halves(&windows[0], &windows[1]);
}

#define OWN_DECODE_BLOCKS

/*
 * A byte of lengths at a time, straight to members: a second pass could not
 * load what the first had stored until the members before had been written.
 */
KERNEL_OUTLINE void
decode_blocks(const Chunk *blocks, uint32_t base, uint32_t *members)
{
	const __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
	const __m256i low_then_position =
		_mm256_add_epi32(_mm256_mullo_epi32(lanes, _mm256_set1_epi32(0x0101)),
						 _mm256_set1_epi32((int32_t) 0x80800800));
	const uint8_t *lows = blocks->payload;
	const uint8_t *end = lows + blocks->size;
	__m256i bases = _mm256_sub_epi32(_mm256_set1_epi32((int32_t) base),
									 _mm256_slli_epi32(lanes, 8));

	for (const uint8_t *lengths = lows + blocks->cardinality; lengths < end;
		 lengths += 8)
	{
		size_t count = 0;

		prefetch_members(members, 3);
#pragma GCC unroll 8
		for (size_t i = 0; i < 8; i++)
		{
			uint32_t ones = lengths[i];
			__m256i ended =
				_mm256_set1_epi32(falling_blocks[63 - 8 * i + count]);
			__m256i bytes = _mm256_blend_epi32(
				load_in_every_lane(lows + count),
				load_in_every_lane(&bit_positions[ones]), 0xcc);

			_mm256_storeu_si256(
				(void *) (members + count),
				_mm256_add_epi32(_mm256_shuffle_epi8(bytes, low_then_position),
								 _mm256_add_epi32(bases, ended)));
			count += popcount(ones);
		}
		bases = _mm256_add_epi32(
			bases, _mm256_set1_epi32((int32_t) (64 - count) << 8));
		members += count;
		lows += count;
	}
}
