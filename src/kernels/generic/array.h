/* Sorted arrays of values: searching, merging, and turning them into trees. */

/* The array must not be empty, and bound must be a value. */
KERNEL_INLINE uint32_t
count_below(const uint8_t *array, uint32_t count, uint32_t bound)
{
	size_t skipped = 0;

	while (count > WINDOW_VALUES)
	{
		uint32_t half = count / 2;

		skipped += value_at(array, skipped + half) < bound ? half : 0;
		count -= half;
	}
	return (uint32_t) skipped +
		   window_count_below(array + VALUE_BYTES * skipped, count, bound);
}

#ifndef OWN_ARRAY_STEPS

KERNEL_INLINE ChunkProfile
array_profile(const uint8_t *array, uint32_t count)
{
	/* The first value starts a run, a leaf, a word and a block. */
	ChunkProfile profile = {count, ROOT_BYTES + 3, 1};

	for (uint32_t i = 1; i < count; i++)
	{
		uint32_t previous = value_at(array, i - 1);
		uint32_t changed = value_at(array, i) ^ previous;

		profile.tree_size +=
			(changed >= 8) + (changed >= 64) + (changed >= 512);
		profile.min_runs += value_at(array, i) != previous + 1;
	}
	return profile;
}

/*
 * Groups increasing positions by eights. Writes each group's mask, and its
 * number as a value of groups. Returns how many there are.
 */
KERNEL_INLINE uint32_t
gather_level(const uint8_t *positions, uint32_t count, uint8_t *masks,
			 uint8_t *groups)
{
	uint32_t group = value_at(positions, 0) / 8;
	uint32_t last = 0;
	uint32_t mask = 0;
	uint32_t i = 0;

	do
	{
		uint32_t position = value_at(positions, i);
		uint32_t is_new = position / 8 != group;

		last += is_new;
		group = position / 8;
		mask = (mask & (is_new - 1)) | 1U << position % 8;
		masks[last] = (uint8_t) mask;
		put_value(groups, last, group);
	} while (++i < count);
	return last + 1;
}

KERNEL_FUNCTION uint32_t
array_merge(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	const uint8_t *a_at = a->payload;
	const uint8_t *b_at = b->payload;
	const uint8_t *a_end = a_at + a->size;
	const uint8_t *b_end = b_at + b->size;
	uint32_t keeps_common = op == COMBINE_OR;
	uint32_t count = 0;

	while (a_at < a_end && b_at < b_end)
	{
		uint32_t a_value = load_le16(a_at);
		uint32_t b_value = load_le16(b_at);

		put_value(out, count, min_u32(a_value, b_value));
		count += keeps_common | (a_value != b_value);
		a_at += (size_t) VALUE_BYTES * (a_value <= b_value);
		b_at += (size_t) VALUE_BYTES * (b_value <= a_value);
	}

	size_t rest = (size_t) (a_end - a_at) + (size_t) (b_end - b_at);

	memcpy(out + (size_t) VALUE_BYTES * count, a_at < a_end ? a_at : b_at,
		   rest);
	return count + (uint32_t) rest / VALUE_BYTES;
}

/* Writes each value's lower byte, and as a value, its upper byte + its index.
 */
KERNEL_INLINE void
split_values(const uint8_t *array, uint32_t count, uint8_t *lows, uint8_t *ones)
{
	uint32_t i = 0;

	do
	{
		lows[i] = (uint8_t) value_at(array, i);
		put_value(ones, i, (value_at(array, i) >> 8) + i);
	} while (++i < count);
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
