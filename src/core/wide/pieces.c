#include "core/wide/pieces.h"

#include "core/interrupts.h"

SetBuffer
wide_empty(void)
{
	SetBuffer set = set_empty();

	set.memory[SET_HEADROOM] = WIDE_FORMAT_VERSION;
	return set;
}

static void *
with_room(void *items, uint32_t *capacity, uint32_t needed, size_t item_size)
{
	if (needed <= *capacity)
		return items;
	*capacity = max_u32(needed, *capacity + *capacity / 2);
	return host_realloc(items, *capacity * item_size);
}

static void
add_entry(Pieces *pieces, int64_t start, bool is_range, uint32_t size,
		  uint64_t members)
{
	if (size > WIDE_MAX_BYTES - pieces->size)
		host_refuse_large_set();
	pieces->entries = with_room(pieces->entries, &pieces->capacity,
								pieces->count + 1, sizeof(PieceEntry));
	pieces->entries[pieces->count++] =
		(PieceEntry){start, pieces->members, pieces->size, is_range};
	pieces->size += size;
	pieces->members += members;
	check_interrupts_at(pieces->count);
}

static uint8_t *
extend_lists(Pieces *pieces, uint32_t size)
{
	pieces->lists_size += size;
	pieces->lists = with_room(pieces->lists, &pieces->lists_capacity,
							  pieces->lists_size, 1);
	return pieces->lists + pieces->lists_size - size;
}

void
pieces_add_list(Pieces *pieces, RunList runs)
{
	uint8_t encoded[LIST_ROOM_BYTES];
	uint32_t size = list_encode(runs, encoded);
	uint64_t members = runs.count;

	for (size_t i = 0; i < runs.count; i++)
		members += distance_between(runs.firsts[i], runs.lasts[i]);
	add_entry(pieces, runs.firsts[0], false, size, members);
	memcpy(extend_lists(pieces, size), encoded, size);
}

void
pieces_copy_list(Pieces *pieces, const WideReader *reader)
{
	PieceEntry next =
		wide_read_entry(reader->raw, &reader->header, reader->index + 1);

	add_entry(pieces, reader->piece.start, false, reader->size,
			  next.members_before - reader->piece.members_before);
	copy_bytes(reader->raw, reader_offset(reader), reader->size,
			   extend_lists(pieces, reader->size));
}

void
pieces_add_range(Pieces *pieces, int32_t key, SetBuffer set)
{
	add_entry(pieces, wide_member(key, 0), true, set.size,
			  set_view_of(set).cardinality);
	pieces->ranges = with_room(pieces->ranges, &pieces->range_capacity,
							   pieces->range_count + 1, sizeof(SetBuffer));
	pieces->ranges[pieces->range_count++] = set;
}

static void
move_payloads(Pieces *pieces, uint8_t *out)
{
	const uint8_t *list = pieces->lists;
	SetBuffer *range = pieces->ranges;

	for (uint32_t i = 0; i < pieces->count; i++)
	{
		const PieceEntry *entry = &pieces->entries[i];
		uint32_t size =
			(i + 1 < pieces->count ? entry[1].offset : pieces->size) -
			entry->offset;

		if (entry->is_range)
		{
			copy_interruptibly(out + entry->offset,
							   range->memory + SET_HEADROOM, size);
			host_free(range->memory);
			range++->memory = NULL;
		}
		else
		{
			memcpy(out + entry->offset, list, size);
			list += size;
		}
		check_interrupts_at(i);
	}
}

/* Makes way for the header in the range's own buffer, sparing a second one. */
static uint8_t *
take_lone_range(Pieces *pieces, uint32_t header_size)
{
	uint8_t *memory = host_realloc(pieces->ranges[0].memory,
								   SET_HEADROOM + header_size + pieces->size);

	pieces->range_count = 0;
	for (uint32_t end = pieces->size; end > 0;)
	{
		uint32_t length = min_u32(end, BYTES_BETWEEN_CHECKS);
		uint8_t *from = memory + SET_HEADROOM + (end -= length);

		memmove(from + header_size, from, length);
		host_check_interrupts();
	}
	return memory;
}

SetBuffer
pieces_finish(Pieces *pieces)
{
	if (pieces->count == 0)
		return wide_empty();

	WideHeader header =
		wide_plan_header(pieces->entries, pieces->count, pieces->members - 1);
	bool is_lone_range = pieces->count == 1 && pieces->range_count == 1;

	if (header.payloads_offset > WIDE_MAX_BYTES - pieces->size)
		host_refuse_large_set();

	SetBuffer set = {.size = header.payloads_offset + pieces->size};

	set.memory = is_lone_range
					 ? take_lone_range(pieces, header.payloads_offset)
					 : host_alloc(SET_HEADROOM + set.size + sizeof(uint64_t));
	wide_write_directory(&header, pieces->entries, set.memory + SET_HEADROOM);
	if (!is_lone_range)
		move_payloads(pieces,
					  set.memory + SET_HEADROOM + header.payloads_offset);
	pieces_free(pieces);
	return set;
}

void
pieces_free(Pieces *pieces)
{
	for (uint32_t i = 0; i < pieces->range_count; i++)
		host_free(pieces->ranges[i].memory);
	host_free(pieces->ranges);
	host_free(pieces->entries);
	host_free(pieces->lists);
}
