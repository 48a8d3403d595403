/*
 * Any operation on two trees, stream by stream, with no branch on the data.
 *
 * Going down, each side gets a zero mask wherever only the other has one, so
 * that the streams line up. The leaves are then combined a vector at a time.
 * Going up, the bytes that have become zero are sliced away.
 */

/* The masks of one level of two trees, lined up and followed by zeros. */
typedef struct Level
{
	const uint8_t *a;
	const uint8_t *b;
	uint32_t count;
} Level;

typedef struct AlignedTrees
{
	Level roots;
	Level blocks;
	Level words;
	uint8_t block_masks[2][CHUNK_BLOCKS + VECTOR_BYTES];
	uint8_t word_masks[2][CHUNK_WORDS + VECTOR_BYTES];
} AlignedTrees;

KERNEL_INLINE Level
align_children(Level level, const uint8_t *a_children,
			   const uint8_t *b_children, uint8_t *a_out, uint8_t *b_out)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < level.count; i += MASK_BYTES)
	{
		uint64_t a_mask = load_mask(level.a + i);
		uint64_t b_mask = load_mask(level.b + i);
		uint64_t either = a_mask | b_mask;

		vec_compress(a_out + count, either, take_marked(&a_children, a_mask));
		vec_compress(b_out + count, either, take_marked(&b_children, b_mask));
		count += popcount(either);
	}
	store_mask(a_out + count, 0);
	store_mask(b_out + count, 0);
	return (Level){a_out, b_out, count};
}

KERNEL_INLINE void
align_trees(AlignedTrees *aligned, const Tree *a, const Tree *b)
{
	aligned->roots = (Level){a->root, b->root, ROOT_BYTES};
	aligned->blocks =
		align_children(aligned->roots, a->block_masks, b->block_masks,
					   aligned->block_masks[0], aligned->block_masks[1]);
	aligned->words =
		align_children(aligned->blocks, a->word_masks, b->word_masks,
					   aligned->word_masks[0], aligned->word_masks[1]);
}

/* Reads one side's leaves, in line with the other's. */
typedef struct LeafReader
{
	const uint8_t *leaves;
	const uint8_t *masks;
	size_t tree_size;
} LeafReader;

KERNEL_INLINE LeafReader
leaf_reader(const Tree *tree, const uint8_t *masks)
{
	return (LeafReader){tree->leaves, masks,
						(size_t) (tree->root - tree->leaves) + ROOT_BYTES};
}

KERNEL_INLINE Vec
read_leaves(LeafReader *reader, size_t word)
{
	prefetch_next_tree(reader->leaves, reader->tree_size, word);
	return take_marked(&reader->leaves, load_mask(reader->masks + word));
}

/* Writes the result's leaves, and its word masks in line with the level. */
KERNEL_INLINE uint8_t *
combine_leaves(CombineOp op, Level words, const Tree *a, const Tree *b,
			   uint8_t *word_masks, uint8_t *out)
{
	LeafReader left = leaf_reader(a, words.a);
	LeafReader right = leaf_reader(b, words.b);

	for (size_t i = 0; i < words.count; i += MASK_BYTES)
		append_nonzero(
			&out, word_masks + i,
			vec_combine(op, read_leaves(&left, i), read_leaves(&right, i)));
	return out;
}

/* Writes the nonzero children of a level, and the masks that mark them. */
KERNEL_INLINE uint8_t *
prune_children(Level level, const uint8_t *children, uint8_t *masks,
			   uint8_t *out)
{
	for (uint32_t i = 0; i < level.count; i += MASK_BYTES)
		append_nonzero(&out, masks + i,
					   take_marked(&children, load_mask(level.a + i) |
												  load_mask(level.b + i)));
	return out;
}

KERNEL_FUNCTION Draft
combine_open_trees(CombineOp op, const Tree *a, const Tree *b, uint8_t *out)
{
	AlignedTrees aligned;
	uint8_t word_masks[CHUNK_WORDS + 2 * ROOT_BYTES];
	uint8_t block_masks[CHUNK_BLOCKS + 2 * ROOT_BYTES];
	uint8_t root[ROOT_BYTES] = {0};

	align_trees(&aligned, a, b);

	uint8_t *leaves_end = WITH_CONSTANT_OP(combine_leaves, op, aligned.words, a,
										   b, word_masks, out);
	uint8_t *end =
		prune_children(aligned.blocks, word_masks, block_masks, leaves_end);

	end = prune_children(aligned.roots, block_masks, root, end);
	memcpy(end, root, ROOT_BYTES);
	return tree_draft(out, leaves_end, end + ROOT_BYTES);
}

KERNEL_FUNCTION Draft
tree_combine(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	if (b->kind == CHUNK_BITMAP)
		return tree_and_bitmap(a, b->payload, UINT64_MAX, out);

	Tree a_tree = tree_open(a);
	Tree b_tree = tree_open(b);

	return combine_open_trees(op, &a_tree, &b_tree, out);
}

KERNEL_INLINE uint32_t
count_common_leaves(const Tree *a, const Tree *b)
{
	AlignedTrees aligned;
	Vec counts = {0};

	align_trees(&aligned, a, b);

	LeafReader left = leaf_reader(a, aligned.words.a);
	LeafReader right = leaf_reader(b, aligned.words.b);

	for (size_t i = 0; i < aligned.words.count; i += MASK_BYTES)
		counts += vec_popcount(read_leaves(&left, i) & read_leaves(&right, i));
	return vec_sum(counts);
}
