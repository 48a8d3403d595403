/*
 * The AVX2 kernel. Bytes are expanded and compressed by table-driven shuffles:
 * pdep and pext could do it too, but take hundreds of cycles before Zen 3.
 */
#include "kernels/kernel.h"

#ifdef HAVE_X86_KERNELS

#include <immintrin.h>

#define KERNEL_TABLE avx2_kernel
#define KERNEL_TARGET __attribute__((target("avx2,sse4.2,bmi,bmi2,popcnt")))

#include "kernels/generic/prelude.h"

typedef uint64_t Vec __attribute__((vector_size(32)));

enum
{
	VECTOR_BYTES = 32,
	WORDS_PER_LOOKUP = 4,
	WINDOW_VALUES = 8,
	MEMBERS_PER_STORE = 8
};

/* The compiler's check covers the OS too: it must save the wide registers. */
static bool
is_supported(void)
{
	__builtin_cpu_init();
	return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("sse4.2") &&
		   __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
		   __builtin_cpu_supports("popcnt");
}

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

/* Shuffles each lane by the table's row for its byte of the mask. */
KERNEL_INLINE __m256i
shuffle_lanes(__m256i bytes, const uint64_t *table, uint32_t mask)
{
	const int64_t upper = 0x0808080808080808;
	__m256i rows = load_lanes(&table[mask & 0xff], &table[mask >> 8 & 0xff],
							  &table[mask >> 16 & 0xff], &table[mask >> 24]);

	return _mm256_shuffle_epi8(
		bytes, _mm256_or_si256(rows, _mm256_setr_epi64x(0, upper, 0, upper)));
}

KERNEL_INLINE Vec
vec_expand(uint64_t mask, const uint8_t *from)
{
	return (Vec) shuffle_lanes(load_lanes(from, from + popcount(mask & 0xff),
										  from + popcount(mask & 0xffff),
										  from + popcount(mask & 0xffffff)),
							   bit_ranks, (uint32_t) mask);
}

KERNEL_INLINE void
vec_compress(uint8_t *to, uint64_t mask, Vec bytes)
{
	__m256i packed =
		shuffle_lanes((__m256i) bytes, bit_positions, (uint32_t) mask);
	__m128i low = _mm256_castsi256_si128(packed);
	__m128i high = _mm256_extracti128_si256(packed, 1);

	_mm_storeu_si64(to, low);
	_mm_storeu_si64(to + popcount(mask & 0xff), _mm_unpackhi_epi64(low, low));
	_mm_storeu_si64(to + popcount(mask & 0xffff), high);
	_mm_storeu_si64(to + popcount(mask & 0xffffff),
					_mm_unpackhi_epi64(high, high));
}

KERNEL_INLINE uint64_t
expand_word(uint64_t mask, const uint8_t *from)
{
	return (uint64_t) _mm_cvtsi128_si64(
		_mm_shuffle_epi8(load_low(from), load_low(&bit_ranks[mask])));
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

/* Repeats the last value in the lanes that a short window leaves over. */
KERNEL_INLINE __m128i
load_window(const uint8_t *window, uint32_t count)
{
	if (count == WINDOW_VALUES)
		return _mm_loadu_si128((const void *) window);

	uint32_t last = count - 1;

	return _mm_setr_epi16((int16_t) value_at(window, 0),
						  (int16_t) value_at(window, min_u32(1, last)),
						  (int16_t) value_at(window, min_u32(2, last)),
						  (int16_t) value_at(window, min_u32(3, last)),
						  (int16_t) value_at(window, min_u32(4, last)),
						  (int16_t) value_at(window, min_u32(5, last)),
						  (int16_t) value_at(window, last),
						  (int16_t) value_at(window, last));
}

KERNEL_INLINE uint32_t
window_count_below(const uint8_t *window, uint32_t count, uint32_t bound)
{
	__m128i values = load_window(window, count);
	__m128i reached = _mm_cmpeq_epi16(
		_mm_max_epu16(values, _mm_set1_epi16((int16_t) bound)), values);

	return lowest_bit((uint32_t) _mm_movemask_epi8(reached) |
					  1U << VALUE_BYTES * count) /
		   VALUE_BYTES;
}

KERNEL_INLINE uint32_t
window_match(const uint8_t *a, uint32_t a_count, const uint8_t *b,
			 uint32_t b_count)
{
	return (uint32_t) _mm_cvtsi128_si32(_mm_cmpestrm(
		load_window(b, b_count), (int32_t) b_count, load_window(a, a_count),
		(int32_t) a_count, _SIDD_UWORD_OPS | _SIDD_CMP_EQUAL_ANY));
}

KERNEL_INLINE uint32_t
window_match_runs(const uint8_t *a, uint32_t a_count, const uint8_t *runs,
				  uint32_t end_count)
{
	return (uint32_t) _mm_cvtsi128_si32(
		_mm_cmpestrm(load_window(runs, end_count), (int32_t) end_count,
					 load_window(a, a_count), (int32_t) a_count,
					 _SIDD_UWORD_OPS | _SIDD_CMP_RANGES));
}

KERNEL_INLINE void
spread_byte(uint8_t *to, uint32_t mask, uint32_t base)
{
	_mm_storeu_si128(
		(void *) to,
		_mm_add_epi16(_mm_cvtepu8_epi16(load_low(&bit_positions[mask])),
					  _mm_set1_epi16((int16_t) base)));
}

#define spread_window spread_byte

KERNEL_INLINE void
unpack_byte(uint8_t *to, uint32_t ones, const uint8_t *lows, uint32_t ended)
{
	__m128i zeros_before = _mm_sub_epi8(load_low(&bit_positions[ones]),
										load_low(&bit_positions[0xff]));

	_mm_storeu_si128(
		(void *) to,
		_mm_unpacklo_epi8(
			load_low(lows),
			_mm_add_epi8(zeros_before, _mm_set1_epi8((int8_t) ended))));
}

KERNEL_INLINE void
store_members(uint32_t *to, __m256i offsets, uint32_t base)
{
	_mm256_storeu_si256(
		(void *) to,
		_mm256_add_epi32(offsets, _mm256_set1_epi32((int32_t) base)));
}

KERNEL_INLINE void
spread_byte_members(uint32_t *to, uint32_t mask, uint32_t base)
{
	store_members(to, _mm256_cvtepu8_epi32(load_low(&bit_positions[mask])),
				  base);
}

KERNEL_INLINE void
store_counting_members(uint32_t *to, uint32_t first)
{
	store_members(to, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), first);
}

KERNEL_INLINE void
decode_window(const uint8_t *window, uint32_t count, uint32_t base,
			  uint32_t *to)
{
	store_members(to, _mm256_cvtepu16_epi32(load_window(window, count)), base);
}

#include "kernels/generic/all.h"

#endif
