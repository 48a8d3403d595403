/* AVX2: vectors of bytes, and counting their bits. */

typedef uint64_t Vec __attribute__((vector_size(32)));

enum
{
	VECTOR_BYTES = 32,
	WORDS_PER_LOOKUP = 4,
	SLICING_COST = 1600,
	PROBE_BYTES = 32
};

KERNEL_INLINE Vec
vec_load(const uint8_t *from)
{
	return (Vec) _mm256_loadu_si256((const void *) from);
}

KERNEL_INLINE void
vec_store(uint8_t *to, Vec bytes)
{
	_mm256_storeu_si256((void *) to, (__m256i) bytes);
}

KERNEL_INLINE uint64_t
vec_nonzero(Vec bytes)
{
	return ~(uint32_t) _mm256_movemask_epi8(
		_mm256_cmpeq_epi8((__m256i) bytes, _mm256_setzero_si256()));
}

KERNEL_INLINE __m128i
load_low(const void *from)
{
	return _mm_loadl_epi64(from);
}

KERNEL_INLINE __m256i
load_in_every_lane(const void *from)
{
	return _mm256_broadcastq_epi64(load_low(from));
}

KERNEL_INLINE __m256i
load_lanes(const void *a, const void *b, const void *c, const void *d)
{
	return _mm256_blend_epi32(
		_mm256_blend_epi32(load_in_every_lane(a), load_in_every_lane(b), 0x0c),
		_mm256_blend_epi32(load_in_every_lane(c), load_in_every_lane(d), 0xc0),
		0xf0);
}

/* The second byte's ranks follow on from the first's count. See tables.h. */
KERNEL_INLINE __m128i
expand_half(uint32_t mask, const uint8_t *from)
{
	return _mm_shuffle_epi8(
		_mm_loadu_si128((const void *) from),
		_mm_add_epi8(
			_mm_loadu_si128((const void *) &bit_rank_rows[mask & 0xff].ranks),
			_mm_loadu_si128(
				(const void *) &bit_rank_rows[mask >> 8 & 0xff].zeros)));
}

KERNEL_INLINE Vec
vec_expand(uint64_t mask, const uint8_t *from)
{
	return (Vec) _mm256_set_m128i(
		expand_half((uint32_t) mask >> 16, from + popcount(mask & 0xffff)),
		expand_half((uint32_t) mask, from));
}

KERNEL_INLINE void
store_lanes(uint8_t *low_to, uint8_t *high_to, __m128i lanes)
{
	double high = _mm_castsi128_pd(lanes)[1];

	_mm_storeu_si64(low_to, lanes);
	memcpy(high_to, &high, sizeof high);
}

KERNEL_INLINE void
vec_compress(uint8_t *to, uint64_t mask, Vec bytes)
{
	const int64_t upper = 0x0808080808080808;
	__m256i rows = load_lanes(
		&bit_positions[mask & 0xff], &bit_positions[mask >> 8 & 0xff],
		&bit_positions[mask >> 16 & 0xff], &bit_positions[mask >> 24]);
	__m256i packed = _mm256_shuffle_epi8(
		(__m256i) bytes, rows | _mm256_setr_epi64x(0, upper, 0, upper));

	store_lanes(to, to + popcount(mask & 0xff), _mm256_castsi256_si128(packed));
	store_lanes(to + popcount(mask & 0xffff), to + popcount(mask & 0xffffff),
				_mm256_extracti128_si256(packed, 1));
}

KERNEL_INLINE uint64_t
expand_word(uint64_t mask, const uint8_t *from)
{
	return (uint64_t) _mm_cvtsi128_si64(
		_mm_shuffle_epi8(load_low(from), load_low(&bit_rank_rows[mask].ranks)));
}

KERNEL_INLINE Vec
vec_popcount(Vec bits)
{
	const __m256i nibble_counts = _mm256_broadcastsi128_si256(
		_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
	const uint64_t nibbles = 0x0f0f0f0f0f0f0f0f;

	return (Vec) _mm256_sad_epu8(
		_mm256_add_epi8(
			_mm256_shuffle_epi8(nibble_counts, (__m256i) (bits & nibbles)),
			_mm256_shuffle_epi8(nibble_counts,
								(__m256i) (bits >> 4 & nibbles))),
		_mm256_setzero_si256());
}

KERNEL_INLINE uint32_t
vec_sum(Vec lanes)
{
	__m128i halves =
		_mm_add_epi64(_mm256_castsi256_si128((__m256i) lanes),
					  _mm256_extracti128_si256((__m256i) lanes, 1));

	return (uint32_t) _mm_cvtsi128_si32(
		_mm_add_epi64(halves, _mm_unpackhi_epi64(halves, halves)));
}

KERNEL_INLINE uint32_t
probe_bytes_from(const uint8_t *bytes, uint8_t bound)
{
	__m256i lows = (__m256i) vec_load(bytes);

	return (uint32_t) _mm256_movemask_epi8(_mm256_cmpeq_epi8(
		lows, _mm256_max_epu8(lows, _mm256_set1_epi8((int8_t) bound))));
}

KERNEL_INLINE uint32_t
probe_bytes(const uint8_t *bytes, uint8_t wanted)
{
	return (uint32_t) _mm256_movemask_epi8(_mm256_cmpeq_epi8(
		(__m256i) vec_load(bytes), _mm256_set1_epi8((int8_t) wanted)));
}

#define HAS_BIT_EXTRACTION

/* AMD's CPUs before Zen 3 take hundreds of cycles for it. */
KERNEL_INLINE bool
extracts_bits_quickly(void)
{
	return __builtin_cpu_is("intel") || __builtin_cpu_supports("vpclmulqdq");
}

KERNEL_INLINE uint64_t
extract_bits(uint64_t bits, uint64_t mask)
{
	return _pext_u64(bits, mask);
}

#define OWN_BITMAP_COUNT

/* Adds two bits to each one-bit sum, and returns the carries. */
KERNEL_INLINE Vec
add_with_carry(Vec *sums, Vec a, Vec b)
{
	Vec either = a ^ b;
	Vec carries = (a & b) | (either & *sums);

	*sums ^= either;
	return carries;
}

KERNEL_INLINE Vec
load_common(const uint8_t *a, const uint8_t *b, size_t vector)
{
	return vec_load(a + VECTOR_BYTES * vector) &
		   vec_load(b + VECTOR_BYTES * vector);
}

/*
 * Only the carries out of four vectors are counted. Payloads lie anywhere, so
 * the steps follow a's alignment, and the two ends make up one more vector.
 */
KERNEL_INLINE uint32_t
count_common_bits(const uint8_t *a, const uint8_t *b)
{
	const size_t last = BITMAP_BYTES / VECTOR_BYTES - 1;
	size_t skipped = (0 - (uintptr_t) a) % VECTOR_BYTES;
	Vec is_skipped = (Vec) _mm256_cmpgt_epi8(
		_mm256_set1_epi8((int8_t) skipped),
		(__m256i) (Vec){0x0706050403020100, 0x0f0e0d0c0b0a0908,
						0x1716151413121110, 0x1f1e1d1c1b1a1918});
	Vec ones = (load_common(a, b, 0) & is_skipped) |
			   (load_common(a, b, last) & ~is_skipped);
	Vec fours = {0};

	a += skipped;
	b += skipped;

	Vec twos =
		add_with_carry(&ones, load_common(a, b, 0), load_common(a, b, 1));

#pragma GCC unroll 2
	for (size_t i = 2; i + 4 <= last; i += 4)
	{
		Vec first = add_with_carry(&ones, load_common(a, b, i),
								   load_common(a, b, i + 1));
		Vec second = add_with_carry(&ones, load_common(a, b, i + 2),
									load_common(a, b, i + 3));

		fours += vec_popcount(add_with_carry(&twos, first, second));
	}
	return vec_sum(4 * fours + 2 * vec_popcount(twos) + vec_popcount(ones) +
				   vec_popcount(load_common(a, b, last - 1)));
}
