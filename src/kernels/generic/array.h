/*
 * Sorted arrays of values: searching, profiling, and turning them into trees.
 */

/* The window from an index on, in an array of count values. */
KERNEL_INLINE Values
window_at(const uint8_t *array, uint32_t index, uint32_t count)
{
	return load_window(array + (size_t) VALUE_BYTES * index, count - index);
}

/* Appends the marked lanes to an array of count values. Returns its count. */
KERNEL_INLINE uint32_t
append_marked(uint8_t *array, uint32_t count, uint32_t mask, Values values)
{
	store_marked_values(array + (size_t) VALUE_BYTES * count, mask, values);
	return count + popcount(mask);
}

/* Modulo 2^16. */
KERNEL_INLINE uint32_t
sum_values(Values values)
{
	return running_sums(values)[WINDOW_VALUES - 1];
}

/* 1 in the lanes that hold an odd index, for the window from this index on. */
KERNEL_INLINE Values
odd_indexes(uint32_t index)
{
	return (lane_numbers() + (uint16_t) (WINDOW_VALUES == 1 ? index : 0)) & 1;
}

/* The array must not be empty, and bound must be a value. */
KERNEL_INLINE uint32_t
count_below(const uint8_t *array, uint32_t count, uint32_t bound)
{
	uint32_t skipped = 0;

	if (count <= WINDOW_VALUES)
		return popcount(
			lanes_below(load_window(array, count), repeat_value(bound)));
	for (uint32_t left = count; left > WINDOW_VALUES; left -= left / 2)
		skipped += value_at(array, skipped + left / 2) < bound ? left / 2 : 0;
	skipped = min_u32(skipped, count - WINDOW_VALUES);
	return skipped + popcount(lanes_below(load_values(array, skipped),
										  repeat_value(bound)));
}

/* How many leaves, words and blocks begin between values, up to a limit. */
KERNEL_INLINE Values
count_new_parts(Values previous, Values values, Values limits)
{
	return lanewise_min((values >> 3) - (previous >> 3), limits) +
		   lanewise_min((values >> 6) - (previous >> 6), limits) +
		   lanewise_min((values >> 9) - (previous >> 9), limits);
}

enum
{
	/* The tree of one value has a leaf, a word and a block. */
	SMALLEST_TREE_BYTES = ROOT_BYTES + 3
};

KERNEL_INLINE void
tally_steps(Values *parts, Values *steps, Values previous, Values values)
{
	Values changed = values ^ previous;

	*parts += lanewise_min(changed >> 3, repeat_value(1)) +
			  lanewise_min(changed >> 6, repeat_value(1)) +
			  lanewise_min(changed >> 9, repeat_value(1));
	*steps += lanewise_min(values - previous, repeat_value(2));
}

KERNEL_INLINE ChunkProfile
array_profile(const uint8_t *array, uint32_t count)
{
	Values parts = {0};
	Values steps = {0}; /* one within a run, and two between runs */
	uint32_t i = 1;

	for (; i + WINDOW_VALUES <= count; i += WINDOW_VALUES)
		tally_steps(&parts, &steps, load_values(array, i - 1),
					load_values(array, i));
	if (i < count)
		tally_steps(&parts, &steps, window_at(array, i - 1, count - 1),
					window_at(array, i, count));
	return (ChunkProfile){count, SMALLEST_TREE_BYTES + sum_values(parts),
						  sum_values(steps) + 2 - count};
}

/* Copies the values but for those at some indexes. Returns the size. */
KERNEL_FUNCTION uint32_t
array_drop(const Chunk *array, const uint8_t *indexes, uint32_t index_count,
		   uint8_t *out)
{
	uint8_t is_dropped[LIST_MAX_VALUES + WINDOW_VALUES];
	uint32_t count = array->size / VALUE_BYTES;
	uint32_t kept = 0;

	memset(is_dropped, 0, count);
	memset(is_dropped + count, 1, WINDOW_VALUES);
	for (uint32_t i = 0; i < index_count; i++)
		is_dropped[value_at(indexes, i)] = 1;
	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
		kept = append_marked(
			out, kept,
			lanes_equal(widen_bytes(is_dropped + i), repeat_value(0)),
			window_at(array->payload, i, count));
	return VALUE_BYTES * kept;
}

#ifndef OWN_ARRAY_STEPS

/*
 * Groups increasing positions by eights. Writes each group's mask, and its
 * number as a value of groups. Returns how many there are.
 *
 * A group's bits differ, so its mask is their sum: the difference between the
 * running sums at its end and at the end of the group before.
 */
KERNEL_FUNCTION uint32_t
gather_level(const uint8_t *positions, uint32_t count, uint8_t *masks,
			 uint8_t *groups)
{
	uint8_t sums[VALUE_BYTES * (1 + BITMAP_BYTES) + OUTPUT_SLACK];
	Values total = {0};
	uint32_t group_count = 0;

	put_value(sums, 0, 0);
	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
	{
		Values window = window_at(positions, i, count);
		Values running = running_sums(lane_bits(window));
		uint32_t continues =
			lanes_equal(window >> 3, window_at(positions, i + 1, count) >> 3) &
			window_lanes(count - i - 1);
		uint32_t ends = ~continues & window_lanes(count - i);

		append_marked(sums, group_count + 1, ends, total + running);
		group_count = append_marked(groups, group_count, ends, window >> 3);
		total += repeat_last_lane(running);
	}
	for (uint32_t i = 0; i < group_count; i += WINDOW_VALUES)
		store_low_bytes(masks + i,
						load_values(sums, i + 1) - load_values(sums, i));
	return group_count;
}

KERNEL_FUNCTION void
members_to_array(const uint32_t *members, uint32_t count, uint8_t *out)
{
	for (uint32_t i = 0; i < count; i++)
		put_value(out, i, members[i]);
}

#endif

KERNEL_FUNCTION uint32_t
array_to_tree(const Chunk *array, uint8_t *out)
{
	uint8_t leaves[VALUE_BYTES * BITMAP_BYTES + OUTPUT_SLACK];
	uint8_t words[VALUE_BYTES * CHUNK_WORDS + OUTPUT_SLACK];
	uint8_t blocks[VALUE_BYTES * CHUNK_BLOCKS + OUTPUT_SLACK];
	uint32_t leaf_count =
		gather_level(array->payload, array->size / VALUE_BYTES, out, leaves);
	uint8_t *word_masks = out + leaf_count;
	uint32_t word_count = gather_level(leaves, leaf_count, word_masks, words);
	uint8_t *block_masks = word_masks + word_count;
	uint32_t block_count = gather_level(words, word_count, block_masks, blocks);
	uint8_t *root = block_masks + block_count;
	uint64_t low = 0;
	uint64_t high = 0;

	for (uint32_t i = 0; i < block_count; i++)
	{
		uint64_t block = value_at(blocks, i);

		low |= (block / 64 ^ 1) << block % 64;
		high |= block / 64 << block % 64;
	}
	store_le64(root, low);
	store_le64(root + 8, high);
	return (uint32_t) (root + ROOT_BYTES - out);
}
