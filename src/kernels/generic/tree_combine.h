/*
 * Any operation on two trees, stream by stream, with no branch on the data.
 *
 * Going down, the streams are lined up (tree_align.h). The leaves are then
 * combined a vector at a time. Going up, the bytes that have become zero are
 * sliced away.
 */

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
	return (LeafReader){tree->leaves, masks, size_of_tree(tree)};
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

#ifdef HAS_BIT_EXTRACTION

KERNEL_INLINE uint8_t *
unite_masks(Level level, uint8_t *out)
{
	for (size_t i = 0; i < level.count; i += VECTOR_BYTES)
		vec_store(out + i, vec_load(level.a + i) | vec_load(level.b + i));
	return out + level.count;
}

/* A union loses no byte, so each can go straight to its place. */
KERNEL_INLINE Draft
unite_trees(const AlignedTrees *aligned, const Tree *a, const Tree *b,
			uint8_t *out)
{
	const uint8_t *a_leaves = a->leaves;
	const uint8_t *b_leaves = b->leaves;
	Owners owners;

	find_owners(&owners, aligned->words);
	for (size_t i = 0; i < owners.count; i += VECTOR_BYTES)
	{
		prefetch_next_tree(a_leaves, size_of_tree(a), i / 4);
		prefetch_next_tree(b_leaves, size_of_tree(b), i / 4);
		vec_store(out + i,
				  take_marked(&a_leaves, load_mask(owners.a + i / 8)) |
					  take_marked(&b_leaves, load_mask(owners.b + i / 8)));
	}

	uint8_t *root = unite_masks(
		aligned->blocks, unite_masks(aligned->words, out + owners.count));

	for (size_t i = 0; i < ROOT_BYTES; i += 8)
		store_le64(root + i, load_le64(a->root + i) | load_le64(b->root + i));
	return tree_draft(out, out + owners.count, root + ROOT_BYTES);
}

#endif

KERNEL_FUNCTION Draft
combine_open_trees(CombineOp op, const Tree *a, const Tree *b, uint8_t *out)
{
	AlignedTrees aligned;
	uint8_t word_masks[CHUNK_WORDS + 2 * ROOT_BYTES];
	uint8_t block_masks[CHUNK_BLOCKS + 2 * ROOT_BYTES];
	uint8_t root[ROOT_BYTES] = {0};

	align_trees(&aligned, a, b);
#ifdef HAS_BIT_EXTRACTION
	if (op == COMBINE_OR && extracts_bits_quickly())
		return unite_trees(&aligned, a, b, out);
#endif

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
