#include "core/chunk/run_lists.h"

#include "kernels/bit_range.h"

static const uint8_t every_value[RUN_BYTES] = {0x00, 0x00, 0xff, 0xff};

const Chunk full_chunk_as_runs = {every_value, RUN_BYTES, CHUNK_VALUES,
								  CHUNK_RUNS};

uint32_t
runs_complement(const Chunk *runs, uint8_t *out)
{
	uint32_t count = 0;
	uint32_t gap = 0;

	for (uint32_t i = 0; i < run_count(runs); i++)
	{
		uint32_t first = run_first(runs->payload, i);

		if (first > 0)
			put_run(out, count++, gap, first - 1);
		gap = run_last(runs->payload, i) + 1;
	}
	if (gap < CHUNK_VALUES)
		put_run(out, count++, gap, CHUNK_MAX_VALUE);
	return RUN_BYTES * count;
}

/* A list of runs being written, the last of which may still grow. */
typedef struct RunList
{
	uint8_t *runs;
	uint32_t last_index;
	uint32_t first;
	uint32_t last;
} RunList;

/* Runs must come in the order of their first values. */
static inline void
add_run(RunList *list, uint32_t first, uint32_t last)
{
	uint32_t is_apart = first > list->last + 1;

	put_run(list->runs, list->last_index, list->first, list->last);
	list->last_index += is_apart;
	list->first = max_u32(list->first, first & (0 - is_apart));
	list->last = max_u32(list->last, last);
}

static inline uint32_t
finish_runs(const RunList *list)
{
	put_run(list->runs, list->last_index, list->first, list->last);
	return RUN_BYTES * (list->last_index + 1);
}

uint32_t
runs_union(const Chunk *a, const Chunk *b, uint8_t *out)
{
	const uint8_t *a_at = a->payload;
	const uint8_t *b_at = b->payload;
	const uint8_t *a_end = a_at + a->size;
	const uint8_t *b_end = b_at + b->size;
	uint32_t smallest = min_u32(run_first(a_at, 0), run_first(b_at, 0));
	RunList list = {out, 0, smallest, smallest};

	while (a_at < a_end && b_at < b_end)
	{
		size_t a_step =
			(size_t) RUN_BYTES * (load_le16(a_at) < load_le16(b_at));
		const uint8_t *run = a_step != 0 ? a_at : b_at;

		add_run(&list, run_first(run, 0), run_last(run, 0));
		a_at += a_step;
		b_at += RUN_BYTES - a_step;
	}
	for (; a_at < a_end; a_at += RUN_BYTES)
		add_run(&list, run_first(a_at, 0), run_last(a_at, 0));
	for (; b_at < b_end; b_at += RUN_BYTES)
		add_run(&list, run_first(b_at, 0), run_last(b_at, 0));
	return finish_runs(&list);
}

/* Where membership changes for the index-th time; past the end, far away. */
static inline uint32_t
edge_at(const Chunk *runs, uint32_t index)
{
	return index < 2 * run_count(runs)
			   ? value_at(runs->payload, index) + index % 2
			   : UINT32_MAX;
}

/* The result changes wherever exactly one side does. */
uint32_t
runs_xor(const Chunk *a, const Chunk *b, uint8_t *out)
{
	uint32_t count = 0;
	uint32_t i = 0;
	uint32_t j = 0;

	while (i + j < 2 * (run_count(a) + run_count(b)))
	{
		uint32_t a_edge = edge_at(a, i);
		uint32_t b_edge = edge_at(b, j);

		put_value(out, count, min_u32(a_edge, b_edge) - count % 2);
		count += a_edge != b_edge;
		i += a_edge <= b_edge;
		j += b_edge <= a_edge;
	}
	return VALUE_BYTES * count;
}

uint32_t
array_to_runs(const Chunk *array, uint8_t *out)
{
	const uint8_t *values = array->payload;
	uint32_t count = array->size / VALUE_BYTES;
	RunList list = {out, 0, value_at(values, 0), value_at(values, 0)};

	for (uint32_t i = 1; i < count; i++)
		add_run(&list, value_at(values, i), value_at(values, i));
	return finish_runs(&list);
}

uint32_t
runs_to_array(const Chunk *runs, uint8_t *out)
{
	size_t count = 0;

	for (uint32_t i = 0; i < run_count(runs); i++)
	{
		uint64_t first = run_first(runs->payload, i);
		uint32_t length = run_last(runs->payload, i) - (uint32_t) first + 1;

		/* Four at a time; any that overflow lie past the end of the run. */
		for (uint32_t j = 0; j < length; j += 4)
			store_le64(out + VALUE_BYTES * (count + j),
					   (first + j) * 0x0001000100010001 + 0x0003000200010000);
		count += length;
	}
	return VALUE_BYTES * (uint32_t) count;
}

/* A run stays one range of bits in every stream, as it has no gap to slice. */
static inline uint8_t *
write_stream(const Chunk *runs, uint32_t dropped, uint8_t *stream)
{
	uint32_t previous_last = NO_VALUE;
	uint32_t size = 0;

	for (uint32_t i = 0; i < run_count(runs); i++)
	{
		uint32_t first = run_first(runs->payload, i) >> dropped;
		uint32_t last = run_last(runs->payload, i) >> dropped;

		size += new_parts(previous_last, first, last, 3);
		previous_last = last;

		uint32_t to = 8 * (size - 1) + last % 8 + 1;

		mark_bit_range(stream, to - (last - first + 1), to, false);
	}
	return stream + size;
}

uint32_t
runs_to_tree(const Chunk *runs, uint8_t *out)
{
	uint32_t size = kernel->profile(runs).tree_size;

	memset(out, 0, size);

	uint8_t *root = write_stream(
		runs, 6, write_stream(runs, 3, write_stream(runs, 0, out)));

	for (uint32_t i = 0; i < run_count(runs); i++)
		mark_bit_range(root, run_first(runs->payload, i) / 512,
					   run_last(runs->payload, i) / 512 + 1, false);
	return size;
}
