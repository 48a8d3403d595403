/* AVX-512: 32 values at once. */

enum
{
	WINDOW_VALUES = 32
};

#include "kernels/generic/values.h"

KERNEL_INLINE Values
pick_values(Values from, Values lanes)
{
	return (Values) _mm512_permutexvar_epi16((__m512i) lanes, (__m512i) from);
}

#define OWN_VALUE_IN_LANE

KERNEL_INLINE uint32_t
value_in_lane(Values values, uint32_t lane)
{
	return pick_values(values, (Values) _mm512_zextsi128_si512(
								   _mm_cvtsi32_si128((int) lane)))[0];
}

KERNEL_INLINE uint32_t
lanes_below(Values a, Values b)
{
	return _mm512_cmplt_epu16_mask((__m512i) a, (__m512i) b);
}

KERNEL_INLINE uint32_t
lanes_equal(Values a, Values b)
{
	return _mm512_cmpeq_epi16_mask((__m512i) a, (__m512i) b);
}

KERNEL_INLINE uint32_t
count_lanes_up_to(Values values, Values bounds)
{
	return popcount(
		_mm512_cmple_epu16_mask((__m512i) values, (__m512i) bounds));
}

/* Fills the unused lanes with the largest value, which keeps them sorted. */
KERNEL_INLINE Values
load_window(const uint8_t *window, uint32_t count)
{
	return (Values) _mm512_mask_loadu_epi16(
		(__m512i) repeat_value(CHUNK_MAX_VALUE), window_lanes(count), window);
}

KERNEL_INLINE void
store_marked_values(uint8_t *to, uint32_t mask, Values values)
{
	_mm512_storeu_si512(to, _mm512_mask_compress_epi16((__m512i) values, mask,
													   (__m512i) values));
}

KERNEL_INLINE Values
widen_bytes(const uint8_t *bytes)
{
	return (Values) _mm512_cvtepu8_epi16(
		_mm256_loadu_si256((const void *) bytes));
}

KERNEL_INLINE void
store_low_bytes(uint8_t *to, Values values)
{
	_mm256_storeu_si256((void *) to, _mm512_cvtepi16_epi8((__m512i) values));
}

KERNEL_INLINE Values
lanewise_min(Values a, Values b)
{
	return (Values) _mm512_min_epu16((__m512i) a, (__m512i) b);
}

KERNEL_INLINE Values
lanewise_max(Values a, Values b)
{
	return (Values) _mm512_max_epu16((__m512i) a, (__m512i) b);
}

KERNEL_INLINE Values
lane_bits(Values positions)
{
	return repeat_value(1) << (positions & 7);
}

KERNEL_INLINE Values
running_sums(Values values)
{
	values += (Values) ((Vec) values << 16);
	values += (Values) ((Vec) values << 32);

	Values totals = (Values) _mm512_shuffle_epi8(
		(__m512i) values,
		_mm512_set4_epi64(0x0f0e0f0e0f0e0f0e, 0x0706070607060706,
						  0x0f0e0f0e0f0e0f0e, 0x0706070607060706));
	Values before = totals;

	before += (Values) _mm512_alignr_epi64((__m512i) before,
										   _mm512_setzero_si512(), 7);
	before += (Values) _mm512_alignr_epi64((__m512i) before,
										   _mm512_setzero_si512(), 6);
	before += (Values) _mm512_alignr_epi64((__m512i) before,
										   _mm512_setzero_si512(), 4);
	return values - totals + before;
}

KERNEL_INLINE Values
repeat_last_lane(Values values)
{
	return pick_values(values, repeat_value(WINDOW_VALUES - 1));
}

/* Sets a and b to those of their 64 lanes that two lists name. */
KERNEL_INLINE void
pick_from_both(Values *a, Values *b, Values a_lanes, Values b_lanes)
{
	__m512i first = (__m512i) *a;

	*a = (Values) _mm512_permutex2var_epi16(first, (__m512i) a_lanes,
											(__m512i) *b);
	*b = (Values) _mm512_permutex2var_epi16(first, (__m512i) b_lanes,
											(__m512i) *b);
}

KERNEL_INLINE void
interleave(Values *a, Values *b)
{
	Values lanes = lane_numbers() >> 1 | (lane_numbers() & 1) << 5;

	pick_from_both(a, b, lanes, lanes + WINDOW_VALUES / 2);
}

KERNEL_INLINE void
deinterleave(Values *a, Values *b)
{
	pick_from_both(a, b, lane_numbers() << 1, lane_numbers() << 1 | 1);
}

/* One layer of a sorting network. upper marks the later lane of each pair. */
KERNEL_INLINE Values
order_pairs(Values values, __m512i partners, uint32_t upper)
{
	return (Values) _mm512_mask_max_epu16(
		_mm512_min_epu16((__m512i) values, partners), upper, (__m512i) values,
		partners);
}

/* Sorts values that rise and then fall. */
KERNEL_INLINE Values
sort_bitonic(Values v)
{
	v = order_pairs(v, _mm512_shuffle_i64x2((__m512i) v, (__m512i) v, 0x4e),
					0xffff0000);
	v = order_pairs(v, _mm512_shuffle_i64x2((__m512i) v, (__m512i) v, 0xb1),
					0xff00ff00);
	v = order_pairs(v, _mm512_shuffle_epi32((__m512i) v, _MM_PERM_BADC),
					0xf0f0f0f0);
	v = order_pairs(v, _mm512_rol_epi64((__m512i) v, 32), 0xcccccccc);
	return order_pairs(v, _mm512_rol_epi32((__m512i) v, 16), 0xaaaaaaaa);
}

KERNEL_INLINE void
merge_sorted(Values *low, Values *high)
{
	Values falling = pick_values(*low, WINDOW_VALUES - 1 - lane_numbers());

	*low = sort_bitonic(lanewise_min(*high, falling));
	*high = sort_bitonic(lanewise_max(*high, falling));
}
