/*
 * Intersections with a tree. Two sparse trees share few words, so looking
 * those up can beat the pass over both trees that tree_combine.h makes.
 */

enum
{
	/* Then the values of the common words fit a draft as an array. */
	MAX_WORDS_LOOKED_UP = 128
};

/* The words that two trees both have. */
typedef struct CommonWords
{
	TreeIndex a;
	TreeIndex b;
	_Alignas(CACHE_LINE_BYTES) uint8_t present[CHUNK_BLOCKS];
	uint8_t blocks[ROOT_BYTES];
	uint32_t count;
} CommonWords;

KERNEL_INLINE void
find_common_words(CommonWords *common, const Chunk *a, const Chunk *b)
{
	Vec counts = {0};

	index_begin(&common->a, a);
	index_begin(&common->b, b);
	for (uint32_t i = 0; i < CHUNK_BLOCKS; i += VECTOR_BYTES)
	{
		Vec both = vec_load(common->a.words_present + i) &
				   vec_load(common->b.words_present + i);

		vec_store(common->present + i, both);
		store_mask(common->blocks + i / 8, vec_nonzero(both));
		counts += vec_popcount(both);
	}
	common->count = vec_sum(counts);
}

KERNEL_INLINE bool
is_worth_looking_up(const CommonWords *common)
{
	return common->count <= MAX_WORDS_LOOKED_UP &&
		   common->count * WORDS_PER_LOOKUP <=
			   tree_word_count(&common->a.tree) +
				   tree_word_count(&common->b.tree);
}

KERNEL_INLINE uint64_t
index_load_word(const TreeIndex *index, uint32_t word)
{
	uint32_t mask_index = index_find_word(index, word);

	return expand_word(index->tree.word_masks[mask_index],
					   index->tree.leaves +
						   index_find_leaf(index, 8 * mask_index));
}

/* Returns the count, and writes the values as an array unless out is NULL. */
KERNEL_INLINE uint32_t
intersect_common_words(CommonWords *common, uint8_t *out)
{
	uint8_t words[VALUE_BYTES * MAX_WORDS_LOOKED_UP + OUTPUT_SLACK];
	uint32_t word_count = 0;
	uint32_t count = 0;

	for (uint32_t first = 0; first < CHUNK_BLOCKS; first += 64)
	{
		for (uint64_t blocks = word_holding(common->blocks, first); blocks != 0;
			 blocks &= blocks - 1)
		{
			uint32_t block = first + lowest_bit(blocks);

			spread_byte(words + (size_t) VALUE_BYTES * word_count,
						common->present[block], 8 * block);
			word_count += popcount(common->present[block]);
		}
	}
	index_finish(&common->a);
	index_finish(&common->b);
	for (uint32_t i = 0; i < word_count; i++)
	{
		uint32_t word = value_at(words, i);
		uint64_t bits = index_load_word(&common->a, word) &
						index_load_word(&common->b, word);

		if (out == NULL)
			count += popcount(bits);
		else
			for (; bits != 0; bits &= bits - 1)
				put_value(out, count++, 64 * word + lowest_bit(bits));
	}
	return count;
}

/* The bits of the leaves that a run covers: from..to-1. */
KERNEL_INLINE void
index_find_run(const TreeIndex *index, const uint8_t *runs, uint32_t run,
			   uint32_t *from, uint32_t *to)
{
	Slot last = index_find_slot(index, run_last(runs, run));

	*from = index_find_slot(index, run_first(runs, run)).bit;
	*to = last.bit + last.is_exact;
}

/* Intersects the tree with one of its own shape whose leaves are the runs. */
KERNEL_FUNCTION Draft
tree_and_runs(const Chunk *tree, const Chunk *runs, uint8_t *out)
{
	uint8_t covered[BITMAP_BYTES + ROOT_BYTES];
	bool covers_any = false;
	TreeIndex index;

	index_begin(&index, tree);
	index_finish(&index);
	memset(covered, 0, tree_leaf_count(&index.tree) + ROOT_BYTES);
	for (uint32_t i = 0; i < runs->size / RUN_BYTES; i++)
	{
		uint32_t from;
		uint32_t to;

		index_find_run(&index, runs->payload, i, &from, &to);
		if (from < to)
		{
			mark_bit_range(covered, from, to, false);
			covers_any = true;
		}
	}
	if (!covers_any)
		return (Draft){0};

	Tree cover = index.tree;

	cover.leaves = covered;
	return combine_open_trees(COMBINE_AND, &index.tree, &cover, out);
}

KERNEL_FUNCTION uint32_t
tree_and_runs_count(const Chunk *tree, const Chunk *runs)
{
	uint32_t count = 0;
	TreeIndex index;

	index_begin(&index, tree);
	index_finish(&index);
	for (uint32_t i = 0; i < runs->size / RUN_BYTES; i++)
	{
		uint32_t from;
		uint32_t to;

		index_find_run(&index, runs->payload, i, &from, &to);
		count += count_bit_range(index.tree.leaves, from, to);
	}
	return count;
}

KERNEL_FUNCTION Draft
tree_intersect(const Chunk *tree, const Chunk *other, uint8_t *out)
{
	CommonWords common;

	if (other->kind == CHUNK_RUNS)
		return tree_and_runs(tree, other, out);
	if (other->kind == CHUNK_BITMAP)
		return tree_and_bitmap(tree, other->payload, 0, out);

	find_common_words(&common, tree, other);
	if (common.count == 0)
		return (Draft){0};
	if (!is_worth_looking_up(&common))
		return combine_open_trees(COMBINE_AND, &common.a.tree, &common.b.tree,
								  out);

	uint32_t count = intersect_common_words(&common, out);

	return (Draft){CHUNK_ARRAY, VALUE_BYTES * count, array_profile(out, count)};
}

KERNEL_FUNCTION uint32_t
tree_intersect_count(const Chunk *tree, const Chunk *other)
{
	CommonWords common;

	if (other->kind == CHUNK_RUNS)
		return tree_and_runs_count(tree, other);
	if (other->kind == CHUNK_BITMAP)
		return tree_and_bitmap_count(tree, other->payload);

	find_common_words(&common, tree, other);
	if (common.count == 0)
		return 0;
	return is_worth_looking_up(&common)
			   ? intersect_common_words(&common, NULL)
			   : count_common_leaves(&common.a.tree, &common.b.tree);
}
