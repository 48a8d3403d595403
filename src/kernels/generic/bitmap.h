/* Bitmaps with bitmaps, and with the trees that lie over them. */

/* Counts the nonzero bytes, and marks them in masks. */
KERNEL_INLINE uint32_t
mark_nonzero(uint8_t *masks, Vec bytes)
{
	uint64_t mask = vec_nonzero(bytes);

	store_mask(masks, mask);
	return popcount(mask);
}

KERNEL_INLINE Vec
combine_vectors(CombineOp op, const uint8_t *a, const uint8_t *b, size_t offset,
				uint8_t *out)
{
	Vec bits = vec_combine(op, vec_load(a + offset), vec_load(b + offset));

	if (out != NULL)
		vec_store(out + offset, bits);
	return bits;
}

/* Profiling leaves the CPU too busy to run ahead in three streams itself. */
KERNEL_INLINE Vec
combine_and_prefetch(CombineOp op, const uint8_t *a, const uint8_t *b,
					 size_t offset, uint8_t *out)
{
	const size_t distance = 2048;

	if (out != NULL && offset % CACHE_LINE_BYTES == 0)
	{
		__builtin_prefetch(address_beyond(a, offset + distance));
		__builtin_prefetch(address_beyond(b, offset + distance));
		__builtin_prefetch(address_beyond(out, offset + distance / 2));
	}
	return combine_vectors(op, a, b, offset, out);
}

/* Profiles the result while it is in registers. out may be NULL. */
KERNEL_INLINE Draft
combine_bitmaps(CombineOp op, const uint8_t *a, const uint8_t *b, uint8_t *out)
{
	const uint32_t stride = BITMAP_BYTES / 8;
	_Alignas(CACHE_LINE_BYTES) uint8_t bytes_present[CHUNK_WORDS];
	uint8_t masks[CHUNK_WORDS + CHUNK_BLOCKS + ROOT_BYTES + OUTPUT_SLACK];
	BitTally tally = {0};
	uint32_t tree_size = 0;
	size_t i = 0;

	/*
	 * Once there are too many runs to store, their number makes no difference.
	 */
	while (i < BITMAP_BYTES &&
		   RUN_BYTES * vec_sum(tally.run_starts) < BITMAP_BYTES)
		for (size_t end = i + stride; i < end; i += VECTOR_BYTES)
		{
			Vec bits = combine_and_prefetch(op, a, b, i, out);

			tally_add(&tally, bits);
			tree_size += mark_nonzero(bytes_present + i / 8, bits);
		}
	for (; i < BITMAP_BYTES; i += VECTOR_BYTES)
	{
		Vec bits = combine_and_prefetch(op, a, b, i, out);

		tally.bits += vec_popcount(bits);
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

KERNEL_INLINE uint32_t
combine_and_count(CombineOp op, const uint8_t *a, const uint8_t *b,
				  uint8_t *out)
{
	Vec counts = {0};

#pragma GCC unroll 4
	for (size_t i = 0; i < BITMAP_BYTES; i += VECTOR_BYTES)
		counts += vec_popcount(combine_vectors(op, a, b, i, out));
	return vec_sum(counts);
}

KERNEL_FUNCTION __attribute__((nonnull)) uint32_t
bitmap_combine_unprofiled(CombineOp op, const uint8_t *a, const uint8_t *b,
						  uint8_t *out)
{
	return WITH_CONSTANT_OP(combine_and_count, op, a, b, out);
}

KERNEL_FUNCTION ChunkProfile
bitmap_profile(const uint8_t *bitmap)
{
	return combine_bitmaps(COMBINE_OR, bitmap, bitmap, NULL).profile;
}

#ifndef OWN_BITMAP_COUNT

KERNEL_INLINE uint32_t
count_common_bits(const uint8_t *a, const uint8_t *b)
{
	return combine_and_count(COMBINE_AND, a, b, NULL);
}

#endif

/* A kernel that searches bits in its own way counts a single stream best. */
KERNEL_FUNCTION uint32_t
bitmap_count(const uint8_t *bitmap)
{
#ifdef OWN_BIT_SEARCH
	return count_bits(bitmap, CHUNK_VALUES);
#else
	return count_common_bits(bitmap, bitmap);
#endif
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
	return count_common_bits(bitmap, payload);
}

/* A guess from a sample: runs, a tree or a bitmap. */
KERNEL_FUNCTION ChunkKind
bitmap_likely_kind(const uint8_t *bitmap)
{
	const uint32_t stride = BITMAP_BYTES / 16;
	const uint32_t sampled = 16 * VECTOR_BYTES;
	BitTally tally = {0};
	uint32_t leaves = 0;

	for (uint32_t i = 0; i < BITMAP_BYTES; i += stride)
	{
		tally_add(&tally, vec_load(bitmap + i));
		leaves += popcount(vec_nonzero(vec_load(bitmap + i)));
	}

	uint32_t runs = vec_sum(tally.run_starts);

	if (4 * runs < leaves && 6 * runs < sampled)
		return CHUNK_RUNS;
	return 2 * leaves <= sampled ? CHUNK_TREE : CHUNK_BITMAP;
}

KERNEL_FUNCTION Draft
bitmap_to_tree(const uint8_t *bitmap, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t bytes_present[CHUNK_WORDS];
	uint8_t *leaves_end = fold_bytes(bitmap, BITMAP_BYTES, bytes_present, out);

	return tree_draft(out, leaves_end,
					  fold_word_masks(bytes_present, leaves_end));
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

/* With every bit of flip set, the tree less the bitmap. */
KERNEL_FUNCTION Draft
tree_and_bitmap(const Chunk *tree, const uint8_t *bitmap, uint64_t flip,
				uint8_t *out)
{
	uint8_t *leaves_end = out;
	TreeWalk walk;
	Vec bits;

	for (walk_begin(&walk, tree); walk_next(&walk, &bits);)
		append_nonzero(&leaves_end, walk.bytes_present + walk.offset / 8,
					   bits & (vec_load(bitmap + walk.offset) ^ flip));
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
