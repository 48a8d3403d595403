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

static uint32_t
size_of_piece(const Pieces *pieces, uint32_t index)
{
	return (index + 1 < pieces->count ? pieces->entries[index + 1].offset
									  : pieces->size) -
		   pieces->entries[index].offset;
}

/* Copies the payloads of the first so many pieces. */
static void
move_payloads(Pieces *pieces, uint32_t count, uint8_t *out)
{
	const uint8_t *list = pieces->lists;
	SetBuffer *range = pieces->ranges;

	for (uint32_t i = 0; i < count; i++)
	{
		const PieceEntry *entry = &pieces->entries[i];
		uint32_t size = size_of_piece(pieces, i);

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

/*
 * A range that ends the set moves up in its own buffer, which becomes the
 * set's. The pages of a second one would cost more than the operation that made
 * it.
 */
static uint8_t *
take_last_range(Pieces *pieces, uint32_t set_size)
{
	SetBuffer range = pieces->ranges[pieces->range_count - 1];
	uint8_t *memory = host_realloc(range.memory, SET_HEADROOM + set_size);

	pieces->range_count--;
	for (uint32_t end = range.size; end > 0;)
	{
		uint32_t length = min_u32(end, BYTES_BETWEEN_CHECKS);
		uint8_t *from = memory + SET_HEADROOM + (end -= length);

		memmove(from + (set_size - range.size), from, length);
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
	const PieceEntry *last = &pieces->entries[pieces->count - 1];

	/* Writing entries spoils a few bytes after them. */
	bool moves_in_place = last->is_range && (pieces->count == 1 ||
											 last->offset >= sizeof(uint64_t));

	if (header.payloads_offset > WIDE_MAX_BYTES - pieces->size)
		host_refuse_large_set();

	SetBuffer set = {.size = header.payloads_offset + pieces->size};

	set.memory = moves_in_place
					 ? take_last_range(pieces, set.size)
					 : host_alloc(SET_HEADROOM + set.size + sizeof(uint64_t));
	wide_write_directory(&header, pieces->entries, set.memory + SET_HEADROOM);
	move_payloads(pieces, pieces->count - moves_in_place,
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
