/* Which values of an array some byte blocks have, without unpacking those. */

enum
{
	/* For more values, it pays to find where every block starts. */
	MAX_BLOCK_SEARCHES = 4,

	/* Shorter blocks than this many times the array are better unpacked. */
	PROBING_RATIO = 2,

	/* For fewer, a search in every lane is not worth setting up. */
	MIN_VALUES_SEARCHED = 12
};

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

/* Adds the lanes found in the window from an index on. indexes may be NULL. */
KERNEL_INLINE uint32_t
add_matches(uint8_t *indexes, uint32_t count, uint32_t found, uint32_t index)
{
	if (indexes == NULL)
		return count + popcount(found);
	return append_marked(indexes, count, found,
						 lane_numbers() + (uint16_t) index);
}

/* Lists where in the lengths the blocks first..last+1 start: after a zero. */
KERNEL_INLINE void
find_block_starts(const Chunk *blocks, uint32_t first, uint32_t last,
				  uint8_t *starts)
{
	put_value(starts, 0, 0);
	for (uint32_t bit = 0, found = 1; found <= last + 1; bit += 64)
	{
		uint64_t zeros = ~word_holding(block_lengths(blocks), bit);

		if (found + popcount(zeros) > first)
			spread_word(starts + (size_t) VALUE_BYTES * found, zeros, bit + 1);
		found += popcount(zeros);
	}
}

KERNEL_INLINE bool
own_block_has(const uint8_t *lows, const uint8_t *starts, const uint8_t *value)
{
	size_t block = value[1];
	uint32_t start = value_at(starts, block);

	return block_has(lows + start - block,
					 value_at(starts, block + 1) - start - 1, value[0]);
}

KERNEL_OUTLINE uint32_t
probe_blocks(const uint8_t *array, uint32_t value_count, const Chunk *blocks,
			 uint8_t *indexes)
{
	uint8_t starts[VALUE_BYTES * (BYTE_BLOCKS + 64) + OUTPUT_SLACK];
	const uint8_t *lows = blocks->payload;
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
	find_block_starts(blocks, value_at(array, 0) >> 8,
					  value_at(array, value_count - 1) >> 8, starts);
	for (size_t i = 0; i < value_count; i++)
	{
		put_value(indexes, count, (uint32_t) i);
		count += own_block_has(lows, starts, array + VALUE_BYTES * i);
	}
	return count;
}

#ifdef HAS_BLOCK_SEARCH

/* How many values lie before a block. */
KERNEL_INLINE uint32_t
values_before(const uint8_t *starts, size_t block)
{
	return value_at(starts, block) - (uint32_t) block;
}

/* The upper byte of a value of an array, or else of blocks with these ones. */
KERNEL_INLINE uint32_t
block_of(const uint8_t *payload, const uint8_t *ones, size_t index)
{
	return ones == NULL ? payload[VALUE_BYTES * index + 1]
						: (uint8_t) (ones[index] - index);
}

/* Takes as many values at a time as meet SEARCHED_BYTES of the blocks. */
KERNEL_INLINE uint32_t
match_by_block_search(const uint8_t *payload, const uint8_t *ones,
					  uint32_t value_count, const Chunk *blocks,
					  uint8_t *indexes)
{
	uint8_t starts[VALUE_BYTES * (BYTE_BLOCKS + 64) + OUTPUT_SLACK];
	uint32_t usual_width =
		min_u32(SEARCHED_BYTES * 3 / 4 * value_count / blocks->cardinality + 1,
				VECTOR_BYTES);
	SearchedBlocks searched;
	uint32_t count = 0;

	find_block_starts(blocks, 0, BYTE_BLOCKS - 1, starts);
	open_for_search(&searched, blocks, starts);
	for (uint32_t i = 0, width; i < value_count; i += width)
	{
		uint32_t first = values_before(starts, block_of(payload, ones, i));
		uint32_t size;

		for (width = min_u32(value_count - i, usual_width);; width /= 2)
		{
			size = values_before(starts,
								 block_of(payload, ones, i + width - 1) + 1) -
				   first;
			if (size <= SEARCHED_BYTES || width == 1)
				break;
		}

		SplitValues values =
			ones == NULL
				? split_array(payload + (size_t) VALUE_BYTES * i, width)
				: split_blocks(payload, ones, i, width);
		uint64_t found =
			size <= SEARCHED_BYTES
				? search_blocks(&searched, first, size, values, width)
				: block_has(blocks->payload + first, size, values.lows[0]);

		count = add_matches(indexes, count, (uint32_t) found, i);
		count = add_matches(indexes, count, (uint32_t) (found >> WINDOW_VALUES),
							i + WINDOW_VALUES);
	}
	return count;
}

#endif
