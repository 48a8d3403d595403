/* AVX-512: looking up 32 values at once. See generic/match.h. */

/* Binary search in every lane: the first place that is not below its value. */
KERNEL_INLINE Values
search_window(Values values, Values sorted)
{
	Values probes = repeat_value(WINDOW_VALUES / 2 - 1);

#pragma GCC unroll 5
	for (uint16_t step = WINDOW_VALUES / 2; step > 0; step /= 2)
		probes = (Values) _mm512_mask_add_epi16(
			(__m512i) (probes - (uint16_t) (step / 2)),
			lanes_below(pick_values(sorted, probes), values), (__m512i) probes,
			(__m512i) repeat_value(step - step / 2));
	return probes;
}

KERNEL_INLINE uint32_t
window_match(Values values, Values others)
{
	return lanes_equal(pick_values(others, search_window(values, others)),
					   values);
}

#define OWN_RUN_MATCH

/* A value is in a run if it equals an end, or falls just before a last one. */
KERNEL_INLINE uint32_t
window_match_runs(Values values, const uint8_t *runs, uint32_t end_count)
{
	Values ends = load_window(runs, end_count);
	Values places = search_window(values, ends);

	return lanes_equal(pick_values(ends, places), values) |
		   _mm512_test_epi16_mask((__m512i) places, (__m512i) repeat_value(1));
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

		store_marked_values(indexes + VALUE_BYTES * count, found,
							lane_numbers() + (uint16_t) i);
		count += popcount(found);
	}
	return (uint32_t) count;
}
