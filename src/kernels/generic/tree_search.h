/* Point queries on a tree: down by counting bits, and up by finding them. */

enum
{
	DENSE_TREE_BYTES = 1536
};

KERNEL_INLINE uint32_t
blocks_before(const uint8_t *root, uint32_t block)
{
	uint32_t in_first_word = popcount(load_le64(root));

	return (in_first_word & (0 - block / 64)) +
		   popcount(word_holding(root, block) & bits_before(block));
}

/* A value's slots in the block masks, the word masks and the leaves. */
typedef struct TreePath
{
	Slot word;
	Slot leaf;
	Slot value;
} TreePath;

/*
 * The leaf that a bit of the word masks owns, or would own. Many masks are
 * counted from the nearer end.
 */
KERNEL_INLINE uint32_t
find_leaf(const Tree *tree, uint32_t bit)
{
	uint32_t words = tree_word_count(tree);
	uint32_t word = bit / 8;

	if (words <= CHUNK_WORDS / 2)
		return count_bits_within(tree->word_masks, words, bit);

	uint32_t is_late = 0 - (uint32_t) (2 * word > words);
	uint32_t count =
		count_bits_within(tree->word_masks + (word & is_late), CHUNK_WORDS / 2,
						  8 * min_u32(word, words - word));

	return ((tree_leaf_count(tree) - 2 * count) & is_late) + count +
		   popcount(tree->word_masks[word] & bits_before(bit % 8));
}

/*
 * Each stream is found by way of the next, so a search in a large tree would
 * wait for one line after another. Scattered values lie about where expected.
 */
KERNEL_INLINE Tree
tree_open_at(const Chunk *chunk, uint32_t value)
{
	if (chunk->size >= DENSE_TREE_BYTES)
	{
		const uint8_t *root = tree_root(chunk);
		uint32_t likely_leaves = chunk->size - CHUNK_WORDS - CHUNK_BLOCKS;

		__builtin_prefetch(root - CHUNK_BLOCKS / 2);
		__builtin_prefetch(root - CHUNK_BLOCKS);
		__builtin_prefetch(chunk->payload +
						   likely_leaves * value / CHUNK_VALUES);
	}
	return tree_open(chunk);
}

KERNEL_INLINE TreePath
tree_find_path(const Tree *tree, uint32_t value)
{
	Slot block = {value / 512, true};
	TreePath path;

	path.word = slot_descend(block, tree->root,
							 blocks_before(tree->root, block.bit), value / 64);
	path.leaf = slot_descend(
		path.word, tree->block_masks,
		count_bits_within(tree->block_masks, CHUNK_BLOCKS, path.word.bit),
		value / 8);
	path.value = slot_descend(path.leaf, tree->word_masks,
							  find_leaf(tree, path.leaf.bit), value);
	return path;
}

/* The value with these bits in the block masks, word masks and leaves. */
KERNEL_INLINE uint32_t
tree_join(const Tree *tree, uint32_t word, uint32_t leaf, uint32_t bit)
{
	uint32_t in_first_word = popcount(load_le64(tree->root));
	uint32_t is_second = word / 8 >= in_first_word;
	uint32_t block =
		64 * is_second +
		select_in_word(word_holding(tree->root, 64 * is_second),
					   word / 8 - (in_first_word & (0 - is_second)));

	return block * 512 + word % 8 * 64 + leaf % 8 * 8 + bit % 8;
}

KERNEL_INLINE bool
tree_contains(const Chunk *chunk, uint32_t value)
{
	const uint8_t *root = tree_root(chunk);
	uint32_t blocks = popcount(load_le64(root)) + popcount(load_le64(root + 8));
	uint32_t word = 8 * blocks_before(root, value / 512) + value / 64 % 8;

	/*
	 * In a small tree most values are ruled out here, within a cache line or
	 * two.
	 */
	if (chunk->size < DENSE_TREE_BYTES &&
		!(test_bit(root, value / 512) & test_bit(root - blocks, word)))
		return false;

	Tree tree = tree_open_at(chunk, value);
	Slot slot = tree_find_path(&tree, value).value;

	return slot.is_exact & test_bit(tree.leaves, slot.bit);
}

KERNEL_INLINE uint32_t
tree_rank(const Chunk *chunk, uint32_t value)
{
	Tree tree = tree_open_at(chunk, value);
	Slot slot = tree_find_path(&tree, value).value;

	return count_bits(tree.leaves, slot.bit + slot.is_exact);
}

KERNEL_INLINE uint32_t
tree_select(const Chunk *chunk, uint32_t index)
{
	/* Counting goes through all of a tree, so start on all of it at once. */
#pragma GCC unroll 4
	for (uint32_t quarter = 1; quarter <= 4; quarter++)
		__builtin_prefetch(chunk->payload + chunk->size * quarter / 4);

	Tree tree = tree_open(chunk);

	/* With this bound, the first search need not wait for the tree to open. */
	uint32_t bit = select_one(tree.leaves, chunk->size - ROOT_BYTES, index);
	uint32_t leaf =
		select_one(tree.word_masks, tree_word_count(&tree), bit / 8);
	uint32_t word = select_nearby(tree.block_masks, tree_block_count(&tree),
								  CHUNK_BLOCKS, 0, leaf / 8);

	return tree_join(&tree, word, leaf, bit);
}

/* No byte of a stream is zero, so the next set bit is within two bytes. */
KERNEL_INLINE uint32_t
next_in_stream(const uint8_t *stream, uint32_t from)
{
	return from + lowest_bit(load_le16(stream + from / 8) >> from % 8);
}

/* Likewise the last one before end, which must exist. */
KERNEL_INLINE uint32_t
prev_in_stream(const uint8_t *stream, uint32_t end)
{
	uint32_t byte = (end - 1) / 8;
	uint32_t bits = stream[byte] & (0xffU >> (0 - end) % 8);
	uint32_t is_empty = bits == 0;

	byte -= is_empty;
	return 8 * byte + highest_bit(bits | (stream[byte] & (0 - is_empty)));
}

/* 1 if a bit is in the byte that a slot stands in. */
KERNEL_INLINE uint32_t
is_beside(Slot slot, uint32_t bit)
{
	return slot.is_exact & (slot.bit / 8 == bit / 8);
}

/* Going up, each level moves on only if the one below has left its byte. */
KERNEL_INLINE uint32_t
tree_next(const Chunk *chunk, uint32_t value)
{
	Tree tree = tree_open_at(chunk, value);
	TreePath path = tree_find_path(&tree, value);
	uint32_t bit = next_in_stream(tree.leaves, path.value.bit);

	if (bit >= 8 * tree_leaf_count(&tree))
		return NO_VALUE;

	uint32_t leaf =
		next_in_stream(tree.word_masks, path.leaf.bit + path.value.is_exact -
											is_beside(path.value, bit));
	uint32_t word =
		next_in_stream(tree.block_masks, path.word.bit + path.leaf.is_exact -
											 is_beside(path.leaf, leaf));

	return tree_join(&tree, word, leaf, bit);
}

KERNEL_INLINE uint32_t
tree_prev(const Chunk *chunk, uint32_t value)
{
	Tree tree = tree_open_at(chunk, value);
	TreePath path = tree_find_path(&tree, value);
	uint32_t end = path.value.bit + path.value.is_exact;

	if (end <= lowest_bit(tree.leaves[0]))
		return NO_VALUE;

	uint32_t bit = prev_in_stream(tree.leaves, end);
	uint32_t leaf = prev_in_stream(tree.word_masks,
								   path.leaf.bit + is_beside(path.value, bit));
	uint32_t word = prev_in_stream(tree.block_masks,
								   path.word.bit + is_beside(path.leaf, leaf));

	return tree_join(&tree, word, leaf, bit);
}
