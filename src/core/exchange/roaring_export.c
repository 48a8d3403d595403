/* Writes a portable Roaring bitmap: one pass sizes it, another fills it in. */
#include "core/exchange/roaring.h"

#include "core/chunk/convert.h"
#include "core/host.h"
#include "core/exchange/roaring_format.h"

static void
write_container(const Chunk *chunk, ChunkKind kind, uint8_t *out)
{
	uint8_t converted[CHUNK_BUFFER_BYTES];
	uint32_t size = chunk_convert(chunk, kind, converted);

	if (kind != CHUNK_RUNS)
	{
		memcpy(out, converted, size);
		return;
	}
	put_value(out, 0, size / RUN_BYTES);
	for (uint32_t i = 0; i < size / RUN_BYTES; i++)
	{
		uint32_t first = run_first(converted, i);

		put_run(out + ROARING_RUN_COUNT_BYTES, i, first,
				run_last(converted, i) - first);
	}
}

/* Leaves every run flag clear. */
static void
write_cookie(const RoaringLayout *layout, uint8_t *out)
{
	memset(out, 0, layout->descriptors);
	if (layout->has_run_flags)
		store_le32(out, ROARING_COOKIE_WITH_RUNS | (layout->count - 1) << 16);
	else
	{
		store_le32(out, ROARING_COOKIE_WITHOUT_RUNS);
		store_le32(out + ROARING_COOKIE_BYTES, layout->count);
	}
}

static void
write_containers(const SetView *set, const RoaringLayout *layout,
				 const Chunk *plans, uint8_t *out)
{
	uint32_t position = layout->containers;

	for (uint32_t i = 0; i < layout->count; i++)
	{
		Chunk chunk;
		uint32_t key = set_chunk(set, i, &chunk);

		if (plans[i].kind == CHUNK_RUNS)
			out[ROARING_COOKIE_BYTES + i / 8] |= 1 << i % 8;
		put_value(out + layout->descriptors, 2 * i, key);
		put_value(out + layout->descriptors, 2 * i + 1, chunk.cardinality - 1);
		if (layout->has_offsets)
			store_le32(out + layout->offsets + i * ROARING_OFFSET_BYTES,
					   position);
		write_container(&chunk, plans[i].kind, out + position);
		position += plans[i].size;
		host_check_interrupts();
	}
}

/* Returns the bitmap's size. Keeps each container's kind and size in plans. */
static uint32_t
plan_bitmap(const SetView *set, Chunk *plans, RoaringLayout *layout)
{
	uint32_t container_bytes = 0;
	bool has_runs = false;

	for (uint32_t i = 0; i < set->chunk_count; i++)
	{
		Chunk chunk;

		set_chunk(set, i, &chunk);
		plans[i] = roaring_smallest_container(chunk.cardinality,
											  chunk_count_runs(&chunk));
		container_bytes += plans[i].size;
		has_runs |= plans[i].kind == CHUNK_RUNS;
		host_check_interrupts();
	}
	*layout = roaring_layout(set->chunk_count, has_runs);
	return layout->containers + container_bytes;
}

uint32_t
set_roaring_size(const SetView *set)
{
	Chunk *plans = host_alloc(set->chunk_count * sizeof *plans);
	RoaringLayout layout;
	uint32_t size = plan_bitmap(set, plans, &layout);

	host_free(plans);
	return size;
}

uint8_t *
set_to_roaring(const SetView *set, uint32_t *size)
{
	Chunk *plans = host_alloc(set->chunk_count * sizeof *plans);
	RoaringLayout layout;

	*size = plan_bitmap(set, plans, &layout);

	uint8_t *memory = host_alloc(SET_HEADROOM + *size);

	write_cookie(&layout, memory + SET_HEADROOM);
	write_containers(set, &layout, plans, memory + SET_HEADROOM);
	host_free(plans);
	return memory;
}
