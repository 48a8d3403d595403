/* AVX-512: vectors of bytes, and counting and selecting their bits. */

typedef uint64_t Vec __attribute__((vector_size(64)));

enum
{
	VECTOR_BYTES = 64,
	WORDS_PER_LOOKUP = 24,
	SLICING_COST = 450,
	PROBE_BYTES = 32
};

/* The lowest count bits; count may be up to 255. */
KERNEL_INLINE uint64_t
first_lanes(uint32_t count)
{
	return _bzhi_u64(UINT64_MAX, count);
}

KERNEL_INLINE __m512i
byte_numbers(void)
{
	return (__m512i) (Vec){0x0706050403020100, 0x0f0e0d0c0b0a0908,
						   0x1716151413121110, 0x1f1e1d1c1b1a1918,
						   0x2726252423222120, 0x2f2e2d2c2b2a2928,
						   0x3736353433323130, 0x3f3e3d3c3b3a3938};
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

/*
 * Zeroing the other bytes makes a Zen wait for the register's last value. So
 * they come from zeros that the compiler cannot recognise.
 */
KERNEL_INLINE Vec
vec_expand(uint64_t mask, const uint8_t *from)
{
	__m512i zeros = _mm512_setzero_si512();

	__asm__("" : "+v"(zeros));
	return (Vec) _mm512_mask_expandloadu_epi8(zeros, mask, from);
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

KERNEL_INLINE uint32_t
probe_bytes_from(const uint8_t *bytes, uint8_t bound)
{
	return _mm256_cmpge_epu8_mask(_mm256_loadu_si256((const void *) bytes),
								  _mm256_set1_epi8((int8_t) bound));
}

KERNEL_INLINE uint32_t
probe_bytes(const uint8_t *bytes, uint8_t wanted)
{
	return _mm256_cmpeq_epi8_mask(_mm256_loadu_si256((const void *) bytes),
								  _mm256_set1_epi8((int8_t) wanted));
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

/* The bits of the marked 64-bit words, lane by lane. */
KERNEL_INLINE Vec
count_marked_words(const uint8_t *bits, uint64_t words, uint32_t vectors)
{
	Vec counts = {0};

#pragma GCC unroll 8
	for (size_t i = 0; i < vectors; i++)
		counts += vec_popcount((Vec) _mm512_maskz_loadu_epi64(
			(uint8_t) (words >> 8 * i), bits + VECTOR_BYTES * i));
	return counts;
}

/*
 * count_bits in a stream of up to 512 bytes and a word after them. It
 * branches on the size alone, since the position cannot be predicted.
 */
KERNEL_INLINE uint32_t
count_bits_within(const uint8_t *bits, uint32_t size, uint32_t position)
{
	uint32_t words = position / 64;
	uint32_t rest =
		popcount(word_holding(bits, position) & bits_before(position));

	if (size <= 2 * VECTOR_BYTES)
		return rest +
			   sum_small_lanes(count_marked_words(bits, first_lanes(words), 2));

	return rest + vec_sum(count_marked_words(bits, first_lanes(words), 8));
}

KERNEL_INLINE uint32_t
select_in_word(uint64_t word, uint32_t index)
{
	return lowest_bit(_pdep_u64((uint64_t) 1 << index, word));
}

/* Adds to each lane all the lanes before it. */
KERNEL_INLINE Vec
running_lane_sums(Vec lanes)
{
	const __m512i zero = _mm512_setzero_si512();

	lanes += (Vec) _mm512_alignr_epi64((__m512i) lanes, zero, 7);
	lanes += (Vec) _mm512_alignr_epi64((__m512i) lanes, zero, 6);
	return lanes + (Vec) _mm512_alignr_epi64((__m512i) lanes, zero, 4);
}

/*
 * Finds the word among 32 from their running counts, with no branch. Each of
 * the four vectors has its counts in a 16-bit field of the same lanes.
 */
KERNEL_INLINE uint32_t
select_nearby(const uint8_t *bits, uint32_t size, uint32_t max_size,
			  uint64_t flip, uint32_t index)
{
	_Alignas(VECTOR_BYTES) uint8_t before[VECTOR_BYTES];
	uint32_t words = (uint32_t) first_lanes((size + 7) / 8);
	Vec counts = {0};

#pragma GCC unroll 4
	for (uint32_t i = 0; i < max_size / VECTOR_BYTES; i++)
		counts |= vec_popcount((Vec) _mm512_maskz_loadu_epi64(
								   (uint8_t) (words >> 8 * i),
								   bits + (size_t) VECTOR_BYTES * i) ^
							   flip)
				  << 16 * i;

	Vec totals = running_lane_sums(counts);
	Vec per_vector =
		(Vec) _mm512_permutexvar_epi64(_mm512_set1_epi64(7), (__m512i) totals);

	per_vector += per_vector << 16;
	totals += (per_vector + (per_vector << 32)) << 16;
	vec_store(before, totals - counts);

	uint32_t word = popcount(_mm512_cmple_epu16_mask(
		(__m512i) totals, _mm512_set1_epi16((int16_t) index)));

	return 64 * word +
		   select_in_word(word_holding(bits, 64 * word) ^ flip,
						  index - value_at(before, word % 8 * 4 + word / 8));
}

#define OWN_BITMAP_COUNT

KERNEL_INLINE Vec
count_common_bytes(const uint8_t *a, const uint8_t *b, uint32_t from,
				   uint32_t to)
{
	Vec counts = {0};

	for (; from + VECTOR_BYTES <= to; from += VECTOR_BYTES)
		counts += vec_popcount(vec_load(a + from) & vec_load(b + from));
	return counts + vec_popcount(vec_load_partial(a + from, to - from) &
								 vec_load_partial(b + from, to - from));
}

/*
 * Payloads lie anywhere, and a load across two cache lines is slow. So all but
 * the ends are read in whole lines, and b's are shifted into step with a's.
 */
KERNEL_INLINE uint32_t
count_common_bits(const uint8_t *a, const uint8_t *b)
{
	const uint32_t middle = BITMAP_BYTES - 4 * VECTOR_BYTES;
	uint32_t start = 2 * VECTOR_BYTES - (uintptr_t) a % VECTOR_BYTES;
	uint32_t lag = (uintptr_t) (b + start) % VECTOR_BYTES;
	const uint8_t *a_lines = a + start;
	const uint8_t *b_lines = b + start - lag;
	__m512i sources =
		_mm512_add_epi8(byte_numbers(), _mm512_set1_epi8((int8_t) lag));
	Vec counts = count_common_bytes(a, b, 0, start);
	Vec line = vec_load(b_lines);

#pragma GCC unroll 4
	for (size_t i = 0; i < middle; i += VECTOR_BYTES)
	{
		Vec next = vec_load(b_lines + i + VECTOR_BYTES);

		/* Keeps the compiler from loading it twice. */
		__asm__("" : "+v"(next));
		counts += vec_popcount(vec_load(a_lines + i) &
							   (Vec) _mm512_permutex2var_epi8(
								   (__m512i) line, sources, (__m512i) next));
		line = next;
	}
	return vec_sum(counts +
				   count_common_bytes(a, b, start + middle, BITMAP_BYTES));
}
