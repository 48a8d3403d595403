#include "paper.h"

#include <stdlib.h>

enum
{
	CHUNK_COUNT_BYTES = 2,
	CHUNK_HEADER_BYTES = 8,
	CHUNKS_PER_SAMPLE = 32,
	SAMPLE_BYTES = 8, /* a cumulative count and an offset */
	BLOCK_HEADER_BYTES = 2,
	SMALLEST_DENSE_BLOCK = 31,
	DENSE_BLOCK_BYTES = 32
};

/* Splits off the members that agree with the first above their low bits. */
static List
take_slice(List *rest, int low_bits)
{
	List slice = {rest->members, 0};

	while (slice.count < rest->count &&
		   slice.members[slice.count] >> low_bits ==
			   slice.members[0] >> low_bits)
		slice.count++;
	*rest = (List){rest->members + slice.count, rest->count - slice.count};
	return slice;
}

static void
add_usage(SetUsage *usage, uint64_t members, uint64_t bytes)
{
	usage->members += members;
	usage->bytes += bytes;
}

static uint64_t
total_bytes(const SetUsage *parts)
{
	uint64_t bytes = 0;

	for (int part = 0; part < PAPER_PART_COUNT; part++)
		bytes += parts[part].bytes;
	return bytes;
}

static void
add_chunk(List chunk, SetUsage *parts)
{
	SetUsage sparse[PAPER_PART_COUNT] = {{0}};

	for (List rest = chunk; rest.count > 0;)
	{
		uint32_t count = take_slice(&rest, 8).count;

		sparse[PAPER_HEADERS].bytes += BLOCK_HEADER_BYTES;
		if (count >= SMALLEST_DENSE_BLOCK)
			add_usage(&sparse[PAPER_DENSE_BLOCKS], count, DENSE_BLOCK_BYTES);
		else
			add_usage(&sparse[PAPER_SPARSE_BLOCKS], count, count);
	}
	if (chunk.count == CHUNK_VALUES)
		add_usage(&parts[PAPER_FULL_CHUNKS], chunk.count, 0);
	else if (chunk.count >= CHUNK_VALUES / 2 ||
			 total_bytes(sparse) >= BITMAP_BYTES)
		add_usage(&parts[PAPER_DENSE_CHUNKS], chunk.count, BITMAP_BYTES);
	else
		for (int part = 0; part < PAPER_PART_COUNT; part++)
			add_usage(&parts[part], sparse[part].members, sparse[part].bytes);
}

void
paper_add_usage(List list, SetUsage parts[PAPER_PART_COUNT])
{
	uint64_t chunks = 0;

	for (; list.count > 0; chunks++)
		add_chunk(take_slice(&list, 16), parts);
	parts[PAPER_HEADERS].bytes += CHUNK_COUNT_BYTES +
								  chunks * CHUNK_HEADER_BYTES +
								  chunks / CHUNKS_PER_SAMPLE * SAMPLE_BYTES;
}

static void *
open_set(List list)
{
	SetUsage *parts = allocate(PAPER_PART_COUNT, sizeof *parts);

	paper_add_usage(list, parts);
	return parts;
}

static uint64_t
size_in_bytes(const void *set)
{
	return total_bytes(set);
}

const System paper_system = {.name = "paper",
							 .open = open_set,
							 .close = free,
							 .size_in_bytes = size_in_bytes};
