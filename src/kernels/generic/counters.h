/*
 * Bit-sliced counters: one for each value of a chunk, held as planes. Plane i
 * is a bitmap with bit i of every counter, so a vector counts hundreds at once.
 */

enum
{
	/* Counts up to 15 are the usual ones. Their digits stay in registers. */
	MAX_HELD_PLANES = 4
};

/* Returns a plane's new digits, and leaves what is carried to the next. */
KERNEL_INLINE Vec
step_digits(CounterStep step, Vec digits, Vec *carry)
{
	Vec moved = digits ^ *carry;

	*carry &= step == COUNT_DOWN ? moved : digits;
	return moved;
}

/* What is carried out of the top plane is lost, or sets every digit. */
KERNEL_INLINE void
step_vector(CounterStep step, Vec carry, uint32_t offset,
			uint8_t *const *planes, uint32_t level, uint32_t height)
{
	Vec held[MAX_HELD_PLANES];

	if (level == 0 && height <= MAX_HELD_PLANES)
	{
#pragma GCC unroll 4
		for (uint32_t i = 0; i < height; i++)
			held[i] = step_digits(step, vec_load(planes[i] + offset), &carry);
#pragma GCC unroll 4
		for (uint32_t i = 0; i < height; i++)
			vec_store(planes[i] + offset,
					  step == COUNT_UP_TO_MAX ? held[i] | carry : held[i]);
		return;
	}
	for (uint32_t i = level; i < height; i++)
		vec_store(planes[i] + offset,
				  step_digits(step, vec_load(planes[i] + offset), &carry));
	for (uint32_t i = 0; step == COUNT_UP_TO_MAX && i < height; i++)
		apply_vector(COMBINE_OR, carry, planes[i] + offset);
}

KERNEL_INLINE void
step_chunk(CounterStep step, const Chunk *chunk, uint8_t *const *planes,
		   uint32_t level, uint32_t height)
{
	const uint8_t *bitmap = chunk->payload;
	TreeWalk walk;
	Vec bits;

	if (chunk->kind == CHUNK_BITMAP)
	{
		for (uint32_t i = 0; i < BITMAP_BYTES; i += VECTOR_BYTES)
			step_vector(step, vec_load(bitmap + i), i, planes, level, height);
		return;
	}
	for (walk_begin(&walk, chunk); walk_next(&walk, &bits);)
		step_vector(step, bits, walk.offset, planes, level, height);
}

/* A copy of the planes' addresses is known not to change with the stores. */
KERNEL_INLINE void
step_held(CounterStep step, const Chunk *chunk, uint8_t *const *planes,
		  uint32_t height)
{
	uint8_t *copy[MAX_HELD_PLANES];

	memcpy(copy, planes, height * sizeof *copy);
	step_chunk(step, chunk, copy, 0, height);
}

KERNEL_INLINE void
step_at_height(CounterStep step, const Chunk *chunk, uint8_t *const *planes,
			   uint32_t level, uint32_t height)
{
	if (level > 0 || height < 2 || height > MAX_HELD_PLANES)
		step_chunk(step, chunk, planes, level, height);
	else if (height == 2)
		step_held(step, chunk, planes, 2);
	else if (height == 3)
		step_held(step, chunk, planes, 3);
	else
		step_held(step, chunk, planes, MAX_HELD_PLANES);
}

KERNEL_FUNCTION void
counters_step(CounterStep step, const Chunk *chunk, uint8_t *const *planes,
			  uint32_t level, uint32_t height)
{
	if (step == COUNT_UP)
		step_at_height(COUNT_UP, chunk, planes, level, height);
	else if (step == COUNT_UP_TO_MAX)
		step_at_height(COUNT_UP_TO_MAX, chunk, planes, level, height);
	else
		step_at_height(COUNT_DOWN, chunk, planes, level, height);
}

/*
 * From the lowest digit up: where the bound has a one, a counter needs it and
 * enough below it. Where the bound has a zero, either will do.
 */
KERNEL_FUNCTION uint32_t
counters_at_least(uint8_t *const *planes, uint32_t height, uint64_t bound,
				  uint8_t *bitmap)
{
	uint32_t lowest = lowest_bit(bound);
	Vec counts = {0};

	for (uint32_t i = 0; i < BITMAP_BYTES; i += VECTOR_BYTES)
	{
		Vec enough = vec_load(planes[lowest] + i);

		for (uint32_t level = lowest + 1; level < height; level++)
		{
			Vec digits = vec_load(planes[level] + i);

			enough = bound >> level & 1 ? enough & digits : enough | digits;
		}
		vec_store(bitmap + i, enough);
		counts += vec_popcount(enough);
	}
	return vec_sum(counts);
}
