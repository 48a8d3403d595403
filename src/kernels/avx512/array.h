/* AVX-512: grouping and narrowing arrays. See generic/array.h. */

#define OWN_ARRAY_STEPS

/* Takes in the bits from distance lanes ahead, in the lanes that are marked. */
KERNEL_INLINE Values
pull_bits(Values bits, uint32_t lanes, uint16_t distance)
{
	return bits |
		   (Values) _mm512_maskz_permutexvar_epi16(
			   lanes, (__m512i) (lane_numbers() + distance), (__m512i) bits);
}

KERNEL_INLINE uint32_t
gather_level(const uint8_t *positions, uint32_t count, uint8_t *masks,
			 uint8_t *groups)
{
	/* A group that starts in these lanes ends within the window. */
	const uint32_t stride = WINDOW_VALUES - 7;
	uint32_t group_before = NO_VALUE;
	size_t group_count = 0;

	for (uint32_t i = 0;; i += stride)
	{
		uint32_t left = count - i;
		Values window = load_window(positions + (size_t) VALUE_BYTES * i, left);
		Values group = window >> 3;
		Values bits = lane_bits(window);
		uint32_t continues =
			lanes_equal(group, pick_values(group, lane_numbers() - 1)) &
			window_lanes(left) & ~1U;
		uint32_t joined = continues >> 1;

		bits = pull_bits(bits, joined, 1);
		joined &= joined >> 1;
		bits = pull_bits(bits, joined, 2);
		joined &= joined >> 2;
		bits = pull_bits(bits, joined, 4);

		continues |= value_at(positions, i) / 8 == group_before;

		uint32_t starts =
			~continues & window_lanes(left <= WINDOW_VALUES ? left : stride);

		store_marked_values(groups + VALUE_BYTES * group_count, starts, group);
		_mm256_storeu_si256((void *) (masks + group_count),
							_mm512_cvtepi16_epi8(_mm512_mask_compress_epi16(
								(__m512i) bits, starts, (__m512i) bits)));
		group_count += popcount(starts);
		if (left <= WINDOW_VALUES)
			return (uint32_t) group_count;
		group_before = value_at(positions, i + stride - 1) / 8;
	}
}

/*
 * Gathers the ones of a chunk's block lengths into bytes, and puts those in
 * place.
 */
KERNEL_INLINE void
write_lengths(const uint8_t *array, uint32_t count, uint8_t *lengths)
{
	uint8_t ones[LIST_BUFFER_BYTES];
	uint8_t masks[(LIST_MAX_VALUES + BYTE_BLOCKS) / 8 + OUTPUT_SLACK];
	uint8_t places[VALUE_BYTES * sizeof masks];

	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
		store_values(
			ones, i,
			(load_window(array + (size_t) VALUE_BYTES * i, count - i) >> 8) +
				lane_numbers() + (uint16_t) i);
	memset(lengths, 0, byte_blocks_size(count) - count);

	size_t byte_count = gather_level(ones, count, masks, places);

#pragma GCC unroll 4
	for (size_t i = 0; i < byte_count; i++)
		lengths[value_at(places, i)] = masks[i];
}

KERNEL_FUNCTION void
members_to_array(const uint32_t *members, uint32_t count, uint8_t *out)
{
	for (uint32_t i = 0; i < count; i += 16)
		_mm256_storeu_si256(
			(void *) (out + (size_t) VALUE_BYTES * i),
			_mm512_cvtepi32_epi16(_mm512_maskz_loadu_epi32(
				(uint16_t) window_lanes(count - i), members + i)));
}
