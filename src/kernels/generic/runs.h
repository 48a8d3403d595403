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

#ifndef OWN_VALUE_IN_LANE

KERNEL_INLINE uint32_t
value_in_lane(Values values, uint32_t lane)
{
	return values[lane];
}

#endif

KERNEL_INLINE uint32_t
runs_select(const Chunk *runs, uint32_t index)
{
	if (runs->size == RUN_BYTES)
		return run_first(runs->payload, 0) + index;

	Values left = repeat_value(index);

	for (uint32_t i = 0;; i += WINDOW_VALUES)
	{
		RunWindow window = run_window_at(runs, i);
		Values sums = running_sums(window.lasts - window.firsts + 1);
		uint32_t reached = lanes_below(left, sums);

		if (reached != 0)
			return value_in_lane(window.lasts + 1 + left - sums,
								 lowest_bit(reached));
		left -= repeat_last_lane(sums);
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

KERNEL_INLINE uint32_t
runs_rank(const Chunk *runs, uint32_t value)
{
	uint32_t run =
		count_below(runs->payload, runs->size / VALUE_BYTES, value) / 2;
	uint32_t rank = sum_run_lengths(runs->payload, run);

	if (RUN_BYTES * run < runs->size && run_first(runs->payload, run) <= value)
		rank += value - run_first(runs->payload, run) + 1;
	return rank;
}

KERNEL_INLINE uint32_t
count_in_runs(Spans few, const Chunk *many)
{
	const uint8_t *span = few.ends;
	const uint8_t *end = span + few.size;
	uint32_t count = many->size / RUN_BYTES;
	Values shared = {0};

	for (uint32_t i = 0; i < count && span < end; i += WINDOW_VALUES)
	{
		uint32_t width = min_u32(count - i, WINDOW_VALUES);
		uint32_t bound = run_last(many->payload, i + width - 1);
		RunWindow window = run_window_at(many, i);

		for (; span < end; span += few.span_bytes)
		{
			uint32_t last = load_le16(span + few.span_bytes - VALUE_BYTES);
			Values firsts =
				lanewise_max(window.firsts, repeat_value(load_le16(span)));
			Values lasts = lanewise_min(window.lasts, repeat_value(last));

			shared += (lasts - firsts + 1) & (Values) (firsts <= lasts) &
					  (Values) (lane_numbers() < (uint16_t) width);
			if (last > bound)
				break;
		}
	}
	return sum_values(shared);
}

/* Each run of a few against all values of an array. */
KERNEL_INLINE uint32_t
count_in_array(Spans runs, const uint8_t *array, uint32_t count)
{
	uint32_t end_count = runs.size / VALUE_BYTES;
	Values bound = repeat_value(value_at(runs.ends, end_count - 1));
	uint32_t shared = 0;

	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
	{
		Values values = window_at(array, i, count);

		shared +=
			popcount(window_match_runs(values, runs.ends, end_count) &
					 window_lanes(count - i) & ~lanes_below(bound, values));
	}
	return shared;
}

/*
 * Each window of the longer list meets the few runs of the other that it can
 * overlap. The sums wrap at 2^16, but only full chunks share that many values.
 */
KERNEL_FUNCTION uint32_t
spans_intersect_count(Spans few, Spans runs)
{
	if (few.span_bytes == VALUE_BYTES &&
		runs.size <= VALUE_BYTES * WINDOW_VALUES)
		return count_in_array(runs, few.ends, few.size / VALUE_BYTES);
	return count_in_runs(few,
						 &(Chunk){.payload = runs.ends, .size = runs.size});
}
