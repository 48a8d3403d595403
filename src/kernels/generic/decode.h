/* From a chunk back to lists: of values, of runs, or of 32-bit members. */

#ifndef OWN_SPREAD

enum
{
	/*
	 * Multiplied out beforehand, a group's number goes from memory to a vector.
	 */
	GROUPS_PER_BATCH = 128
};

/*
 * The reverse of gather_level: writes 8 * group + i for each bit i of each
 * group's mask. Returns how many positions that makes. The groups are overread.
 * is_dense is a hint that the masks have more than three bits each.
 */
KERNEL_INLINE uint32_t
spread_level(const uint8_t *masks, const uint8_t *groups, uint32_t group_count,
			 bool is_dense, uint8_t *positions)
{
	uint8_t firsts[VALUE_BYTES * GROUPS_PER_BATCH];
	size_t count = 0;

	(void) is_dense;
	for (uint32_t done = 0; done < group_count; done += GROUPS_PER_BATCH)
	{
		size_t batch = min_u32(group_count - done, GROUPS_PER_BATCH);

		for (size_t i = 0; i < batch; i += WINDOW_VALUES)
			store_values(firsts, i, load_values(groups, done + i) << 3);
#pragma GCC unroll 4
		for (size_t i = 0; i < batch; i++)
		{
			uint32_t mask = masks[done + i];

			spread_byte(positions + VALUE_BYTES * count, mask,
						value_at(firsts, i));
			count += popcount(mask);
		}
	}
	return (uint32_t) count;
}

KERNEL_INLINE uint32_t *
spread_bytes(const uint8_t *masks, const uint32_t *firsts, size_t count,
			 uint32_t *members)
{
#pragma GCC unroll 8
	for (size_t i = 0; i < count; i++)
	{
		uint32_t mask = masks[i];

		spread_byte_members(members, mask, firsts[i]);
		members += popcount(mask);
	}
	return members;
}

/* The same for the last level, giving the chunk's members. */
KERNEL_INLINE void
spread_members(const Chunk *chunk, const uint8_t *groups, uint32_t group_count,
			   uint32_t base, uint32_t *members)
{
	const uint8_t *masks = chunk->payload;
	uint32_t firsts[GROUPS_PER_BATCH];

	for (uint32_t done = 0; done < group_count; done += GROUPS_PER_BATCH)
	{
		size_t batch = min_u32(group_count - done, GROUPS_PER_BATCH);
		size_t i = 0;

		for (size_t j = 0; j < batch; j += WINDOW_VALUES)
			store_window_members(firsts + j, load_values(groups, done + j) << 3,
								 base);
		for (; i + 8 <= batch; i += 8)
		{
			prefetch_members(members, 2);
			members = spread_bytes(masks + done + i, firsts + i, 8, members);
		}
		members =
			spread_bytes(masks + done + i, firsts + i, batch - i, members);
	}
}

KERNEL_OUTLINE void
decode_bitmap(const Chunk *bitmap, uint32_t base, uint32_t *members)
{
	const uint8_t *masks = bitmap->payload;

#pragma GCC unroll 8
	for (uint32_t i = 0; i < BITMAP_BYTES; i++)
	{
		uint32_t mask = masks[i];

		spread_byte_members(members, mask, base + 8 * i);
		members += popcount(mask);
	}
}

#endif

/* Lists the numbers of a tree's words. */
KERNEL_INLINE void
spread_words(const Tree *tree, uint8_t *words)
{
	uint8_t blocks[VALUE_BYTES * CHUNK_BLOCKS + OUTPUT_SLACK];

	spread_level(tree->root, counting_array, ROOT_BYTES, true, blocks);
	spread_level(tree->block_masks, blocks, tree_block_count(tree), true,
				 words);
}

/* Lists the places of a tree's leaves in the chunk's bitmap. */
KERNEL_INLINE void
spread_leaves(const Tree *tree, uint8_t *leaves)
{
	uint8_t words[VALUE_BYTES * CHUNK_WORDS + OUTPUT_SLACK];

	spread_words(tree, words);
	spread_level(tree->word_masks, words, tree_word_count(tree),
				 tree_leaf_count(tree) > 3 * tree_word_count(tree), leaves);
}

KERNEL_FUNCTION uint32_t
tree_to_array(const Chunk *chunk, uint8_t *out)
{
	uint8_t leaves[VALUE_BYTES * BITMAP_BYTES + OUTPUT_SLACK];
	Tree tree = tree_open(chunk);

	spread_leaves(&tree, leaves);
	return VALUE_BYTES * spread_level(tree.leaves, leaves,
									  tree_leaf_count(&tree), false, out);
}

/* Lists the edges a word at a time. */
KERNEL_FUNCTION uint32_t
tree_to_runs(const Chunk *chunk, uint32_t max_size, uint8_t *out)
{
	uint8_t words[VALUE_BYTES * CHUNK_WORDS + OUTPUT_SLACK];
	Tree tree = tree_open(chunk);
	const uint8_t *leaves = tree.leaves;
	uint32_t edge_count = 0;
	uint32_t word_end = 0; /* the value after the last word seen */

	spread_words(&tree, words);
	for (uint32_t i = 0; i < tree_word_count(&tree); i++)
	{
		uint32_t base = 64 * value_at(words, i);
		uint64_t bits = expand_word(tree.word_masks[i], leaves);

		leaves += popcount(tree.word_masks[i]);

		/* A run that reached the end of the last word stops at a gap. */
		put_value(out, edge_count, word_end - 1);
		edge_count += edge_count % 2 & (base != word_end);
		word_end = base + 64;

		for (uint64_t edges = bits ^ (bits << 1 | edge_count % 2); edges != 0;
			 edges &= edges - 1, edge_count++)
			put_value(out, edge_count,
					  base + lowest_bit(edges) - edge_count % 2);
		if (VALUE_BYTES * edge_count > max_size)
			break;
	}
	put_value(out, edge_count, word_end - 1);
	return RUN_BYTES * ((edge_count + 1) / 2);
}

/* The bits that differ from the one before. There must be a word before. */
KERNEL_INLINE Vec
load_edges(const uint8_t *bits)
{
	return vec_load(bits) ^ (vec_load(bits) << 1 | vec_load(bits - 8) >> 63);
}

/* Lists the edges by way of their own tree, which takes no branch on them. */
KERNEL_FUNCTION uint32_t
bitmap_to_runs(const uint8_t *bitmap, uint32_t max_size, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t bytes_present[CHUNK_WORDS];
	uint8_t edges[CHUNK_BUFFER_BYTES];
	uint8_t front[8 + VECTOR_BYTES] = {0};
	uint8_t *leaves_end = edges;

	memcpy(front + 8, bitmap, VECTOR_BYTES);
	append_nonzero(&leaves_end, bytes_present, load_edges(front + 8));
	for (uint32_t i = VECTOR_BYTES; i < BITMAP_BYTES; i += VECTOR_BYTES)
		append_nonzero(&leaves_end, bytes_present + i / 8,
					   load_edges(bitmap + i));

	Draft tree = tree_draft(edges, leaves_end,
							fold_word_masks(bytes_present, leaves_end));

	if (VALUE_BYTES * tree.profile.cardinality > max_size)
		return VALUE_BYTES * tree.profile.cardinality;
	tree_to_array(&(Chunk){edges, tree.size, 0, CHUNK_TREE}, out);
	return edges_to_runs(out, tree.profile.cardinality);
}

KERNEL_INLINE void
decode_array(const uint8_t *array, uint32_t count, uint32_t base,
			 uint32_t *members)
{
	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
		store_window_members(members + i, window_at(array, i, count), base);
}

#ifndef OWN_DECODE_BLOCKS

KERNEL_OUTLINE void
decode_blocks(const Chunk *blocks, uint32_t base, uint32_t *members)
{
	uint8_t array[LIST_BUFFER_BYTES];

	decode_array(array, blocks_to_array(blocks, array) / VALUE_BYTES, base,
				 members);
}

#endif

KERNEL_OUTLINE void
decode_tree(const Chunk *chunk, uint32_t base, uint32_t *members)
{
	uint8_t leaves[VALUE_BYTES * BITMAP_BYTES + OUTPUT_SLACK];
	Tree tree = tree_open(chunk);

	spread_leaves(&tree, leaves);
	spread_members(chunk, leaves, tree_leaf_count(&tree), base, members);
}

KERNEL_FUNCTION void
decode(const Chunk *chunk, uint32_t base, uint32_t *members)
{
	const uint8_t *payload = chunk->payload;
	uint32_t size = chunk->size;

	if (chunk->kind == CHUNK_ARRAY)
		decode_array(payload, size / VALUE_BYTES, base, members);
	else if (chunk->kind == CHUNK_TREE)
		decode_tree(chunk, base, members);
	else if (chunk->kind == CHUNK_BYTE_BLOCKS)
		decode_blocks(chunk, base, members);
	else if (chunk->kind == CHUNK_RUNS)
		decode_runs(chunk, base, members);
	else if (chunk->kind == CHUNK_BITMAP)
		decode_bitmap(chunk, base, members);
	else
		decode_run(member_numbers() + base, CHUNK_VALUES, members);
}
