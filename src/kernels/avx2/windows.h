/* AVX2: sixteen values at once. */

enum
{
	WINDOW_VALUES = 16
};

#include "kernels/generic/values.h"

KERNEL_INLINE __m128i
low_half(Values values)
{
	return _mm256_castsi256_si128((__m256i) values);
}

KERNEL_INLINE __m128i
high_half(Values values)
{
	return _mm256_extracti128_si256((__m256i) values, 1);
}

/* vpmaskmovd would do, but emulators let it fault on the lanes left out. */
KERNEL_INLINE Values
load_window(const uint8_t *window, uint32_t count)
{
	if (count >= WINDOW_VALUES)
		return load_values(window, 0);
	if (count < 8)
		return (Values) (Vec){load_four_values(window, count),
							  load_next_four_values(window, count), UINT64_MAX,
							  UINT64_MAX};

	__m128i last = _mm_loadu_si128(
		(const void *) (window + (size_t) VALUE_BYTES * (count - 8)));
	__m128i sources = _mm_add_epi8(
		_mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
		_mm_set1_epi8((int8_t) (VALUE_BYTES * (WINDOW_VALUES - count))));

	return (Values) _mm256_set_m128i(
		_mm_shuffle_epi8(last, sources) |
			_mm_cmpgt_epi8(sources, _mm_set1_epi8(15)),
		_mm_loadu_si128((const void *) window));
}

KERNEL_INLINE Values
widen_bytes(const uint8_t *bytes)
{
	return (Values) _mm256_cvtepu8_epi16(_mm_loadu_si128((const void *) bytes));
}

KERNEL_INLINE void
store_low_bytes(uint8_t *to, Values values)
{
	values &= 0xff;
	_mm_storeu_si128((void *) to,
					 _mm_packus_epi16(low_half(values), high_half(values)));
}

KERNEL_INLINE Values
lanewise_min(Values a, Values b)
{
	return (Values) _mm256_min_epu16((__m256i) a, (__m256i) b);
}

KERNEL_INLINE Values
lanewise_max(Values a, Values b)
{
	return (Values) _mm256_max_epu16((__m256i) a, (__m256i) b);
}

/* A bit for each lane that is all ones. */
KERNEL_INLINE uint32_t
mask_of(Values flags)
{
	return (uint32_t) _mm_movemask_epi8(
		_mm_packs_epi16(low_half(flags), high_half(flags)));
}

KERNEL_INLINE uint32_t
lanes_equal(Values a, Values b)
{
	return mask_of((Values) (a == b));
}

KERNEL_INLINE uint32_t
lanes_below(Values a, Values b)
{
	return lanes_equal(lanewise_max(a, b), a) ^ 0xffff;
}

KERNEL_INLINE uint32_t
count_lanes_up_to(Values values, Values bounds)
{
	return popcount((uint32_t) _mm256_movemask_epi8(
			   (__m256i) (lanewise_min(values, bounds) == values))) /
		   VALUE_BYTES;
}

KERNEL_INLINE void
store_marked_values(uint8_t *to, uint32_t mask, Values values)
{
	__m256i lanes =
		_mm256_blend_epi32(load_in_every_lane(&bit_positions[mask & 0xff]),
						   load_in_every_lane(&bit_positions[mask >> 8]), 0xf0);
	Values sources = (Values) _mm256_unpacklo_epi8(lanes, lanes);

	values = (Values) _mm256_shuffle_epi8(
		(__m256i) values, (__m256i) (sources + sources + 0x0100));
	_mm_storeu_si128((void *) to, low_half(values));
	_mm_storeu_si128(
		(void *) (to + (size_t) VALUE_BYTES * popcount(mask & 0xff)),
		high_half(values));
}

KERNEL_INLINE Values
lane_bits(Values positions)
{
	return (Values) _mm256_shuffle_epi8(
		_mm256_set1_epi64x((int64_t) 0x8040201008040201),
		(__m256i) ((positions & 7) | 0x8000));
}

KERNEL_INLINE Values
running_sums(Values values)
{
	values += (Values) _mm256_slli_si256((__m256i) values, 2);
	values += (Values) _mm256_slli_si256((__m256i) values, 4);
	values += (Values) _mm256_slli_si256((__m256i) values, 8);

	__m256i totals =
		_mm256_shuffle_epi8((__m256i) values, _mm256_set1_epi16(0x0f0e));

	return values + (Values) _mm256_permute2x128_si256(totals, totals, 0x08);
}

KERNEL_INLINE Values
repeat_last_lane(Values values)
{
	return (Values) _mm256_permute4x64_epi64(
		_mm256_shufflehi_epi16((__m256i) values, 0xff), 0xff);
}

/* Gives a both lower halves, and b both upper ones. */
KERNEL_INLINE void
transpose_halves(Values *a, Values *b)
{
	Values lower = (Values) _mm256_set_m128i(low_half(*b), low_half(*a));

	*b = (Values) _mm256_permute2x128_si256((__m256i) *a, (__m256i) *b, 0x31);
	*a = lower;
}

KERNEL_INLINE void
interleave_in_halves(Values *a, Values *b)
{
	Values lower = (Values) _mm256_unpacklo_epi16((__m256i) *a, (__m256i) *b);

	*b = (Values) _mm256_unpackhi_epi16((__m256i) *a, (__m256i) *b);
	*a = lower;
}

KERNEL_INLINE void
interleave(Values *a, Values *b)
{
	interleave_in_halves(a, b);
	transpose_halves(a, b);
}

/* Within each half. */
KERNEL_INLINE __m256i
evens_then_odds(Values values)
{
	return _mm256_shuffle_epi8(
		(__m256i) values,
		_mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 4, 5, 8, 9, 12, 13, 2,
												  3, 6, 7, 10, 11, 14, 15)));
}

KERNEL_INLINE void
deinterleave(Values *a, Values *b)
{
	transpose_halves(a, b);

	__m256i first = evens_then_odds(*a);
	__m256i second = evens_then_odds(*b);

	*a = (Values) _mm256_unpacklo_epi64(first, second);
	*b = (Values) _mm256_unpackhi_epi64(first, second);
}

KERNEL_INLINE void
order_lanes(Values *low, Values *high)
{
	Values smaller = lanewise_min(*low, *high);

	*high = lanewise_max(*low, *high);
	*low = smaller;
}

/* A bitonic network, in which each half of the registers sorts one result. */
KERNEL_INLINE void
merge_sorted(Values *low, Values *high)
{
	const __m256i backwards = _mm256_broadcastsi128_si256(
		_mm_setr_epi8(14, 15, 12, 13, 10, 11, 8, 9, 6, 7, 4, 5, 2, 3, 0, 1));

	*low = (Values) _mm256_shuffle_epi8(
		_mm256_permute4x64_epi64((__m256i) *low, 0x4e), backwards);
	order_lanes(low, high);
	transpose_halves(low, high);
#pragma GCC unroll 4
	for (uint32_t layer = 0; layer < 4; layer++)
	{
		order_lanes(low, high);
		interleave_in_halves(low, high);
	}
	transpose_halves(low, high);
}

/* For each lane, the value of eight whose two bytes it names. */
KERNEL_INLINE Values
pick_of_eight(__m256i eight, Values bytes)
{
	return (Values) _mm256_shuffle_epi8(eight, (__m256i) bytes);
}

/*
 * A shuffle reaches eight values, so each lane searches the second of each pair
 * of others, and then tests both of its pair. The comparison is signed.
 */
KERNEL_INLINE uint32_t
window_match(Values values, Values others)
{
	const uint16_t sign = 0x8000;
	const uint16_t next_pair = 0x0202;
	__m256i parted = evens_then_odds(others ^ sign);
	__m256i firsts = _mm256_permute4x64_epi64(parted, 0x88);
	__m256i seconds = _mm256_permute4x64_epi64(parted, 0xdd);
	Values pair = repeat_value(0x0100);

	values ^= sign;
#pragma GCC unroll 3
	for (uint16_t step = 4; step > 0; step /= 2)
		pair |= (uint16_t) (step * next_pair) &
				(Values) _mm256_cmpgt_epi16(
					(__m256i) values,
					(__m256i) pick_of_eight(
						seconds, pair | (uint16_t) ((step - 1) * next_pair)));
	return mask_of((Values) ((values == pick_of_eight(firsts, pair)) |
							 (values == pick_of_eight(seconds, pair))));
}
