/* Which values of an array another chunk has. */

enum
{
	/* From this ratio of sizes, searching beats walking through both. */
	GALLOP_RATIO = 2 * WINDOW_VALUES + 8,

	/* If more values lie in a tree's words, it pays to sift them by its bytes.
	 */
	MAX_WORD_CANDIDATES = 1024 / VECTOR_BYTES,

	/* For more values, it pays to find where every byte block starts. */
	MAX_BLOCK_SEARCHES = 4
};

#ifndef OWN_RUN_MATCH

KERNEL_INLINE uint32_t
window_match_runs(Values values, const uint8_t *runs, uint32_t end_count)
{
	Values found = {0};

	for (uint32_t i = 0; i < end_count / 2; i++)
		found |= (Values) (lanewise_min(
							   lanewise_max(values,
											repeat_value(run_first(runs, i))),
							   repeat_value(run_last(runs, i))) == values);
	return lanes_equal(found, repeat_value(CHUNK_MAX_VALUE));
}

#endif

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

/* Adds the lanes found in the window from an index on. indexes may be NULL. */
KERNEL_INLINE uint32_t
add_matches(uint8_t *indexes, uint32_t count, uint32_t found, uint32_t index)
{
	if (indexes == NULL)
		return count + popcount(found);
	return append_marked(indexes, count, found,
						 lane_numbers() + (uint16_t) index);
}

/* b is an array, or else runs, which read as a nondecreasing array of ends. */
KERNEL_INLINE uint32_t
match_by_windows(const uint8_t *a, uint32_t a_count, const uint8_t *b,
				 uint32_t b_count, bool b_is_runs, uint8_t *indexes)
{
	uint32_t count = 0;
	uint32_t i = 0;
	uint32_t j = 0;

	/* Whole windows need no care for their padding. */
	while (!b_is_runs && i + WINDOW_VALUES <= a_count &&
		   j + WINDOW_VALUES <= b_count)
	{
		uint32_t a_last = value_at(a, (size_t) i + WINDOW_VALUES - 1);
		uint32_t b_last = value_at(b, (size_t) j + WINDOW_VALUES - 1);

		count =
			add_matches(indexes, count,
						window_match(load_values(a, i), load_values(b, j)), i);
		i += WINDOW_VALUES * (a_last <= b_last);
		j += WINDOW_VALUES * (b_last <= a_last);
	}
	while (i < a_count && j < b_count)
	{
		uint32_t a_width = min_u32(a_count - i, WINDOW_VALUES);
		uint32_t b_width = min_u32(
			b_count - j, b_is_runs ? max_u32(WINDOW_VALUES, 2) : WINDOW_VALUES);
		uint32_t a_last = value_at(a, i + a_width - 1);
		uint32_t b_last = value_at(b, j + b_width - 1);
		Values values = window_at(a, i, a_count);
		uint32_t found =
			b_is_runs ? window_match_runs(values, b + (size_t) VALUE_BYTES * j,
										  b_width)
					  : window_match(values, window_at(b, j, b_count));

		found &=
			window_lanes(a_width) & ~lanes_below(repeat_value(b_last), values);
		count = add_matches(indexes, count, found, i);
		i += a_width & (0 - (uint32_t) (a_last <= b_last));
		j += b_width & (0 - (uint32_t) (b_last <= a_last));
	}
	return count;
}

KERNEL_FUNCTION uint32_t
array_intersect_count(const Chunk *a, const Chunk *b)
{
	return match_by_windows(a->payload, a->size / VALUE_BYTES, b->payload,
							b->size / VALUE_BYTES, false, NULL);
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

#pragma GCC unroll 4
	for (uint32_t i = 0; i < value_count; i++)
	{
		uint32_t position = value_at(array, i) >> dropped;

		put_value(indexes, count, i);
		count += word_holding(bits, position) >> position % 64 & 1;
	}
	return count;
}

#endif

/* With a bit for each byte of the tree's bitmap, a leaf is one count away. */
KERNEL_INLINE uint32_t
match_leaves(const uint8_t *array, uint32_t value_count, const TreeIndex *index,
			 uint8_t *indexes)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t bytes_present[CHUNK_WORDS];
	uint16_t leaves_before[CHUNK_BLOCKS];
	const uint8_t *leaves = index->tree.leaves;
	uint32_t count = 0;

	unfold_bytes(index->tree.word_masks, index->words_present, CHUNK_WORDS,
				 bytes_present);

	uint32_t candidates =
		match_bits(array, value_count, bytes_present, 3, indexes);

	if (candidates == 0)
		return 0;
	running_counts(bytes_present, CHUNK_BLOCKS, leaves_before);
	for (uint32_t i = 0; i < candidates; i++)
	{
		uint32_t candidate = value_at(indexes, i);
		uint32_t value = value_at(array, candidate);

		put_value(indexes, count, candidate);
		count +=
			leaves[indexed_count(bytes_present, leaves_before, value / 8)] >>
				value % 8 &
			1;
	}
	return count;
}

KERNEL_OUTLINE uint32_t
match_tree(const uint8_t *array, uint32_t value_count, const Chunk *tree,
		   uint8_t *indexes)
{
	TreeIndex index;
	uint32_t count = 0;

	index_begin(&index, tree);

	/* As many would pass the words by chance alone. */
	if (value_count * tree_word_count(&index.tree) >
		MAX_WORD_CANDIDATES * CHUNK_WORDS)
		return match_leaves(array, value_count, &index, indexes);

	uint32_t candidates =
		match_bits(array, value_count, index.words_present, 6, indexes);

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

#ifndef OWN_SPREAD_WORD

KERNEL_INLINE void
spread_word(uint8_t *to, uint64_t bits, uint32_t base)
{
	for (; bits != 0; bits >>= 8, base += 8)
	{
		spread_byte(to, bits & 0xff, base);
		to += (size_t) VALUE_BYTES * popcount(bits & 0xff);
	}
}

#endif

/* Looks into each value's own block, and unpacks nothing. */
KERNEL_OUTLINE uint32_t
match_blocks(const uint8_t *array, uint32_t value_count, const Chunk *blocks,
			 uint8_t *indexes)
{
	/* Where in the lengths each block starts: after a zero. */
	uint8_t starts[VALUE_BYTES * (BYTE_BLOCKS + 64) + OUTPUT_SLACK];
	const uint8_t *lows = blocks->payload;
	uint32_t first_block = value_at(array, 0) >> 8;
	uint32_t last_block = value_at(array, value_count - 1) >> 8;
	uint32_t count = 0;

	if (value_count <= MAX_BLOCK_SEARCHES)
	{
		for (uint32_t i = 0; i < value_count; i++)
		{
			put_value(indexes, count, i);
			count += blocks_contains(blocks, value_at(array, i));
		}
		return count;
	}
	put_value(starts, 0, 0);
	for (uint32_t bit = 0, found = 1; found <= last_block + 1; bit += 64)
	{
		uint64_t zeros = ~word_holding(block_lengths(blocks), bit);

		if (found + popcount(zeros) > first_block)
			spread_word(starts + (size_t) VALUE_BYTES * found, zeros, bit + 1);
		found += popcount(zeros);
	}
	for (size_t i = 0; i < value_count; i++)
	{
		size_t block = array[VALUE_BYTES * i + 1];
		uint32_t start = value_at(starts, block);

		put_value(indexes, count, (uint32_t) i);
		count += block_has(lows + start - block,
						   value_at(starts, block + 1) - start - 1,
						   array[VALUE_BYTES * i]);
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
	if (other->kind == CHUNK_BYTE_BLOCKS)
		return match_blocks(values, count, other, indexes);
	if (other->kind == CHUNK_RUNS)
		return match_by_windows(values, count, other->payload, other_count,
								true, indexes);
	return match_bits(values, count, other->payload, 0, indexes);
}
