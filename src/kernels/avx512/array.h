/* AVX-512: profiling, grouping and merging arrays. See generic/array.h. */

#define OWN_ARRAY_STEPS

KERNEL_INLINE ChunkProfile
array_profile(const uint8_t *array, uint32_t count)
{
	ChunkProfile profile = {count, ROOT_BYTES + 3, 1};

	for (uint32_t i = 1; i < count; i += WINDOW_VALUES)
	{
		const uint8_t *at = array + (size_t) VALUE_BYTES * i;
		Values values = load_window(at, count - i);
		Values previous = load_window(at - VALUE_BYTES, count - i);
		Values changed = values ^ previous;

		profile.tree_size += popcount(lanes_below(repeat_value(7), changed)) +
							 popcount(lanes_below(repeat_value(63), changed)) +
							 popcount(lanes_below(repeat_value(511), changed));
		profile.min_runs +=
			popcount(lanes_below(repeat_value(1), values - previous));
	}
	return profile;
}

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
		Values bits = repeat_value(1) << (window & 7);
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

KERNEL_INLINE Values
lanewise_min(Values a, Values b)
{
	return (Values) _mm512_min_epu16((__m512i) a, (__m512i) b);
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

/* Takes the next window from the array whose next value is smaller. */
KERNEL_INLINE Values
take_next_window(const uint8_t **a, const uint8_t *a_end, const uint8_t **b,
				 const uint8_t *b_end)
{
	bool from_a = *b == b_end || (*a < a_end && load_le16(*a) < load_le16(*b));
	const uint8_t *window = from_a ? *a : *b;
	uint32_t size =
		min_u32((uint32_t) ((from_a ? a_end : b_end) - window), VECTOR_BYTES);

	*a += from_a ? size : 0;
	*b += from_a ? 0 : size;
	return load_window(window, size / VALUE_BYTES);
}

/* Merges with duplicates. The padding of short windows sorts to the end. */
KERNEL_INLINE void
merge_windows(const Chunk *a, const Chunk *b, uint8_t *out)
{
	const uint8_t *a_at = a->payload;
	const uint8_t *b_at = b->payload;
	const uint8_t *a_end = a_at + a->size;
	const uint8_t *b_end = b_at + b->size;
	const uint8_t *out_end = out + a->size + b->size;
	Values held = take_next_window(&a_at, a_end, &b_at, b_end);

	for (; out < out_end; out += VECTOR_BYTES)
	{
		Values falling = pick_values(
			take_next_window(&a_at, a_end, &b_at, b_end), 31 - lane_numbers());

		vec_store(out, (Vec) sort_bitonic(lanewise_min(held, falling)));
		held = sort_bitonic(
			(Values) _mm512_max_epu16((__m512i) held, (__m512i) falling));
	}
}

KERNEL_FUNCTION uint32_t
array_merge(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t merged[2 * LIST_BUFFER_BYTES];
	uint32_t total = (a->size + b->size) / VALUE_BYTES;
	uint32_t xor_lanes = op == COMBINE_XOR ? UINT32_MAX : 0;
	uint32_t repeats_before = 0;
	size_t count = 0;

	merge_windows(a, b, merged);
	for (uint32_t i = 0; i < total; i += WINDOW_VALUES)
	{
		const uint8_t *at = merged + (size_t) VALUE_BYTES * i;
		Values values = (Values) vec_load(at);
		Values next = (Values) _mm512_permutex2var_epi16(
			(__m512i) values, (__m512i) (lane_numbers() + 1),
			(__m512i) vec_load(at + VECTOR_BYTES));
		uint32_t repeats =
			lanes_equal(values, next) & window_lanes(total - i - 1);
		uint32_t kept = window_lanes(total - i) & ~repeats &
						~((repeats << 1 | repeats_before) & xor_lanes);

		store_marked_values(out + VALUE_BYTES * count, kept, values);
		count += popcount(kept);
		repeats_before = repeats >> 31;
	}
	return (uint32_t) count;
}

KERNEL_INLINE void
split_values(const uint8_t *array, uint32_t count, uint8_t *lows, uint8_t *ones)
{
	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
	{
		Values values =
			load_window(array + (size_t) VALUE_BYTES * i, count - i);

		_mm256_storeu_si256((void *) (lows + i),
							_mm512_cvtepi16_epi8((__m512i) values));
		vec_store(ones + (size_t) VALUE_BYTES * i,
				  (Vec) ((values >> 8) + lane_numbers() + (uint16_t) i));
	}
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
