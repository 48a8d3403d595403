#include "core/wide/reader.h"

#include "core/interrupts.h"

enum
{
	/* A range's directory is loaded at once up to this size, else by pages. */
	SMALL_DIRECTORY_BYTES = 2 * SET_FETCH_BYTES,
	DIRECTORY_PAGE_BYTES = 1024
};

void
reader_begin(WideReader *reader, const WideView *set)
{
	reader->raw = &set->raw;
	(void) wide_read_header(set->raw.bytes, set->raw.size, &reader->header);

	/* No member lies between these, so the first seek has to move. */
	reader->piece = (PieceEntry){.start = INT64_MAX};
	reader->end = INT64_MIN;
	reader->index = UINT32_MAX;
	reader->is_loaded = false;
	reader->nested.directory = NULL;
}

void
reader_end(WideReader *reader)
{
	host_free(reader->nested.directory);
}

bool
reader_move_to(WideReader *reader, uint32_t index)
{
	const WideHeader *header = &reader->header;

	if (index >= header->piece_count)
		return false;
	if (index == reader->index)
		return true;
	check_interrupts_at(index);
	reader->index = index;
	reader->piece = wide_read_entry(reader->raw, header, index);
	reader->is_loaded = false;
	if (index + 1 == header->piece_count)
	{
		reader->end = INT64_MAX;
		reader->size = reader->raw->size - reader_offset(reader);
		reader->precedes_list = false;
		return true;
	}

	PieceEntry next = wide_read_entry(reader->raw, header, index + 1);

	reader->end = moved_by(next.start, UINT64_MAX);
	reader->size = next.offset - reader->piece.offset;
	reader->precedes_list = !next.is_range;
	return true;
}

bool
reader_seek(WideReader *reader, int64_t member)
{
	if (member >= reader->piece.start && member <= reader->end)
		return true;
	if (reader->header.piece_count == 0 || member < reader->header.start)
		return false;

	/* Most seeks are steps of a walk. */
	if (member >= reader->piece.start && reader->index != UINT32_MAX &&
		reader_move_to(reader, reader->index + 1) && member <= reader->end)
		return true;
	return reader_move_to(
		reader, wide_find_member(reader->raw, &reader->header, member));
}

bool
reader_first_within(WideReader *reader, WideRange range)
{
	int64_t from = max_i64(range.first, reader->header.start);

	if (from > range.last || !reader_seek(reader, from))
		return false;
	return !reader->piece.is_range || reader_is_in_range(reader, from) ||
		   reader_next_within(reader, range);
}

bool
reader_next_within(WideReader *reader, WideRange range)
{
	return reader->end < range.last &&
		   reader_move_to(reader, reader->index + 1);
}

RunList
reader_runs(WideReader *reader)
{
	if (!reader->is_loaded)
		reader->runs = list_decode(
			fetch_bytes(reader->raw, reader_offset(reader), reader->size),
			reader->size, reader->piece.start, &reader->room);
	reader->is_loaded = true;
	return reader->runs;
}

static void
load_range_directory(SetLoader *loader, uint32_t offset, uint32_t length)
{
	RangeLoader *nested = (RangeLoader *) loader;

	if (nested->has_page == NULL)
		return;
	for (uint32_t page = offset / DIRECTORY_PAGE_BYTES;
		 page * DIRECTORY_PAGE_BYTES < offset + length; page++)
	{
		uint32_t start = page * DIRECTORY_PAGE_BYTES;

		if (!nested->has_page[page])
			copy_bytes(
				nested->parent, nested->offset + start,
				min_u32(DIRECTORY_PAGE_BYTES, nested->directory_size - start),
				nested->directory + start);
		nested->has_page[page] = true;
	}
}

/* A payload must outlast the loads of pages, which fetch from the parent too.
 */
static const uint8_t *
fetch_from_range(SetLoader *loader, uint32_t offset, uint32_t length)
{
	RangeLoader *nested = (RangeLoader *) loader;
	const uint8_t *bytes =
		fetch_bytes(nested->parent, nested->offset + offset, length);

	return nested->has_page == NULL ? bytes
									: memcpy(nested->payload, bytes, length);
}

static void
start_range_loader(RangeLoader *nested, const SetView *parent, uint32_t offset,
				   uint32_t range_size)
{
	uint32_t size = set_directory_size(
		fetch_bytes(parent, offset, SET_HEADER_BYTES), range_size);
	uint32_t pages = size / DIRECTORY_PAGE_BYTES + 1;
	bool is_small = size <= SMALL_DIRECTORY_BYTES;

	host_free(nested->directory);
	*nested = (RangeLoader){.loader = {load_range_directory, fetch_from_range},
							.parent = parent,
							.offset = offset,
							.directory_size = size};
	nested->directory =
		host_alloc(size + (is_small ? 0 : SET_FETCH_BYTES + pages));
	if (is_small)
	{
		copy_bytes(parent, offset, size, nested->directory);
		return;
	}
	nested->payload = nested->directory + size;
	nested->has_page = memset(nested->payload + SET_FETCH_BYTES, false, pages);
}

const SetView *
reader_range(WideReader *reader)
{
	const SetView *raw = reader->raw;

	if (reader->is_loaded)
		return &reader->range;
	if (raw->loader == NULL)
		(void) set_open(&reader->range, raw->bytes + reader_offset(reader),
						reader->size, NULL);
	else
	{
		start_range_loader(&reader->nested, raw, reader_offset(reader),
						   reader->size);
		(void) set_open(&reader->range, reader->nested.directory, reader->size,
						&reader->nested.loader);
	}
	reader->is_loaded = true;
	return &reader->range;
}

bool
reader_contains(WideReader *reader, int64_t member)
{
	if (!reader_seek(reader, member))
		return false;
	if (reader->piece.is_range)
		return reader_is_in_range(reader, member) &&
			   set_contains(reader_range(reader), (uint32_t) member);

	RunList runs = reader_runs(reader);

	return runs.lasts[runs_up_to(runs, member) - 1] >= member;
}

int64_t
reader_select(WideReader *reader, uint64_t index)
{
	(void) reader_move_to(reader,
						  wide_find_rank(reader->raw, &reader->header, index));
	index -= reader->piece.members_before;
	if (reader->piece.is_range)
		return wide_member(reader_key(reader),
						   set_select(reader_range(reader), (uint32_t) index));
	return runs_member_at(reader_runs(reader), index);
}

SetBuffer
reader_to_narrow(WideReader *reader, WideRange part)
{
	RunBuffer runs = {0};

	for (bool has = reader_first_within(reader, part); has;
		 has = reader_next_within(reader, part))
	{
		if (!reader->piece.is_range)
			run_buffer_append(&runs, reader_runs(reader), part);
		else if (distance_between(part.first, part.last) == UINT32_MAX)
			return set_copy(reader_range(reader));
		else
			return set_clip(
				reader_range(reader),
				(SetRange){(uint32_t) part.first, (uint32_t) part.last});
	}

	SetBuffer set = runs_to_narrow(runs_in(&runs), part);

	run_buffer_free(&runs);
	return set;
}
