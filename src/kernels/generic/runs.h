/* Runs: profiles, point queries, and how many values they share. */

/* The first and last values of a window's worth of runs. */
typedef struct RunWindow
{
	Values firsts;
	Values lasts;
} RunWindow;

/* The runs from an index on. The lanes left over have the largest value. */
KERNEL_INLINE RunWindow
run_window_at(const Chunk *runs, uint32_t index)
{
	uint32_t ends = runs->size / VALUE_BYTES;
	RunWindow window = {window_at(runs->payload, 2 * index, ends),
						window_at(runs->payload,
								  min_u32(2 * index + WINDOW_VALUES, ends),
								  ends)};

	deinterleave(&window.firsts, &window.lasts);
	return window;
}

/* Every part counts from a first value to a last, and one at most in a gap. */
KERNEL_INLINE ChunkProfile
runs_profile(const Chunk *runs)
{
	uint32_t steps = runs->size / VALUE_BYTES - 1;
	Values parts = {0};
	Values lengths = {0};

	for (uint32_t i = 0; i < steps; i += WINDOW_VALUES)
	{
		Values previous = window_at(runs->payload, i, steps);
		Values ends = window_at(runs->payload + VALUE_BYTES, i, steps);
		Values in_run = odd_indexes(i) - 1;

		parts += count_new_parts(previous, ends, in_run | 1);
		lengths += (ends - previous) & in_run;
	}
	return (ChunkProfile){runs->size / RUN_BYTES + sum_values(lengths),
						  SMALLEST_TREE_BYTES + sum_values(parts),
						  runs->size / RUN_BYTES};
}

KERNEL_FUNCTION uint32_t
runs_select(const Chunk *runs, uint32_t index)
{
	if (runs->size == RUN_BYTES)
		return run_first(runs->payload, 0) + index;
	for (uint32_t i = 0;; i += WINDOW_VALUES)
	{
		uint8_t totals[VALUE_BYTES * WINDOW_VALUES];
		RunWindow window = run_window_at(runs, i);
		Values sums = running_sums(window.lasts - window.firsts + 1);
		uint32_t reached = lanes_below(repeat_value(index), sums);

		store_values(totals, 0, sums);
		if (reached != 0)
			return run_last(runs->payload, i + lowest_bit(reached)) + 1 +
				   index - value_at(totals, lowest_bit(reached));
		index -= value_at(totals, WINDOW_VALUES - 1);
	}
}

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

/*
 * Each window of the longer list meets the few runs of the other that it can
 * overlap. The sums wrap at 2^16, but only full chunks share that many values.
 */
KERNEL_FUNCTION uint32_t
runs_intersect_count(const Chunk *a, const Chunk *b)
{
	const Chunk *few = a->size < b->size ? a : b;
	const Chunk *many = a->size < b->size ? b : a;
	const uint8_t *run = few->payload;
	const uint8_t *end = run + few->size;
	uint32_t count = many->size / RUN_BYTES;
	Values shared = {0};

	for (uint32_t i = 0; i < count && run < end; i += WINDOW_VALUES)
	{
		uint32_t width = min_u32(count - i, WINDOW_VALUES);
		uint32_t bound = run_last(many->payload, i + width - 1);
		RunWindow window = run_window_at(many, i);

		for (; run < end; run += RUN_BYTES)
		{
			Values firsts =
				lanewise_max(window.firsts, repeat_value(run_first(run, 0)));
			Values lasts =
				lanewise_min(window.lasts, repeat_value(run_last(run, 0)));

			shared += (lasts - firsts + 1) & (Values) (firsts <= lasts) &
					  (Values) (lane_numbers() < (uint16_t) width);
			if (run_last(run, 0) > bound)
				break;
		}
	}
	return sum_values(shared);
}
