/* AVX-512: searching among 32 values at once. */

typedef uint16_t Values __attribute__((vector_size(64)));

enum
{
	WINDOW_VALUES = 32
};

KERNEL_INLINE Values
lane_numbers(void)
{
	return (Values) vec_load(counting_array);
}

KERNEL_INLINE Values
repeat_value(uint32_t value)
{
	return (Values) _mm512_set1_epi16((int16_t) value);
}

KERNEL_INLINE Values
pick_values(Values from, Values lanes)
{
	return (Values) _mm512_permutexvar_epi16((__m512i) lanes, (__m512i) from);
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

/* The lanes in use when count values are left, however many that is. */
KERNEL_INLINE uint32_t
window_lanes(uint32_t count)
{
	return (uint32_t) first_lanes(min_u32(count, WINDOW_VALUES));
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

KERNEL_INLINE uint32_t
window_count_below(const uint8_t *window, uint32_t count, uint32_t bound)
{
	return popcount(
		lanes_below(load_window(window, count), repeat_value(bound)));
}

/* Binary search in every lane: the first place that is not below its value. */
KERNEL_INLINE Values
search_window(Values values, Values sorted)
{
	Values places = {0};

#pragma GCC unroll 5
	for (uint16_t step = WINDOW_VALUES / 2; step > 0; step /= 2)
		places = (Values) _mm512_mask_add_epi16(
			(__m512i) places,
			lanes_below(pick_values(sorted, places + (uint16_t) (step - 1)),
						values),
			(__m512i) places, (__m512i) repeat_value(step));
	return places;
}

/* A value is in a run if it equals an end, or falls just before a last one. */
KERNEL_INLINE uint32_t
match_lanes(const uint8_t *a, uint32_t a_count, const uint8_t *b,
			uint32_t b_count, bool b_is_runs)
{
	Values values = load_window(a, a_count);
	Values sorted = load_window(b, b_count);
	Values places = search_window(values, sorted);
	uint32_t found = lanes_equal(pick_values(sorted, places), values);

	if (b_is_runs)
		found |=
			_mm512_test_epi16_mask((__m512i) places, (__m512i) repeat_value(1));
	return found & window_lanes(a_count) &
		   ~lanes_below(repeat_value(value_at(b, b_count - 1)), values);
}

KERNEL_INLINE uint32_t
window_match(const uint8_t *a, uint32_t a_count, const uint8_t *b,
			 uint32_t b_count)
{
	return match_lanes(a, a_count, b, b_count, false);
}

KERNEL_INLINE uint32_t
window_match_runs(const uint8_t *a, uint32_t a_count, const uint8_t *runs,
				  uint32_t end_count)
{
	return match_lanes(a, a_count, runs, end_count, true);
}

KERNEL_INLINE void
spread_window(uint8_t *to, uint32_t mask, uint32_t base)
{
	store_marked_values(to, mask, lane_numbers() + repeat_value(base));
}

#define OWN_BIT_MATCH

/* Looks up each lane's bit, modulo 1,024, in 128 bytes. */
KERNEL_INLINE uint32_t
test_lanes(uint32_t lanes, Values positions, const uint8_t *bits)
{
	return _mm512_mask_test_epi16_mask(
		lanes,
		_mm512_permutex2var_epi16((__m512i) vec_load(bits),
								  (__m512i) (positions >> 4),
								  (__m512i) vec_load(bits + VECTOR_BYTES)),
		(__m512i) (repeat_value(1) << (positions & 15)));
}

/* Sorted positions lie close together, so a few loads do a gather's work. */
KERNEL_INLINE uint32_t
test_window(const uint8_t *window, uint32_t count, const uint8_t *bits,
			uint32_t dropped)
{
	const uint16_t piece = 16 * VECTOR_BYTES;
	Values positions = load_window(window, count) >> dropped;
	uint32_t left = window_lanes(count);
	uint32_t found = 0;

	if (CHUNK_VALUES >> dropped == piece)
		return test_lanes(left, positions, bits);
	do
	{
		uint32_t first =
			min_u32((value_at(window, lowest_bit(left)) >> dropped) / 16 * 16,
					(CHUNK_VALUES >> dropped) - 3 * piece);
		Values offsets = positions - (uint16_t) first;

#pragma GCC unroll 3
		for (uint32_t end = piece; end <= 3 * piece; end += piece)
		{
			uint32_t lanes = left & lanes_below(offsets, repeat_value(end));

			found |=
				test_lanes(lanes, offsets, bits + (first + end - piece) / 8);
			left &= ~lanes;
		}
	} while (left != 0);
	return found;
}

KERNEL_INLINE uint32_t
match_bits(const uint8_t *array, uint32_t value_count, const uint8_t *bits,
		   uint32_t dropped, uint8_t *indexes)
{
	size_t count = 0;

	for (uint32_t i = 0; i < value_count; i += WINDOW_VALUES)
	{
		uint32_t found = test_window(array + (size_t) VALUE_BYTES * i,
									 value_count - i, bits, dropped);

		spread_window(indexes + VALUE_BYTES * count, found, i);
		count += popcount(found);
	}
	return (uint32_t) count;
}
