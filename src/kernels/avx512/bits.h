/* AVX-512: vectors of bytes, and counting and selecting their bits. */

typedef uint64_t Vec __attribute__((vector_size(64)));

enum
{
	VECTOR_BYTES = 64,
	WORDS_PER_LOOKUP = 32
};

/* The lowest count bits; count may be up to 255. */
KERNEL_INLINE uint64_t
first_lanes(uint32_t count)
{
	return _bzhi_u64(UINT64_MAX, count);
}

KERNEL_INLINE Vec
vec_load(const uint8_t *from)
{
	return (Vec) _mm512_loadu_si512(from);
}

KERNEL_INLINE void
vec_store(uint8_t *to, Vec bytes)
{
	_mm512_storeu_si512(to, (__m512i) bytes);
}

KERNEL_INLINE uint64_t
vec_nonzero(Vec bytes)
{
	return _mm512_test_epi8_mask((__m512i) bytes, (__m512i) bytes);
}

KERNEL_INLINE Vec
vec_expand(uint64_t mask, const uint8_t *from)
{
	return (Vec) _mm512_maskz_expandloadu_epi8(mask, from);
}

/* Compressing straight to memory is very slow on Zen 4. */
KERNEL_INLINE void
vec_compress(uint8_t *to, uint64_t mask, Vec bytes)
{
	_mm512_storeu_si512(
		to, _mm512_mask_compress_epi8((__m512i) bytes, mask, (__m512i) bytes));
}

KERNEL_INLINE uint64_t
expand_word(uint64_t mask, const uint8_t *from)
{
	return _pdep_u64(load_le64(from),
					 _pdep_u64(mask, 0x0101010101010101) * 0xff);
}

KERNEL_INLINE Vec
vec_popcount(Vec bits)
{
	return (Vec) _mm512_popcnt_epi64((__m512i) bits);
}

KERNEL_INLINE uint32_t
vec_sum(Vec lanes)
{
	return (uint32_t) _mm512_reduce_add_epi64((__m512i) lanes);
}

#define OWN_BIT_SEARCH

KERNEL_INLINE Vec
vec_load_partial(const uint8_t *bytes, uint32_t size)
{
	return (Vec) _mm512_maskz_loadu_epi8(first_lanes(size), bytes);
}

/* vec_sum for lanes below 256. */
KERNEL_INLINE uint32_t
sum_small_lanes(Vec lanes)
{
	return (uint32_t) _mm_cvtsi128_si32(_mm_sad_epu8(
		_mm512_cvtepi64_epi8((__m512i) lanes), _mm_setzero_si128()));
}

/* Takes no branch for up to 128 bytes, which covers all block masks. */
KERNEL_INLINE uint32_t
count_bits(const uint8_t *bits, uint32_t position)
{
	uint32_t size = position / 8;
	uint32_t count = position % 8 != 0
						 ? popcount(bits[size] & bits_before(position % 8))
						 : 0;

	if (size > 2 * VECTOR_BYTES)
	{
		Vec counts = {0};

		for (; size > 2 * VECTOR_BYTES; size -= 2 * VECTOR_BYTES)
		{
			counts += vec_popcount(vec_load(bits)) +
					  vec_popcount(vec_load(bits + VECTOR_BYTES));
			bits += (size_t) 2 * VECTOR_BYTES;
		}
		count += vec_sum(counts);
	}

	uint32_t in_first = min_u32(size, VECTOR_BYTES);

	return count +
		   sum_small_lanes(vec_popcount(vec_load_partial(bits, in_first)) +
						   vec_popcount(vec_load_partial(bits + in_first,
														 size - in_first)));
}

KERNEL_INLINE uint32_t
select_in_word(uint64_t word, uint32_t index)
{
	return lowest_bit(_pdep_u64((uint64_t) 1 << index, word));
}

/* Finds the word among the next 32 from their running counts, in one step. */
KERNEL_INLINE uint32_t
select_nearby(const uint8_t *bits, uint32_t size, uint32_t index)
{
	uint32_t skipped = 0;

	for (;; skipped += VECTOR_BYTES)
	{
		__m128i totals =
			_mm512_cvtepi64_epi16((__m512i) vec_popcount(vec_load_partial(
				bits + skipped, min_u32(size - skipped, VECTOR_BYTES))));
		uint16_t before[9] = {0};

		totals = _mm_add_epi16(totals, _mm_slli_si128(totals, 2));
		totals = _mm_add_epi16(totals, _mm_slli_si128(totals, 4));
		totals = _mm_add_epi16(totals, _mm_slli_si128(totals, 8));
		_mm_storeu_si128((void *) &before[1], totals);

		uint32_t word = popcount(
			_mm_cmple_epu16_mask(totals, _mm_set1_epi16((int16_t) index)));

		index -= before[word];
		if (word < 8)
			return 8 * skipped + 64 * word +
				   select_in_word(load_le64(bits + skipped + (size_t) 8 * word),
								  index);
	}
}
