/* Counting, selecting and slicing in streams of bits. */

enum
{
	/* A vector's worth of bytes is marked by this many bytes of mask. */
	MASK_BYTES = VECTOR_BYTES / 8
};

KERNEL_INLINE uint64_t
load_mask(const uint8_t *masks)
{
	return MASK_BYTES == 8	 ? load_le64(masks)
		   : MASK_BYTES == 4 ? load_le32(masks)
		   : MASK_BYTES == 2 ? load_le16(masks)
							 : *masks;
}

KERNEL_INLINE void
store_mask(uint8_t *masks, uint64_t mask)
{
	mask = LITTLE_ENDIAN_BITS(64, mask);
	memcpy(masks, &mask, MASK_BYTES);
}

KERNEL_INLINE Vec
vec_combine(CombineOp op, Vec a, Vec b)
{
	switch (op)
	{
		case COMBINE_AND:
			return a & b;
		case COMBINE_OR:
			return a | b;
		case COMBINE_XOR:
			return a ^ b;
		default:
			return a & ~b;
	}
}

/* Calls a loop with op as a constant, so that each operation gets its own. */
#define WITH_CONSTANT_OP(loop, op, ...)                                        \
	((op) == COMBINE_AND   ? loop(COMBINE_AND, __VA_ARGS__)                    \
	 : (op) == COMBINE_OR  ? loop(COMBINE_OR, __VA_ARGS__)                     \
	 : (op) == COMBINE_XOR ? loop(COMBINE_XOR, __VA_ARGS__)                    \
						   : loop(COMBINE_AND_NOT, __VA_ARGS__))

/* vec_expand that moves on to the bytes that follow. */
KERNEL_INLINE Vec
take_marked(const uint8_t **stream, uint64_t mask)
{
	Vec bytes = vec_expand(mask, *stream);

	*stream += popcount(mask);
	return bytes;
}

/* Appends the nonzero bytes to a stream, and marks them in masks. */
KERNEL_INLINE void
append_nonzero(uint8_t **stream, uint8_t *masks, Vec bytes)
{
	uint64_t mask = vec_nonzero(bytes);

	vec_compress(*stream, mask, bytes);
	*stream += popcount(mask);
	store_mask(masks, mask);
}

/* Slices the zeros out of size bytes. Returns the end of what is left. */
KERNEL_INLINE uint8_t *
fold_bytes(const uint8_t *bytes, uint32_t size, uint8_t *masks, uint8_t *out)
{
	for (uint32_t i = 0; i < size; i += VECTOR_BYTES)
		append_nonzero(&out, masks + i / 8, vec_load(bytes + i));
	return out;
}

/* Puts them back. */
KERNEL_INLINE void
unfold_bytes(const uint8_t *stream, const uint8_t *masks, uint32_t size,
			 uint8_t *bytes)
{
	for (uint32_t i = 0; i < size; i += VECTOR_BYTES)
		vec_store(bytes + i, take_marked(&stream, load_mask(masks + i / 8)));
}

#ifndef OWN_BIT_SEARCH

/* The first size bytes, fewer than a vector's worth, and then zeros. */
KERNEL_INLINE Vec
vec_load_partial(const uint8_t *bytes, uint32_t size)
{
	return vec_expand(bits_before(size), bytes);
}

/* May read the rest of the 64-bit word that holds the position. */
KERNEL_INLINE uint32_t
count_bits(const uint8_t *bits, uint32_t position)
{
	uint32_t size = position / 64 * 8;
	uint32_t count = 0;
	uint32_t i = 0;

	if (size >= 4 * VECTOR_BYTES)
	{
		Vec counts = {0};

		for (; i + VECTOR_BYTES <= size; i += VECTOR_BYTES)
			counts += vec_popcount(vec_load(bits + i));
		count = vec_sum(counts);
	}
	for (; i < size; i += 8)
		count += popcount(load_le64(bits + i));
	if (position % 64 != 0)
		count += popcount(load_le64(bits + size) & bits_before(position));
	return count;
}

#define count_bits_within(bits, size, position) count_bits(bits, position)

KERNEL_INLINE uint32_t
select_in_word(uint64_t word, uint32_t index)
{
	uint32_t position = 0;

	for (uint32_t width = 32; width >= 8; width /= 2)
	{
		uint32_t count = popcount(word >> position & bits_before(width));
		uint32_t is_past = 0 - (uint32_t) (index >= count);

		position += width & is_past;
		index -= count & is_past;
	}
	return position +
		   (uint8_t) (bit_positions[(uint8_t) (word >> position)] >> 8 * index);
}

/* select_bit in a short stream. May read the rest of the word that it finds. */
KERNEL_INLINE uint32_t
select_nearby(const uint8_t *bits, uint32_t size, uint32_t max_size,
			  uint64_t flip, uint32_t index)
{
	(void) size;
	(void) max_size;
	for (uint32_t position = 0;; position += 64)
	{
		uint64_t word = word_holding(bits, position) ^ flip;

		if (index < popcount(word))
			return position + select_in_word(word, index);
		index -= popcount(word);
	}
}

#endif

/* The index-th one, or with every bit of flip set, the index-th zero. */
KERNEL_INLINE uint32_t
select_bit(const uint8_t *bits, uint32_t size, uint64_t flip, uint32_t index)
{
	const uint32_t stride = 4 * VECTOR_BYTES;
	uint32_t skipped = 0;

	for (; skipped + stride < size; skipped += stride)
	{
		Vec counts = {0};

#pragma GCC unroll 4
		for (uint32_t i = 0; i < stride; i += VECTOR_BYTES)
			counts += vec_popcount(vec_load(bits + skipped + i) ^ flip);

		uint32_t count = vec_sum(counts);

		if (index < count)
			break;
		index -= count;
	}
	return 8 * skipped + select_nearby(bits + skipped,
									   min_u32(size - skipped, stride), stride,
									   flip, index);
}

KERNEL_INLINE uint32_t
select_one(const uint8_t *bits, uint32_t size, uint32_t index)
{
	return select_bit(bits, size, 0, index);
}

/* How many of the bits from..to-1 are set. */
KERNEL_INLINE uint32_t
count_bit_range(const uint8_t *bits, uint32_t from, uint32_t to)
{
	uint32_t skipped = from / 64 * 64;
	uint64_t first = word_holding(bits, from);

	if (to - skipped < 64)
		return popcount(first & bits_before(to) & ~bits_before(from));
	return count_bits(bits + skipped / 8, to - skipped) -
		   popcount(first & bits_before(from));
}

/* Counts set bits, and the runs that do not start at the bottom of a lane. */
typedef struct BitTally
{
	Vec bits;
	Vec run_starts;
} BitTally;

KERNEL_INLINE void
tally_add(BitTally *tally, Vec bits)
{
	tally->bits += vec_popcount(bits);
	tally->run_starts += vec_popcount(bits & ~(bits << 1 | 1));
}

KERNEL_INLINE ChunkProfile
tally_profile(const BitTally *tally, uint32_t tree_size)
{
	return (ChunkProfile){.cardinality = vec_sum(tally->bits),
						  .tree_size = tree_size,
						  .min_runs = vec_sum(tally->run_starts)};
}
