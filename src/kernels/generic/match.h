/* Which values of an array another chunk has.
 */

enum
{
	/* From this ratio of sizes, searching beats walking through both. */
	GALLOP_RATIO = 8 * WINDOW_VALUES + 8,

	/* If more values lie in a tree's words, it pays to sift them by its bytes.
	 */
	MAX_WORD_CANDIDATES = 1024 / VECTOR_BYTES
};

/* Appends base + i to an array of count indexes for each bit i of a window. */
KERNEL_INLINE uint32_t
append_indexes(uint8_t *indexes, uint32_t count, uint32_t mask, uint32_t base)
{
	spread_window(indexes + (size_t) VALUE_BYTES * count, mask, base);
	return count + popcount(mask);
}

/* Looks each of few values up among many. Lists the indexes of either side. */
KERNEL_INLINE uint32_t
match_by_searching(const uint8_t *few, uint32_t few_count, const uint8_t *many,
				   uint32_t many_count, bool wants_few, uint8_t *indexes)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < few_count; i++)
	{
		uint32_t value = value_at(few, i);
		uint32_t j =
			min_u32(count_below(many, many_count, value), many_count - 1);

		put_value(indexes, count, wants_few ? i : j);
		count += value_at(many, j) == value;
	}
	return count;
}

/* b is an array, or else runs, which read as a nondecreasing array of ends. */
KERNEL_INLINE uint32_t
match_by_windows(const uint8_t *a, uint32_t a_count, const uint8_t *b,
				 uint32_t b_count, bool b_is_runs, uint8_t *indexes)
{
	uint32_t count = 0;
	uint32_t i = 0;
	uint32_t j = 0;

	while (i < a_count && j < b_count)
	{
		const uint8_t *a_window = a + (size_t) VALUE_BYTES * i;
		const uint8_t *b_window = b + (size_t) VALUE_BYTES * j;
		uint32_t a_width = min_u32(a_count - i, WINDOW_VALUES);
		uint32_t b_width = min_u32(
			b_count - j, b_is_runs ? max_u32(WINDOW_VALUES, 2) : WINDOW_VALUES);
		uint32_t a_last = value_at(a_window, a_width - 1);
		uint32_t b_last = value_at(b_window, b_width - 1);

		count = append_indexes(
			indexes, count,
			b_is_runs ? window_match_runs(a_window, a_width, b_window, b_width)
					  : window_match(a_window, a_width, b_window, b_width),
			i);
		i += a_width & (0 - (uint32_t) (a_last <= b_last));
		j += b_width & (0 - (uint32_t) (b_last <= a_last));
	}
	return count;
}

KERNEL_INLINE uint32_t
match_array(const uint8_t *a, uint32_t a_count, const uint8_t *b,
			uint32_t b_count, uint8_t *indexes)
{
	if (a_count * GALLOP_RATIO <= b_count)
		return match_by_searching(a, a_count, b, b_count, true, indexes);
	if (b_count * GALLOP_RATIO <= a_count)
		return match_by_searching(b, b_count, a, a_count, false, indexes);
	return match_by_windows(a, a_count, b, b_count, false, indexes);
}

#ifndef OWN_BIT_MATCH

/* Lists the values whose bit is set, after dropping their lowest bits. */
KERNEL_INLINE uint32_t
match_bits(const uint8_t *array, uint32_t value_count, const uint8_t *bits,
		   uint32_t dropped, uint8_t *indexes)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < value_count; i++)
	{
		uint32_t position = value_at(array, i) >> dropped;

		put_value(indexes, count, i);
		count += word_holding(bits, position) >> position % 64 & 1;
	}
	return count;
}

#endif

KERNEL_INLINE uint32_t
match_tree(const uint8_t *array, uint32_t value_count, const Chunk *tree,
		   uint8_t *indexes)
{
	TreeIndex index;
	uint32_t count = 0;

	index_begin(&index, tree);

	uint32_t candidates =
		match_bits(array, value_count, index.words_present, 6, indexes);

	if (candidates > MAX_WORD_CANDIDATES)
	{
		_Alignas(CACHE_LINE_BYTES) uint8_t bytes_present[CHUNK_WORDS];

		unfold_bytes(index.tree.word_masks, index.words_present, CHUNK_WORDS,
					 bytes_present);
		candidates = match_bits(array, value_count, bytes_present, 3, indexes);
	}

	if (candidates == 0)
		return 0;
	index_finish(&index);
	for (uint32_t i = 0; i < candidates; i++)
	{
		uint32_t candidate = value_at(indexes, i);
		uint32_t value = value_at(array, candidate);
		uint32_t mask_bit =
			8 * index_find_word(&index, value / 64) + value / 8 % 8;
		uint32_t leaf = index.tree.leaves[index_find_leaf(&index, mask_bit)];

		put_value(indexes, count, candidate);
		count += test_bit(index.tree.word_masks, mask_bit) & leaf >> value % 8;
	}
	return count;
}

KERNEL_FUNCTION uint32_t
array_match(const Chunk *array, const Chunk *other, uint8_t *indexes)
{
	const uint8_t *values = array->payload;
	uint32_t count = array->size / VALUE_BYTES;
	uint32_t other_count = other->size / VALUE_BYTES;

	if (other->kind == CHUNK_ARRAY)
		return match_array(values, count, other->payload, other_count, indexes);
	if (other->kind == CHUNK_TREE)
		return match_tree(values, count, other, indexes);
	if (other->kind == CHUNK_RUNS)
		return match_by_windows(values, count, other->payload, other_count,
								true, indexes);
	return match_bits(values, count, other->payload, 0, indexes);
}
