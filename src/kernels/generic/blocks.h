/*
 * Chunks in byte blocks (see chunk.h). The index-th value has its one at bit
 * index + its upper byte, since that many blocks have ended before it.
 */

KERNEL_INLINE const uint8_t *
block_lengths(const Chunk *blocks)
{
	return blocks->payload + blocks->cardinality;
}

KERNEL_INLINE uint32_t
block_lengths_size(const Chunk *blocks)
{
	return blocks->size - blocks->cardinality;
}

#ifndef OWN_LIST_ONES

/*
 * Stores base + i as a byte for each bit i of a word; base is a multiple of 64.
 */
KERNEL_INLINE void
list_ones(uint8_t *to, const uint8_t *word, uint8_t base)
{
	const uint64_t each_byte = 0x0101010101010101;
	uint64_t bases = base * each_byte;

#pragma GCC unroll 8
	for (uint32_t i = 0; i < 8; i++, bases += 8 * each_byte)
	{
		uint32_t mask = word[i];

		store_le64(to, bit_positions[mask] + bases);
		to += popcount(mask);
	}
}

#endif

/* Lists where the ones of the lengths are, modulo 256. */
KERNEL_INLINE void
find_ones(const Chunk *blocks, uint8_t *ones)
{
	const uint8_t *lengths = block_lengths(blocks);
	size_t size = block_lengths_size(blocks);

	for (size_t i = 0; i < size; i += 8)
	{
		uint32_t count = popcount(load_le64(lengths + i));

		list_ones(ones, lengths + i, (uint8_t) (8 * i));
		ones += count;
	}
}

#ifndef OWN_UNPACK

enum
{
	UNPACK_WINDOWS = 1
};

/*
 * The values from an index on. The lengths take 48 bytes or more, so this may
 * pass the lower bytes.
 */
KERNEL_INLINE void
unpack_windows(const uint8_t *lows, const uint8_t *ones, size_t index,
			   Values windows[UNPACK_WINDOWS])
{
	windows[0] = (widen_bytes(ones + index) - lane_numbers() - (uint16_t) index)
					 << 8 |
				 widen_bytes(lows + index);
}

#endif

KERNEL_FUNCTION uint32_t
blocks_to_array(const Chunk *blocks, uint8_t *out)
{
	uint8_t ones[LIST_MAX_VALUES + OUTPUT_SLACK];
	const uint8_t *lows = blocks->payload;
	size_t count = blocks->cardinality;
	Values windows[UNPACK_WINDOWS];

	find_ones(blocks, ones);
	for (size_t i = 0; i < count;)
	{
		unpack_windows(lows, ones, i, windows);
#pragma GCC unroll 2
		for (size_t j = 0; j < UNPACK_WINDOWS; j++, i += WINDOW_VALUES)
			store_values(out, i, windows[j]);
	}
	return VALUE_BYTES * (uint32_t) count;
}

#ifndef OWN_ARRAY_STEPS

/* The lengths are first written with a byte for each bit. */
KERNEL_INLINE void
write_lengths(const uint8_t *array, uint32_t count, uint8_t *lengths)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t is_one[LIST_MAX_VALUES + BYTE_BLOCKS];
	uint32_t bits = 8 * (byte_blocks_size(count) - count);

	memset(is_one, 0, bits);
#pragma GCC unroll 8
	for (size_t i = 0; i < count; i++)
		is_one[i + array[VALUE_BYTES * i + 1]] = 1;
	for (uint32_t i = 0; i < bits; i += VECTOR_BYTES)
		store_mask(lengths + i / 8, vec_nonzero(vec_load(is_one + i)));
}

#endif

KERNEL_FUNCTION uint32_t
array_to_blocks(const Chunk *array, uint8_t *out)
{
	const uint8_t *values = array->payload;
	uint32_t count = array->size / VALUE_BYTES;

	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
		store_low_bytes(out + i, window_at(values, i, count));
	write_lengths(values, count, out + count);
	return byte_blocks_size(count);
}

KERNEL_INLINE uint32_t
count_words(const uint8_t *bits, size_t size, uint64_t flip)
{
	uint32_t count = 0;

#pragma GCC unroll 8
	for (size_t i = 0; i < size; i += 8)
		count += popcount(load_le64(bits + i));
	return flip == 0 ? count : 8 * (uint32_t) size - count;
}

/* Halves eight words three times. Reads the seventh only if it is needed. */
KERNEL_INLINE uint32_t
select_in_eight_words(const uint8_t *bits, uint64_t flip, uint32_t index)
{
	size_t skipped = 0;

#pragma GCC unroll 3
	for (size_t half = 32; half >= 8; half /= 2)
	{
		uint32_t count = count_words(bits + skipped, half, flip);
		uint32_t is_past = 0 - (uint32_t) (index >= count);

		skipped += half & is_past;
		index -= count & is_past;
	}
	return 8 * (uint32_t) skipped +
		   select_in_word(load_le64(bits + skipped) ^ flip, index);
}

/*
 * select_bit in the lengths, which for most chunks are too short for vectors.
 */
KERNEL_INLINE uint32_t
select_length_bit(const Chunk *blocks, uint64_t flip, uint32_t index)
{
	const uint32_t reach = 64;
	const uint8_t *lengths = block_lengths(blocks);
	uint32_t size = block_lengths_size(blocks);
	uint32_t skipped = 0;

	if (size > 2 * reach)
		return select_bit(lengths, size, flip, index);
	if (size > reach)
	{
		uint32_t total =
			flip == 0 ? blocks->cardinality : 8 * size - blocks->cardinality;
		uint32_t count =
			total - count_words(lengths + size - reach, reach, flip);
		uint32_t is_past = 0 - (uint32_t) (index >= count);

		skipped = (size - reach) & is_past;
		index -= count & is_past;
	}
	return 8 * skipped + select_in_eight_words(lengths + skipped, flip, index);
}

KERNEL_INLINE uint32_t
blocks_select(const Chunk *blocks, uint32_t index)
{
	uint32_t one = select_length_bit(blocks, 0, index);

	return (one - index) << 8 | blocks->payload[index];
}

/* The first one, or with flip the first zero, from a position on. It exists. */
KERNEL_INLINE uint32_t
next_length_bit(const Chunk *blocks, uint32_t position, uint64_t flip)
{
	for (;; position += 56)
	{
		uint32_t offset = min_u32(position / 8, block_lengths_size(blocks) - 8);
		uint64_t bits = (load_le64(block_lengths(blocks) + offset) ^ flip) >>
						(position - 8 * offset);

		if (bits != 0)
			return position + lowest_bit(bits);
	}
}

/* Reads PROBE_BYTES or more, which the lengths after the lower bytes allow. */
KERNEL_INLINE bool
block_has(const uint8_t *lows, uint32_t length, uint8_t low)
{
	for (; __builtin_expect(length >= PROBE_BYTES, 0);
		 length -= PROBE_BYTES, lows += PROBE_BYTES)
		if (probe_bytes(lows, low) != 0)
			return true;
	return (probe_bytes(lows, low) & bits_before(length)) != 0;
}

/* The bytes increase, and may be overread likewise. */
KERNEL_INLINE uint32_t
count_bytes_below(const uint8_t *bytes, uint32_t count, uint8_t bound)
{
	uint32_t below = 0;

	for (; __builtin_expect(count - below >= PROBE_BYTES, 0) &&
		   bytes[below + PROBE_BYTES - 1] < bound;)
		below += PROBE_BYTES;
	return below +
		   lowest_bit(probe_bytes_from(bytes + below, bound) |
					  (uint64_t) 1 << min_u32(count - below, PROBE_BYTES));
}

/* The bit of the lengths at which a block's ones begin. */
KERNEL_INLINE uint32_t
find_block(const Chunk *blocks, uint32_t block)
{
	return block == 0 ? 0
					  : select_length_bit(blocks, UINT64_MAX, block - 1) + 1;
}

KERNEL_INLINE bool
blocks_contains(const Chunk *blocks, uint32_t value)
{
	uint32_t start = find_block(blocks, value >> 8);

	return block_has(blocks->payload + start - (value >> 8),
					 next_length_bit(blocks, start, UINT64_MAX) - start,
					 (uint8_t) value);
}

/* The bit of the lengths at which a value's one is, or would be put in. */
KERNEL_INLINE uint32_t
find_one(const Chunk *blocks, uint32_t value)
{
	uint32_t start = find_block(blocks, value >> 8);

	return start +
		   count_bytes_below(blocks->payload + start - (value >> 8),
							 next_length_bit(blocks, start, UINT64_MAX) - start,
							 (uint8_t) value);
}

KERNEL_INLINE ListPlace
blocks_find(const Chunk *blocks, uint32_t bound)
{
	uint32_t one = find_one(blocks, bound);
	uint32_t index = one - (bound >> 8);

	if (index == blocks->cardinality)
		return (ListPlace){index, NO_VALUE};
	return (ListPlace){index, (next_length_bit(blocks, one, 0) - index) << 8 |
								  blocks->payload[index]};
}

/* The largest value that is at most the bound, or NO_VALUE. */
KERNEL_INLINE uint32_t
blocks_prev(const Chunk *blocks, uint32_t bound)
{
	const uint8_t *lengths = block_lengths(blocks);
	uint32_t end = find_one(blocks, bound);

	end += test_bit(lengths, end) &
		   (blocks->payload[end - (bound >> 8)] == (uint8_t) bound);

	uint32_t rank = end - (bound >> 8);

	if (rank == 0)
		return NO_VALUE;

	/*
	 * The lower bytes lie before the lengths, so eight bytes can always be
	 * read.
	 */
	for (;; end -= 56)
	{
		uint64_t bits = load_le64(lengths + end / 8 - 7) << (8 - end % 8);

		if (bits != 0)
			return (end - 63 + highest_bit(bits) - rank) << 8 |
				   blocks->payload[rank - 1];
	}
}
