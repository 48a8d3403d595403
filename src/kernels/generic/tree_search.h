/* Point queries on a tree: down by counting bits, and up by selecting them. */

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

KERNEL_INLINE TreePath
tree_find_path(const Tree *tree, uint32_t value)
{
	Slot block = {value / 512, true};
	TreePath path;

	path.word = slot_descend(block, tree->root,
							 blocks_before(tree->root, block.bit), value / 64);
	path.leaf =
		slot_descend(path.word, tree->block_masks,
					 count_bits(tree->block_masks, path.word.bit), value / 8);
	path.value =
		slot_descend(path.leaf, tree->word_masks,
					 count_bits(tree->word_masks, path.leaf.bit), value);
	return path;
}

/* The value that a bit of the leaves stands for. */
KERNEL_INLINE uint32_t
tree_value_of(const Tree *tree, uint32_t bit)
{
	uint32_t leaf =
		select_one(tree->word_masks, tree_word_count(tree), bit / 8);
	uint32_t word = select_nearby(tree->block_masks, tree_block_count(tree),
								  CHUNK_BLOCKS, 0, leaf / 8);
	uint32_t in_first_word = popcount(load_le64(tree->root));
	uint32_t is_second = word / 8 >= in_first_word;
	uint32_t block =
		64 * is_second +
		select_in_word(word_holding(tree->root, 64 * is_second),
					   word / 8 - (in_first_word & (0 - is_second)));

	return block * 512 + word % 8 * 64 + leaf % 8 * 8 + bit % 8;
}

KERNEL_FUNCTION bool
tree_contains(const Chunk *chunk, uint32_t value)
{
	const uint8_t *root = tree_root(chunk);
	uint32_t blocks = popcount(load_le64(root)) + popcount(load_le64(root + 8));
	uint32_t word = 8 * blocks_before(root, value / 512) + value / 64 % 8;

	/* Most values are ruled out here, within a cache line or two. */
	if (!(test_bit(root, value / 512) & test_bit(root - blocks, word)))
		return false;

	Tree tree = tree_open(chunk);
	Slot slot = tree_find_path(&tree, value).value;

	return slot.is_exact & test_bit(tree.leaves, slot.bit);
}

KERNEL_FUNCTION uint32_t
tree_rank(const Chunk *chunk, uint32_t value)
{
	Tree tree = tree_open(chunk);
	Slot slot = tree_find_path(&tree, value).value;

	return count_bits(tree.leaves, slot.bit + slot.is_exact);
}

KERNEL_FUNCTION uint32_t
tree_select(const Chunk *chunk, uint32_t index)
{
	Tree tree = tree_open(chunk);

	/* With this bound, the search need not wait for the tree to be opened. */
	return tree_value_of(
		&tree, select_one(tree.leaves, chunk->size - ROOT_BYTES, index));
}

KERNEL_FUNCTION uint32_t
tree_next(const Chunk *chunk, uint32_t value)
{
	Tree tree = tree_open(chunk);
	uint32_t bit = tree_find_path(&tree, value).value.bit;

	/* No byte of a stream is zero, so a set bit follows within two bytes. */
	bit += lowest_bit(load_le16(tree.leaves + bit / 8) >> bit % 8);
	return bit < 8 * tree_leaf_count(&tree) ? tree_value_of(&tree, bit)
											: NO_VALUE;
}

KERNEL_FUNCTION uint32_t
tree_prev(const Chunk *chunk, uint32_t value)
{
	Tree tree = tree_open(chunk);
	Slot slot = tree_find_path(&tree, value).value;
	uint32_t end = slot.bit + slot.is_exact;
	uint32_t leaf = end / 8;
	uint64_t bits = tree.leaves[leaf] & bits_before(end % 8);

	if (bits == 0)
	{
		if (leaf == 0)
			return NO_VALUE;
		bits = tree.leaves[--leaf];
	}
	return tree_value_of(&tree, 8 * leaf + highest_bit(bits));
}
