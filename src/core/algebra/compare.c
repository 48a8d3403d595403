/* Equality and order. Both lean on equal members having equal bytes. */
#include "core/chunk/chunk_algebra.h"
#include "core/chunk/chunk_search.h"
#include "core/format/directory.h"
#include "core/interrupts.h"

bool
set_equals(const SetView *a, const SetView *b)
{
	if (a->size != b->size || a->cardinality != b->cardinality)
		return false;
	for (uint32_t offset = 0;; offset += SET_FETCH_BYTES)
	{
		uint32_t length = min_u32(a->size - offset, SET_FETCH_BYTES);

		if (memcmp(fetch_bytes(a, offset, length),
				   fetch_bytes(b, offset, length), length) != 0)
			return false;
		if (offset + length == a->size)
			return true;
		check_interrupts_at(offset / SET_FETCH_BYTES);
	}
}

static bool
chunk_equals(const Chunk *a, const Chunk *b)
{
	return a->kind == b->kind && a->size == b->size &&
		   memcmp(a->payload, b->payload, a->size) == 0;
}

/*
 * The lists agree up to the smallest value that only one chunk has. The set
 * with that value comes first, unless the other ends before it.
 */
static int
order_by_chunks(const Chunk *a, bool a_is_last, const Chunk *b, bool b_is_last)
{
	uint8_t room[DRAFT_BUFFER_BYTES];
	Chunk difference = chunk_combine(COMBINE_XOR, a, b, room);
	uint32_t value = chunk_min(&difference);

	if (chunk_contains(a, value))
		return b_is_last && chunk_max(b) < value ? 1 : -1;
	return a_is_last && chunk_max(a) < value ? -1 : 1;
}

int
set_compare(const SetView *a, const SetView *b)
{
	for (uint32_t i = 0; i < min_u32(a->chunk_count, b->chunk_count); i++)
	{
		uint32_t a_key = load_key(a, i);
		uint32_t b_key = load_key(b, i);

		if (a_key != b_key)
			return a_key < b_key ? -1 : 1;

		Chunk a_chunk = load_chunk(a, i);
		Chunk b_chunk = load_chunk(b, i);

		if (!chunk_equals(&a_chunk, &b_chunk))
			return order_by_chunks(&a_chunk, i + 1 == a->chunk_count, &b_chunk,
								   i + 1 == b->chunk_count);
		check_interrupts_at(i);
	}
	return (a->chunk_count > b->chunk_count) -
		   (a->chunk_count < b->chunk_count);
}
