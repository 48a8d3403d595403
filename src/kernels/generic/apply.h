/* Setting, flipping or clearing the values of any chunk in a bitmap. */

KERNEL_INLINE void
apply_vector(CombineOp op, Vec bits, uint8_t *to)
{
	vec_store(to, vec_combine(op, vec_load(to), bits));
}

KERNEL_INLINE uint64_t
apply_bits(CombineOp op, uint64_t word, uint64_t bits)
{
	return op == COMBINE_OR	   ? word | bits
		   : op == COMBINE_XOR ? word ^ bits
							   : word & ~bits;
}

KERNEL_INLINE void
apply_word(CombineOp op, uint64_t bits, uint8_t *bitmap, size_t word)
{
	store_le64(bitmap + 8 * word,
			   apply_bits(op, load_le64(bitmap + 8 * word), bits));
}

KERNEL_INLINE void
apply_value(CombineOp op, uint32_t value, uint8_t *bitmap)
{
	uint8_t *word = bitmap + (size_t) 4 * (value / 32);

	store_le32(word,
			   (uint32_t) apply_bits(op, load_le32(word), 1U << value % 32));
}

/*
 * Takes parts of the array in turn, so that a word seldom waits for its last
 * change.
 */
KERNEL_INLINE void
apply_array(CombineOp op, const uint8_t *array, size_t count, uint8_t *bitmap)
{
	const size_t parts = 8;
	size_t length = count / parts;

	for (size_t i = 0; i < length; i++)
#pragma GCC unroll 8
		for (size_t part = 0; part < parts; part++)
			apply_value(op, value_at(array, part * length + i), bitmap);
	for (size_t i = parts * length; i < count; i++)
		apply_value(op, value_at(array, i), bitmap);
}

/* The whole words from..to-1. */
KERNEL_INLINE void
apply_words(CombineOp op, size_t from, size_t to, uint8_t *bitmap)
{
	for (; from + VECTOR_BYTES / 8 <= to; from += VECTOR_BYTES / 8)
		apply_vector(op, ~(Vec){0}, bitmap + 8 * from);
	for (; from < to; from++)
		apply_word(op, UINT64_MAX, bitmap, from);
}

/*
 * The ends of each run take no branch. The few words between them come after.
 */
KERNEL_INLINE void
apply_runs(CombineOp op, const uint8_t *runs, size_t count, uint8_t *bitmap)
{
	uint32_t long_runs[CHUNK_WORDS / 2 + 1];
	size_t long_count = 0;

	for (size_t i = 0; i < count; i++)
	{
		uint32_t first = run_first(runs, i);
		uint32_t last = run_last(runs, i);
		uint64_t tail = UINT64_MAX >> (63 - last % 64);
		uint64_t is_split = 0 - (uint64_t) (first / 64 != last / 64);

		apply_word(op, UINT64_MAX << first % 64 & (tail | is_split), bitmap,
				   first / 64);
		apply_word(op, tail & is_split, bitmap, last / 64);
		long_runs[long_count] = (uint32_t) i;
		long_count += last / 64 - first / 64 > 1;
	}
	for (size_t i = 0; i < long_count; i++)
		apply_words(op, run_first(runs, long_runs[i]) / 64 + 1,
					run_last(runs, long_runs[i]) / 64, bitmap);
}

KERNEL_INLINE void
apply_tree(CombineOp op, const Chunk *tree, uint8_t *bitmap)
{
	TreeWalk walk;
	Vec bits;

	walk_begin(&walk, tree);
	if (popcount(load_le64(walk.root)) + popcount(load_le64(walk.root + 8)) <
		CHUNK_BLOCKS / 4 * 3)
	{
		while (walk_next(&walk, &bits))
			apply_vector(op, bits, bitmap + walk.offset);
		return;
	}

	/* Too few blocks are empty to be worth skipping. */
	const uint8_t *leaves = walk.leaves;
	size_t size = tree->size;

#pragma GCC unroll 2
	for (size_t i = 0; i < CHUNK_WORDS; i += MASK_BYTES)
	{
		prefetch_next_tree(leaves, size, i);
		apply_vector(op,
					 take_marked(&leaves, load_mask(walk.bytes_present + i)),
					 bitmap + 8 * i);
	}
}

KERNEL_INLINE void
apply_chunk(CombineOp op, const Chunk *chunk, uint8_t *bitmap)
{
	const uint8_t *payload = chunk->payload;

	if (chunk->kind == CHUNK_ARRAY)
		apply_array(op, payload, chunk->size / VALUE_BYTES, bitmap);
	else if (chunk->kind == CHUNK_RUNS)
		apply_runs(op, payload, chunk->size / RUN_BYTES, bitmap);
	else if (chunk->kind == CHUNK_BITMAP)
	{
#pragma GCC unroll 4
		for (uint32_t i = 0; i < BITMAP_BYTES; i += VECTOR_BYTES)
		{
			/*
			 * A union comes back for the set's next chunk, too late for the CPU
			 * to see a stream.
			 */
			if (i % CACHE_LINE_BYTES == 0)
				prefetch_beyond(payload + i, BITMAP_BYTES);
			apply_vector(op, vec_load(payload + i), bitmap + i);
		}
	}
	else
		apply_tree(op, chunk, bitmap);
}

KERNEL_FUNCTION void
apply_to_bitmap(CombineOp op, const Chunk *chunk, uint8_t *bitmap)
{
	if (op == COMBINE_OR)
		apply_chunk(COMBINE_OR, chunk, bitmap);
	else if (op == COMBINE_XOR)
		apply_chunk(COMBINE_XOR, chunk, bitmap);
	else
		apply_chunk(COMBINE_AND_NOT, chunk, bitmap);
}

/* Memory gives several streams at once about twice as fast as one by one. */
KERNEL_INLINE void
apply_side_by_side(CombineOp op, const uint8_t *const *others, size_t count,
				   uint8_t *bitmap)
{
	enum
	{
		STEP_BYTES = 2 * CACHE_LINE_BYTES,
		STEP_VECTORS = STEP_BYTES / VECTOR_BYTES,
		PREFETCH_DISTANCE = 1024
	};

	for (size_t i = 0; i < BITMAP_BYTES; i += STEP_BYTES)
	{
		Vec bits[STEP_VECTORS] = {0};

		for (size_t other = 0; other < count; other++)
		{
			const uint8_t *from = others[other] + i;

			__builtin_prefetch(address_beyond(from, PREFETCH_DISTANCE));
			__builtin_prefetch(
				address_beyond(from, PREFETCH_DISTANCE + CACHE_LINE_BYTES));
#pragma GCC unroll 16
			for (size_t j = 0; j < STEP_VECTORS; j++)
				bits[j] =
					vec_combine(op, bits[j], vec_load(from + VECTOR_BYTES * j));
		}
#pragma GCC unroll 16
		for (size_t j = 0; j < STEP_VECTORS; j++)
			apply_vector(op, bits[j], bitmap + i + VECTOR_BYTES * j);
	}
}

KERNEL_FUNCTION void
apply_bitmaps(CombineOp op, const uint8_t *const *others, uint32_t count,
			  uint8_t *bitmap)
{
	if (op == COMBINE_OR)
		apply_side_by_side(COMBINE_OR, others, count, bitmap);
	else
		apply_side_by_side(COMBINE_XOR, others, count, bitmap);
}
