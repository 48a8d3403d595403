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
