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

#ifndef OWN_UNPACK

enum
{
	/* How many bytes of block lengths are unpacked at once. */
	UNPACK_BYTES = 1
};

/* The values whose ones are in some lengths, after ended blocks have ended. */
KERNEL_INLINE uint32_t
unpack_values(const uint8_t *lengths, const uint8_t *lows, uint32_t ended,
			  uint8_t *out)
{
	unpack_byte(out, *lengths, lows, ended);
	return popcount(*lengths);
}

#endif

KERNEL_FUNCTION uint32_t
blocks_to_array(const Chunk *blocks, uint8_t *out)
{
	const uint8_t *lows = blocks->payload;
	const uint8_t *lengths = block_lengths(blocks);
	uint32_t size = block_lengths_size(blocks);
	size_t count = 0;

	for (uint32_t i = 0; i < size; i += UNPACK_BYTES)
		count +=
			unpack_values(lengths + i, lows + count, 8 * i - (uint32_t) count,
						  out + VALUE_BYTES * count);
	return VALUE_BYTES * (uint32_t) count;
}

KERNEL_FUNCTION uint32_t
array_to_blocks(const Chunk *array, uint8_t *out)
{
	uint8_t ones[LIST_BUFFER_BYTES];
	uint8_t masks[(LIST_MAX_VALUES + BYTE_BLOCKS) / 8 + OUTPUT_SLACK];
	uint8_t places[VALUE_BYTES * sizeof masks];
	uint32_t count = array->size / VALUE_BYTES;
	uint8_t *lengths = out + count;

	split_values(array->payload, count, out, ones);
	memset(lengths, 0, byte_blocks_size(count) - count);
	for (uint32_t i = gather_level(ones, count, masks, places); i-- > 0;)
		lengths[value_at(places, i)] = masks[i];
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
