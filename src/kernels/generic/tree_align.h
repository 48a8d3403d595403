/*
 * Lining up the streams of two trees: each side gets a zero wherever only the
 * other has a byte.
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
	uint8_t block_masks[2][CHUNK_BLOCKS + VECTOR_BYTES + 8];
	uint8_t word_masks[2][CHUNK_WORDS + VECTOR_BYTES + 8];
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
	store_le64(a_out + count, 0);
	store_le64(b_out + count, 0);
	return (Level){a_out, b_out, count};
}

#ifdef HAS_BIT_EXTRACTION

/* For each child that either side has, a bit for each side: is it there? */
typedef struct Owners
{
	uint8_t a[CHUNK_WORDS + ROOT_BYTES];
	uint8_t b[CHUNK_WORDS + ROOT_BYTES];
	uint32_t count;
} Owners;

/* Seven masks a step, so that their bits fit behind a byte that is begun. */
KERNEL_INLINE void
find_owners(Owners *owners, Level level)
{
	uint64_t a_bits = 0;
	uint64_t b_bits = 0;
	size_t count = 0;

	for (size_t i = 0; i < level.count; i += 7)
	{
		uint64_t a_masks = load_le64(level.a + i);
		uint64_t b_masks = load_le64(level.b + i);
		uint64_t either = (a_masks | b_masks) & bits_before(56);
		size_t whole_bits = (count % 8 + popcount(either)) / 8 * 8;

		a_bits |= extract_bits(a_masks, either) << count % 8;
		b_bits |= extract_bits(b_masks, either) << count % 8;
		store_le64(owners->a + count / 8, a_bits);
		store_le64(owners->b + count / 8, b_bits);
		a_bits >>= whole_bits;
		b_bits >>= whole_bits;
		count += popcount(either);
	}
	store_le64(owners->a + count / 8, a_bits);
	store_le64(owners->b + count / 8, b_bits);
	owners->count = (uint32_t) count;
}

/* align_children in steps for the children that exist, with no compressing. */
KERNEL_INLINE Level
align_by_owners(Level level, const uint8_t *a_children,
				const uint8_t *b_children, uint8_t *a_out, uint8_t *b_out)
{
	Owners owners;

	find_owners(&owners, level);
	unfold_bytes(a_children, owners.a, owners.count, a_out);
	unfold_bytes(b_children, owners.b, owners.count, b_out);
	store_le64(a_out + owners.count, 0);
	store_le64(b_out + owners.count, 0);
	return (Level){a_out, b_out, owners.count};
}

#endif

KERNEL_INLINE void
align_trees(AlignedTrees *aligned, const Tree *a, const Tree *b)
{
	aligned->roots = (Level){a->root, b->root, ROOT_BYTES};
	aligned->blocks =
		align_children(aligned->roots, a->block_masks, b->block_masks,
					   aligned->block_masks[0], aligned->block_masks[1]);
#ifdef HAS_BIT_EXTRACTION
	if (extracts_bits_quickly())
	{
		aligned->words =
			align_by_owners(aligned->blocks, a->word_masks, b->word_masks,
							aligned->word_masks[0], aligned->word_masks[1]);
		return;
	}
#endif
	aligned->words =
		align_children(aligned->blocks, a->word_masks, b->word_masks,
					   aligned->word_masks[0], aligned->word_masks[1]);
}
