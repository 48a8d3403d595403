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

/* Stores base + i as a byte for each bit i of a word; base is a multiple of 64.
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

enum
{
	ONES_BUFFER_BYTES = LIST_MAX_VALUES + OUTPUT_SLACK
};

/* Lists where the ones of the lengths are, modulo 256. */
KERNEL_INLINE void
find_ones(const Chunk *blocks, uint8_t ones[ONES_BUFFER_BYTES])
{
	const uint8_t *lengths = block_lengths(blocks);
	uint32_t size = block_lengths_size(blocks);

	for (uint32_t i = 0; i < size; i += 8)
	{
		uint32_t count = popcount(load_le64(lengths + i));

		list_ones(ones, lengths + i, (uint8_t) (8 * i));
		ones += count;
	}
}

/* The lengths take 48 bytes or more, so a window may pass the lower bytes. */
KERNEL_INLINE Values
unpack_window(const uint8_t *lows, const uint8_t *ones, Values indexes)
{
	return (widen_bytes(ones) - indexes) << 8 | widen_bytes(lows);
}

KERNEL_FUNCTION uint32_t
blocks_to_array(const Chunk *blocks, uint8_t *out)
{
	uint8_t ones[ONES_BUFFER_BYTES];
	const uint8_t *lows = blocks->payload;
	size_t count = blocks->cardinality;
	Values indexes = lane_numbers();

	find_ones(blocks, ones);
	for (size_t i = 0; i < count; i += WINDOW_VALUES, indexes += WINDOW_VALUES)
		store_values(out, i, unpack_window(lows + i, ones + i, indexes));
	return VALUE_BYTES * (uint32_t) count;
}

/* The lengths are first written with a byte for each bit. */
KERNEL_FUNCTION uint32_t
array_to_blocks(const Chunk *array, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t is_one[LIST_MAX_VALUES + BYTE_BLOCKS];
	const uint8_t *values = array->payload;
	uint32_t count = array->size / VALUE_BYTES;
	uint32_t bits = 8 * (byte_blocks_size(count) - count);

	memset(is_one, 0, bits);
#pragma GCC unroll 8
	for (size_t i = 0; i < count; i++)
		is_one[i + values[VALUE_BYTES * i + 1]] = 1;
	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
		store_low_bytes(out + i, window_at(values, i, count));
	for (uint32_t i = 0; i < bits; i += VECTOR_BYTES)
		store_mask(out + count + i / 8, vec_nonzero(vec_load(is_one + i)));
	return byte_blocks_size(count);
}

KERNEL_FUNCTION uint32_t
blocks_select(const Chunk *blocks, uint32_t index)
{
	uint32_t one =
		select_one(block_lengths(blocks), block_lengths_size(blocks), index);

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

/* The bytes increase. Lanes have no unsigned comparison, so it is spelt out. */
KERNEL_INLINE uint32_t
count_bytes_below(const uint8_t *bytes, uint32_t count, uint32_t bound)
{
	const uint64_t tops = 0x8080808080808080;
	uint64_t bounds = bound * (tops >> 7);
	uint32_t below = 0;
	uint32_t i = 0;

	do
	{
		uint32_t width = min_u32(count - i, VECTOR_BYTES - 1);
		Vec lows = vec_load_partial(bytes + i, width);
		Vec rest_reaches = (lows | tops) - (bounds & ~tops);
		Vec is_below =
			((~lows & bounds) | ~((lows ^ bounds) | rest_reaches)) & tops;

		below += popcount(vec_nonzero(is_below) & bits_before(width));
		i += width;
	} while (i < count);
	return below;
}

/* The bit of the lengths at which a value's one is, or would be put in. */
KERNEL_INLINE uint32_t
find_one(const Chunk *blocks, uint32_t value)
{
	uint32_t block = value >> 8;
	uint32_t start = block == 0 ? 0
								: select_bit(block_lengths(blocks),
											 block_lengths_size(blocks),
											 UINT64_MAX, block - 1) +
									  1;

	return start +
		   count_bytes_below(blocks->payload + start - block,
							 next_length_bit(blocks, start, UINT64_MAX) - start,
							 value & 0xff);
}

KERNEL_FUNCTION bool
blocks_contains(const Chunk *blocks, uint32_t value)
{
	uint32_t one = find_one(blocks, value);

	return test_bit(block_lengths(blocks), one) &
		   (blocks->payload[one - (value >> 8)] == (uint8_t) value);
}

KERNEL_FUNCTION ListPlace
blocks_find(const Chunk *blocks, uint32_t bound)
{
	uint32_t one = find_one(blocks, bound);
	uint32_t index = one - (bound >> 8);

	if (index == blocks->cardinality)
		return (ListPlace){index, NO_VALUE};
	return (ListPlace){index, (next_length_bit(blocks, one, 0) - index) << 8 |
								  blocks->payload[index]};
}
