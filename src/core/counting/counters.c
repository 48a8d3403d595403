#include "core/counting/counters.h"

#include "core/chunk/convert.h"
#include "core/host.h"

void
counters_raise(Counters *counters, uint32_t height, uint64_t digits)
{
	if (height > counters->capacity)
		counters->planes =
			host_realloc(counters->planes, sizeof(uint8_t *) * height);
	for (; counters->capacity < height; counters->capacity++)
		counters->planes[counters->capacity] = host_borrow(BITMAP_BYTES);
	for (; counters->height < height; counters->height++)
		memset(counters->planes[counters->height],
			   digits >> counters->height & 1 ? 0xff : 0, BITMAP_BYTES);
}

void
counters_free(Counters *counters)
{
	for (uint32_t i = 0; i < counters->capacity; i++)
		host_return(counters->planes[i]);
	host_free(counters->planes);
	*counters = (Counters){0};
}

static void
move_value(const Counters *counters, CounterStep step, uint32_t value,
		   uint32_t level)
{
	uint8_t bit = (uint8_t) (1U << value % 8);

	for (; level < counters->height; level++)
	{
		uint8_t *byte = counters->planes[level] + value / 8;

		*byte ^= bit;
		if (((*byte & bit) == 0) == (step == COUNT_DOWN))
			return;
	}
	for (uint32_t i = 0; step == COUNT_UP_TO_MAX && i < counters->height; i++)
		counters->planes[i][value / 8] |= bit;
}

void
counters_move(Counters *counters, CounterStep step, const Chunk *chunk,
			  uint32_t level)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t room[CHUNK_BUFFER_BYTES];

	/* In a single plane, nothing carries. */
	if (step == COUNT_UP_TO_MAX && counters->height == 1)
		chunk_apply_to_bitmap(COMBINE_OR, chunk, counters->planes[0]);
	else if (step != COUNT_UP_TO_MAX && counters->height == level + 1)
		chunk_apply_to_bitmap(COMBINE_XOR, chunk, counters->planes[level]);
	else if (chunk->kind == CHUNK_ARRAY)
	{
		for (uint32_t i = 0; i < chunk->cardinality; i++)
			move_value(counters, step, value_at(chunk->payload, i), level);
	}
	else
	{
		Chunk bits = chunk->kind == CHUNK_TREE
						 ? *chunk
						 : chunk_as(chunk, CHUNK_BITMAP, room);

		kernel->counters_step(step, &bits, counters->planes, level,
							  counters->height);
	}
}
