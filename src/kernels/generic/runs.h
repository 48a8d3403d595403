/* Runs with runs, and point queries on them. */

#ifndef OWN_RUNS

/* How many values two windows of first and last values share. */
KERNEL_INLINE uint32_t
window_runs_overlap(const uint8_t *a, uint32_t a_count, const uint8_t *b,
					uint32_t b_count)
{
	uint32_t first = max_u32(run_first(a, 0), run_first(b, 0));
	uint32_t end = min_u32(run_last(a, 0), run_last(b, 0)) + 1;

	(void) a_count;
	(void) b_count;
	return max_u32(first, end) - first;
}

enum
{
	WINDOW_RUNS = 1
};

KERNEL_INLINE ChunkProfile
runs_profile(const Chunk *runs)
{
	ChunkProfile profile = {0, ROOT_BYTES, runs->size / RUN_BYTES};
	uint32_t previous_last = NO_VALUE;

	for (uint32_t i = 0; i < profile.min_runs; i++)
	{
		uint32_t first = run_first(runs->payload, i);
		uint32_t last = run_last(runs->payload, i);

		profile.cardinality += last - first + 1;
		profile.tree_size += new_parts(previous_last, first, last, 3) +
							 new_parts(previous_last, first, last, 6) +
							 new_parts(previous_last, first, last, 9);
		previous_last = last;
	}
	return profile;
}

KERNEL_FUNCTION uint32_t
runs_select(const Chunk *runs, uint32_t index)
{
	for (const uint8_t *run = runs->payload;; run += RUN_BYTES)
	{
		uint32_t length = run_last(run, 0) - run_first(run, 0) + 1;

		if (index < length)
			return run_first(run, 0) + index;
		index -= length;
	}
}

#endif

/* How many values the first count runs have. */
KERNEL_INLINE uint32_t
sum_run_lengths(const uint8_t *runs, uint32_t count)
{
	const uint32_t per_vector = VECTOR_BYTES / RUN_BYTES;
	const uint64_t firsts = 0x0000ffff0000ffff;
	uint32_t total = count;
	Vec sums = {0};

	for (; count >= per_vector; count -= per_vector, runs += VECTOR_BYTES)
		sums += (vec_load(runs) >> 16 & firsts) - (vec_load(runs) & firsts);
	for (uint32_t i = 0; i < count; i++)
		total += run_last(runs, i) - run_first(runs, i);
	return total + vec_sum((sums + (sums >> 32)) & UINT32_MAX);
}

KERNEL_FUNCTION uint32_t
runs_rank(const Chunk *runs, uint32_t value)
{
	uint32_t run =
		count_below(runs->payload, runs->size / VALUE_BYTES, value) / 2;
	uint32_t rank = sum_run_lengths(runs->payload, run);

	if (RUN_BYTES * run < runs->size && run_first(runs->payload, run) <= value)
		rank += value - run_first(runs->payload, run) + 1;
	return rank;
}

/* Appends what two lists of runs share, and returns the end. */
KERNEL_INLINE uint8_t *
append_shared_runs(const uint8_t *a, const uint8_t *a_end, const uint8_t *b,
				   const uint8_t *b_end, uint8_t *out)
{
	while (a < a_end && b < b_end)
	{
		if (run_last(a, 0) < run_first(b, 0))
			a += RUN_BYTES;
		else if (run_last(b, 0) < run_first(a, 0))
			b += RUN_BYTES;
		else
		{
			uint32_t last = min_u32(run_last(a, 0), run_last(b, 0));

			put_run(out, 0, max_u32(run_first(a, 0), run_first(b, 0)), last);
			out += RUN_BYTES;
			a += run_last(a, 0) == last ? RUN_BYTES : 0;
			b += run_last(b, 0) == last ? RUN_BYTES : 0;
		}
	}
	return out;
}

/* Returns the count, or else, given somewhere to write the runs, their size. */
KERNEL_INLINE uint32_t
intersect_run_windows(const Chunk *a, const Chunk *b, bool writes, uint8_t *out)
{
	const uint8_t *a_at = a->payload;
	const uint8_t *b_at = b->payload;
	uint32_t a_left = a->size;
	uint32_t b_left = b->size;
	uint8_t *end = out;
	uint32_t count = 0;

	while (a_left > 0 && b_left > 0)
	{
		uint32_t a_size = min_u32(a_left, RUN_BYTES * WINDOW_RUNS);
		uint32_t b_size = min_u32(b_left, RUN_BYTES * WINDOW_RUNS);
		uint32_t a_last = load_le16(a_at + a_size - VALUE_BYTES);
		uint32_t b_last = load_le16(b_at + b_size - VALUE_BYTES);
		uint32_t shared = window_runs_overlap(a_at, a_size / VALUE_BYTES, b_at,
											  b_size / VALUE_BYTES);

		count += shared;
		if (writes && shared > 0)
			end = append_shared_runs(a_at, a_at + a_size, b_at, b_at + b_size,
									 end);
		a_size &= 0 - (uint32_t) (a_last <= b_last);
		b_size &= 0 - (uint32_t) (b_last <= a_last);
		a_at += a_size;
		a_left -= a_size;
		b_at += b_size;
		b_left -= b_size;
	}
	return writes ? (uint32_t) (end - out) : count;
}

KERNEL_FUNCTION uint32_t
runs_intersect_count(const Chunk *a, const Chunk *b)
{
	return intersect_run_windows(a, b, false, NULL);
}

KERNEL_FUNCTION uint32_t
runs_intersect(const Chunk *a, const Chunk *b, uint8_t *out)
{
	return intersect_run_windows(a, b, true, out);
}
