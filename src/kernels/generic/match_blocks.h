/* Which values of an array some byte blocks have, without unpacking those. */

enum
{
	/* For more values, it pays to find where every block starts. */
	MAX_BLOCK_SEARCHES = 4,

	/* Shorter blocks than this many times the array are better unpacked. */
	PROBING_RATIO = 2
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
