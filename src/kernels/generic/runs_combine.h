/*
 * Operations on runs, by merging sorted arrays.
 *
 * How many runs cover a value depends only on how many have begun and ended
 * by then. So the first values and the last values of both sides are merged
 * apart. Between the i-th last and the next first lies a gap or an overlap.
 */

/* The first and the last values of some runs, as two arrays. */
typedef struct RunEnds
{
	Source firsts;
	Source lasts;
	uint8_t rooms[2][LIST_BUFFER_BYTES];
} RunEnds;

/* Each value of an array is a run. */
KERNEL_INLINE void
list_ends(RunEnds *ends, const Chunk *chunk)
{
	uint32_t count = chunk->size / RUN_BYTES;

	if (chunk->kind == CHUNK_ARRAY)
	{
		ends->firsts = ends->lasts = source_of(chunk);
		return;
	}
	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
	{
		RunWindow window = run_window_at(chunk, i);

		store_values(ends->rooms[0], i, window.firsts);
		store_values(ends->rooms[1], i, window.lasts);
	}
	ends->firsts = (Source){ends->rooms[0], count};
	ends->lasts = (Source){ends->rooms[1], count};
}

/* The gaps around the runs. Those between neighbours in an array are empty. */
KERNEL_INLINE void
list_ends_of_gaps(RunEnds *gaps, const Chunk *chunk)
{
	bool is_array = chunk->kind == CHUNK_ARRAY;
	uint32_t ends = chunk->size / VALUE_BYTES;
	uint32_t count = is_array ? ends : ends / 2;
	uint32_t at_bottom = value_at(chunk->payload, 0) == 0;
	uint32_t at_top = value_at(chunk->payload, ends - 1) == CHUNK_MAX_VALUE;

	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
	{
		RunWindow window;

		if (is_array)
			window.firsts = window.lasts = window_at(chunk->payload, i, count);
		else
			window = run_window_at(chunk, i);
		store_values(gaps->rooms[0], i + 1, window.lasts + 1);
		store_values(gaps->rooms[1], i, window.firsts - 1);
	}
	put_value(gaps->rooms[0], 0, 0);
	put_value(gaps->rooms[1], count, CHUNK_MAX_VALUE);
	gaps->firsts = (Source){gaps->rooms[0], count + 1 - at_top};
	gaps->lasts = (Source){gaps->rooms[1], count + 1 - at_top};
	source_skip(&gaps->firsts, at_bottom);
	source_skip(&gaps->lasts, at_bottom);
}

/* Appends a's lane and then b's, wherever is_kept is all ones. */
KERNEL_INLINE uint32_t
append_pairs(uint8_t *array, uint32_t count, Values a, Values b, Values is_kept)
{
	Values also_kept = is_kept;

	interleave(&a, &b);
	interleave(&is_kept, &also_kept);
	count = append_marked(
		array, count, lanes_equal(is_kept, repeat_value(CHUNK_MAX_VALUE)), a);
	return append_marked(
		array, count, lanes_equal(also_kept, repeat_value(CHUNK_MAX_VALUE)), b);
}

/* Writes the runs that any of some runs cover, and returns their size. */
KERNEL_FUNCTION uint32_t
join_runs(const uint8_t *firsts, const uint8_t *lasts, uint32_t count,
		  uint8_t *out)
{
	uint32_t written = 1;

	put_value(out, 0, value_at(firsts, 0));
	for (uint32_t i = 0; i < count - 1; i += WINDOW_VALUES)
	{
		Values last = window_at(lasts, i, count - 1);
		Values next = window_at(firsts, i + 1, count);

		written = append_pairs(out, written, last, next,
							   (Values) (lanewise_max(last, next) - last > 1));
	}
	put_value(out, written, value_at(lasts, count - 1));
	return VALUE_BYTES * (written + 1);
}

/* Likewise those that two of them cover. The arrays may be overread. */
KERNEL_INLINE uint32_t
list_overlaps(const uint8_t *firsts, const uint8_t *lasts, uint32_t count,
			  uint8_t *out)
{
	uint32_t written = 0;

	for (uint32_t i = 0; i < count - 1; i += WINDOW_VALUES)
	{
		Values last = load_values(lasts, i);
		Values next = load_values(firsts, i + 1);

		written = append_pairs(
			out, written, next, last,
			(Values) (next <= last) &
				(Values) (lane_numbers() < (uint16_t) (count - 1 - i)));
	}
	return VALUE_BYTES * written;
}

KERNEL_FUNCTION uint32_t
array_to_runs(const Chunk *array, uint8_t *out)
{
	return join_runs(array->payload, array->payload, array->size / VALUE_BYTES,
					 out);
}

KERNEL_INLINE void
merge_run_windows(RunWindow a, RunWindow b, uint8_t *firsts, uint8_t *lasts)
{
	merge_sorted(&a.firsts, &b.firsts);
	merge_sorted(&a.lasts, &b.lasts);
	store_values(firsts, 0, a.firsts);
	store_values(firsts, WINDOW_VALUES, b.firsts);
	store_values(lasts, 0, a.lasts);
	store_values(lasts, WINDOW_VALUES, b.lasts);
}

/* Returns how many there are of each. */
KERNEL_OUTLINE uint32_t
merge_ends(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *firsts,
		   uint8_t *lasts)
{
	RunEnds left;
	RunEnds right;

	list_ends(&left, a);
	if (op == COMBINE_AND_NOT)
		list_ends_of_gaps(&right, b);
	else
		list_ends(&right, b);
	merge_side_by_side(merge_begin(left.firsts, right.firsts, firsts),
					   merge_begin(left.lasts, right.lasts, lasts));
	return left.firsts.count + right.firsts.count;
}

KERNEL_FUNCTION uint32_t
combine_ends(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t firsts[2 * LIST_BUFFER_BYTES];
	_Alignas(CACHE_LINE_BYTES) uint8_t lasts[2 * LIST_BUFFER_BYTES];
	uint32_t count = (a->size + b->size) / RUN_BYTES;

	if (op != COMBINE_AND_NOT && a->kind == CHUNK_RUNS &&
		b->kind == CHUNK_RUNS &&
		max_u32(a->size, b->size) <= RUN_BYTES * WINDOW_VALUES)
		merge_run_windows(run_window_at(a, 0), run_window_at(b, 0), firsts,
						  lasts);
	else
		count = merge_ends(op, a, b, firsts, lasts);
	return op == COMBINE_OR ? join_runs(firsts, lasts, count, out)
							: list_overlaps(firsts, lasts, count, out);
}

/*
 * An edge is a value that is in a run while the one before is not, or the
 * reverse.
 */
KERNEL_INLINE Source
list_edges(const Chunk *chunk, uint8_t *room)
{
	const uint8_t *ends = chunk->kind == CHUNK_ARRAY ? room : chunk->payload;
	uint32_t count = (chunk->kind == CHUNK_ARRAY ? array_to_runs(chunk, room)
												 : chunk->size) /
					 VALUE_BYTES;
	uint32_t at_top = value_at(ends, count - 1) == CHUNK_MAX_VALUE;

	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
		store_values(room, i, window_at(ends, i, count) + odd_indexes(i));
	return (Source){room, count - at_top};
}

/* In place. Returns the size. */
KERNEL_INLINE uint32_t
edges_to_runs(uint8_t *edges, uint32_t count)
{
	for (uint32_t i = 0; i < count; i += WINDOW_VALUES)
		store_values(edges, i, load_values(edges, i) - odd_indexes(i));
	put_value(edges, count, CHUNK_MAX_VALUE);
	return RUN_BYTES * ((count + 1) / 2);
}

/* The result changes wherever exactly one side does. */
KERNEL_FUNCTION uint32_t
xor_runs(const Chunk *a, const Chunk *b, uint8_t *out)
{
	uint8_t rooms[2][2 * LIST_BUFFER_BYTES];

	return edges_to_runs(out,
						 merge_sources(COMBINE_XOR, list_edges(a, rooms[0]),
									   list_edges(b, rooms[1]), out));
}

KERNEL_FUNCTION uint32_t
runs_combine(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	return op == COMBINE_XOR ? xor_runs(a, b, out)
							 : combine_ends(op, a, b, out);
}
