/* Bitmaps with bitmaps, and with the trees and runs that lie over them. */

/* Counts the nonzero bytes, and marks them in masks. */
KERNEL_INLINE uint32_t
mark_nonzero(uint8_t *masks, Vec bytes)
{
	uint64_t mask = vec_nonzero(bytes);

	store_mask(masks, mask);
	return popcount(mask);
}

/* Profiles the result while it is in registers. out may be NULL. */
KERNEL_INLINE Draft
combine_bitmaps(CombineOp op, const uint8_t *a, const uint8_t *b, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t bytes_present[CHUNK_WORDS];
	uint8_t masks[CHUNK_WORDS + CHUNK_BLOCKS + ROOT_BYTES + OUTPUT_SLACK];
	BitTally tally = {0};
	uint32_t tree_size = 0;

	for (uint32_t i = 0; i < BITMAP_BYTES; i += VECTOR_BYTES)
	{
		Vec bits = vec_combine(op, vec_load(a + i), vec_load(b + i));

		if (out != NULL)
			vec_store(out + i, bits);
		tally_add(&tally, bits);
		tree_size += mark_nonzero(bytes_present + i / 8, bits);
	}
	tree_size += (uint32_t) (fold_word_masks(bytes_present, masks) - masks);
	return (Draft){CHUNK_BITMAP, BITMAP_BYTES,
				   tally_profile(&tally, tree_size)};
}

KERNEL_FUNCTION Draft
bitmap_combine(CombineOp op, const uint8_t *a, const uint8_t *b, uint8_t *out)
{
	return WITH_CONSTANT_OP(combine_bitmaps, op, a, b, out);
}

KERNEL_FUNCTION ChunkProfile
bitmap_profile(const uint8_t *bitmap)
{
	return combine_bitmaps(COMBINE_OR, bitmap, bitmap, NULL).profile;
}

KERNEL_FUNCTION uint32_t
bitmap_intersect_count(const uint8_t *bitmap, const Chunk *other)
{
	const uint8_t *payload = other->payload;

	if (other->kind == CHUNK_RUNS)
	{
		uint32_t count = 0;

		for (uint32_t i = 0; i < other->size / RUN_BYTES; i++)
			count += count_bit_range(bitmap, run_first(payload, i),
									 run_last(payload, i) + 1);
		return count;
	}

	Vec counts = {0};

#pragma GCC unroll 4
	for (uint32_t i = 0; i < BITMAP_BYTES; i += VECTOR_BYTES)
		counts += vec_popcount(vec_load(bitmap + i) & vec_load(payload + i));
	return vec_sum(counts);
}

KERNEL_FUNCTION uint32_t
bitmap_to_tree(const uint8_t *bitmap, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t bytes_present[CHUNK_WORDS];
	uint8_t *leaves_end = fold_bytes(bitmap, BITMAP_BYTES, bytes_present, out);

	return (uint32_t) (fold_word_masks(bytes_present, leaves_end) - out);
}

/* Visits the vectors of a tree's bitmap that are not all zero. */
typedef struct TreeWalk
{
	_Alignas(CACHE_LINE_BYTES) uint8_t bytes_present[CHUNK_WORDS];
	const uint8_t *leaves;
	const uint8_t *root;
	uint64_t blocks_left;
	uint32_t root_bit; /* of the root's next word */
	uint32_t offset;   /* in the bitmap, of the vector just taken */
} TreeWalk;

KERNEL_INLINE void
walk_begin(TreeWalk *walk, const Chunk *chunk)
{
	Tree tree = tree_open(chunk);

	unfold_word_masks(&tree, walk->bytes_present);
	walk->leaves = tree.leaves;
	walk->root = tree.root;
	walk->blocks_left = 0;
	walk->root_bit = 0;
	walk->offset = BITMAP_BYTES - VECTOR_BYTES;
}

KERNEL_INLINE bool
walk_next(TreeWalk *walk, Vec *bits)
{
	walk->offset += VECTOR_BYTES;
	if (VECTOR_BYTES == 64 || walk->offset % 64 == 0)
	{
		for (; walk->blocks_left == 0; walk->root_bit += 64)
		{
			if (walk->root_bit == CHUNK_BLOCKS)
				return false;
			walk->blocks_left = word_holding(walk->root, walk->root_bit);
		}
		walk->offset =
			64 * (walk->root_bit - 64 + lowest_bit(walk->blocks_left));
		walk->blocks_left &= walk->blocks_left - 1;
	}
	*bits = take_marked(&walk->leaves,
						load_mask(walk->bytes_present + walk->offset / 8));
	return true;
}

KERNEL_INLINE void
apply_vector(CombineOp op, Vec bits, uint8_t *to)
{
	vec_store(to, vec_combine(op, vec_load(to), bits));
}

KERNEL_INLINE void
apply_chunk(CombineOp op, const Chunk *chunk, uint8_t *bitmap)
{
	TreeWalk walk;
	Vec bits;

	if (chunk->kind == CHUNK_BITMAP)
	{
		for (uint32_t i = 0; i < BITMAP_BYTES; i += VECTOR_BYTES)
			apply_vector(op, vec_load(chunk->payload + i), bitmap + i);
		return;
	}
	for (walk_begin(&walk, chunk); walk_next(&walk, &bits);)
		apply_vector(op, bits, bitmap + walk.offset);
}

KERNEL_FUNCTION void
apply_to_bitmap(CombineOp op, const Chunk *chunk, uint8_t *bitmap)
{
	if (op == COMBINE_OR)
		apply_chunk(COMBINE_OR, chunk, bitmap);
	else
		apply_chunk(COMBINE_XOR, chunk, bitmap);
}

KERNEL_FUNCTION Draft
tree_and_bitmap(const Chunk *tree, const uint8_t *bitmap, uint8_t *out)
{
	uint8_t *leaves_end = out;
	TreeWalk walk;
	Vec bits;

	for (walk_begin(&walk, tree); walk_next(&walk, &bits);)
		append_nonzero(&leaves_end, walk.bytes_present + walk.offset / 8,
					   bits & vec_load(bitmap + walk.offset));
	return tree_draft(out, leaves_end,
					  fold_word_masks(walk.bytes_present, leaves_end));
}

KERNEL_FUNCTION uint32_t
tree_and_bitmap_count(const Chunk *tree, const uint8_t *bitmap)
{
	Vec counts = {0};
	TreeWalk walk;
	Vec bits;

	for (walk_begin(&walk, tree); walk_next(&walk, &bits);)
		counts += vec_popcount(bits & vec_load(bitmap + walk.offset));
	return vec_sum(counts);
}
