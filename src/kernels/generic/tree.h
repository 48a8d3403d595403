/* Finding the streams of a tree (see chunk.h), and ways to reach into them. */

typedef struct Tree
{
	const uint8_t *leaves;
	const uint8_t *word_masks;
	const uint8_t *block_masks;
	const uint8_t *root;
} Tree;

KERNEL_INLINE const uint8_t *
tree_root(const Chunk *chunk)
{
	return chunk->payload + chunk->size - ROOT_BYTES;
}

/* Each stream has a byte for each set bit of the next, so go backwards. */
KERNEL_INLINE Tree
tree_open(const Chunk *chunk)
{
	Tree tree = {.leaves = chunk->payload, .root = tree_root(chunk)};
	uint32_t blocks =
		popcount(load_le64(tree.root)) + popcount(load_le64(tree.root + 8));

	tree.block_masks = tree.root - blocks;
	tree.word_masks =
		tree.block_masks -
		count_bits_within(tree.block_masks, CHUNK_BLOCKS, 8 * blocks);
	return tree;
}

KERNEL_INLINE uint32_t
tree_leaf_count(const Tree *tree)
{
	return (uint32_t) (tree->word_masks - tree->leaves);
}

KERNEL_INLINE uint32_t
tree_word_count(const Tree *tree)
{
	return (uint32_t) (tree->block_masks - tree->word_masks);
}

KERNEL_INLINE uint32_t
tree_block_count(const Tree *tree)
{
	return (uint32_t) (tree->root - tree->block_masks);
}

KERNEL_INLINE size_t
size_of_tree(const Tree *tree)
{
	return (size_t) (tree->root - tree->leaves) + ROOT_BYTES;
}

/*
 * Asks for the set's next chunk, at the pace at which this one is read. That
 * keeps memory busy, where asking for it all at once would stall.
 */
KERNEL_INLINE void
prefetch_next_tree(const uint8_t *leaves, size_t tree_size, size_t words_read)
{
	__builtin_prefetch(address_beyond(leaves, tree_size + words_read));
}

/* Leaves that are not neighbours may look like one run, but never like more. */
KERNEL_INLINE ChunkProfile
tree_profile(const uint8_t *leaves, uint32_t leaf_count, uint32_t tree_size)
{
	BitTally tally = {0};
	uint32_t i = 0;

	for (; i + VECTOR_BYTES <= leaf_count; i += VECTOR_BYTES)
		tally_add(&tally, vec_load(leaves + i));
	tally_add(&tally, vec_load_partial(leaves + i, leaf_count - i));
	return tally_profile(&tally, tree_size);
}

/* Writes a bit for each of the chunk's words: is it nonzero? */
KERNEL_INLINE void
unfold_block_masks(const Tree *tree, uint8_t words_present[CHUNK_BLOCKS])
{
	unfold_bytes(tree->block_masks, tree->root, CHUNK_BLOCKS, words_present);
}

/* Writes a bit for each byte of the chunk's bitmap: is it nonzero? */
KERNEL_INLINE void
unfold_word_masks(const Tree *tree, uint8_t bytes_present[CHUNK_WORDS])
{
	_Alignas(CACHE_LINE_BYTES) uint8_t words_present[CHUNK_BLOCKS];

	unfold_block_masks(tree, words_present);
	unfold_bytes(tree->word_masks, words_present, CHUNK_WORDS, bytes_present);
}

/* The reverse: writes all that follows a tree's leaves, and returns its end. */
KERNEL_INLINE uint8_t *
fold_word_masks(const uint8_t bytes_present[CHUNK_WORDS], uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t words_present[CHUNK_BLOCKS];
	uint8_t root[ROOT_BYTES];

	out = fold_bytes(bytes_present, CHUNK_WORDS, words_present, out);
	out = fold_bytes(words_present, CHUNK_BLOCKS, root, out);
	memcpy(out, root, ROOT_BYTES);
	return out + ROOT_BYTES;
}

KERNEL_INLINE Draft
tree_draft(const uint8_t *start, const uint8_t *leaves_end, const uint8_t *end)
{
	uint32_t size = (uint32_t) (end - start);

	return (Draft){CHUNK_TREE, size,
				   tree_profile(start, (uint32_t) (leaves_end - start), size)};
}

/* Running bit counts that make each of many look-ups take constant time. */
typedef struct TreeIndex
{
	_Alignas(CACHE_LINE_BYTES) uint8_t words_present[CHUNK_BLOCKS];
	uint16_t words_before[CHUNK_WORDS / 64];
	uint16_t leaves_before[BITMAP_BYTES / 64 + 1];
	Tree tree;
} TreeIndex;

/* The first step fills in words_present alone, which may settle a question. */
KERNEL_INLINE void
index_begin(TreeIndex *index, const Chunk *chunk)
{
	index->tree = tree_open(chunk);
	unfold_block_masks(&index->tree, index->words_present);
}

KERNEL_INLINE void
running_counts(const uint8_t *bits, uint32_t word_count, uint16_t *counts)
{
	uint32_t total = 0;

#pragma GCC unroll 4
	for (uint32_t i = 0; i < word_count; i++)
	{
		counts[i] = (uint16_t) total;
		total += popcount(load_le64(bits + (size_t) 8 * i));
	}
}

KERNEL_INLINE void
index_finish(TreeIndex *index)
{
	running_counts(index->words_present, CHUNK_WORDS / 64, index->words_before);
	running_counts(index->tree.word_masks,
				   tree_word_count(&index->tree) / 8 + 1, index->leaves_before);
}

KERNEL_INLINE uint32_t
indexed_count(const uint8_t *bits, const uint16_t *counts, uint32_t position)
{
	return counts[position / 64] +
		   popcount(word_holding(bits, position) & bits_before(position));
}

/* Where the mask of one of the chunk's words is, or would be. */
KERNEL_INLINE uint32_t
index_find_word(const TreeIndex *index, uint32_t word)
{
	return indexed_count(index->words_present, index->words_before, word);
}

/* The leaf that a bit of the word masks owns, or would own. */
KERNEL_INLINE uint32_t
index_find_leaf(const TreeIndex *index, uint32_t mask_bit)
{
	return indexed_count(index->tree.word_masks, index->leaves_before,
						 mask_bit);
}

/*
 * Where a value falls in a stream: at the bit that stands for it, or else, if
 * that part of the chunk was sliced away, at the first bit after the gap.
 */
typedef struct Slot
{
	uint32_t bit;
	bool is_exact;
} Slot;

/* Steps from a slot in masks to the child-th byte of the stream they mark. */
KERNEL_INLINE Slot
slot_descend(Slot slot, const uint8_t *masks, uint32_t child, uint32_t digit)
{
	bool is_exact = slot.is_exact & test_bit(masks, slot.bit);

	return (Slot){8 * child + (digit % 8 & (0 - (uint32_t) is_exact)),
				  is_exact};
}

KERNEL_INLINE Slot
index_find_slot(const TreeIndex *index, uint32_t value)
{
	Slot slot = {value / 64, true};

	slot = slot_descend(slot, index->words_present,
						index_find_word(index, slot.bit), value / 8);
	return slot_descend(slot, index->tree.word_masks,
						index_find_leaf(index, slot.bit), value);
}
