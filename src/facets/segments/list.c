#include "facets/segments/list.h"

#include "utils/memutils.h"

enum
{
	/* Leaves room for headers, the key, and the line pointers that a vacuumed
	 * page may keep. Readers take blocks of any size. */
	BLOCK_BYTES = BLCKSZ - 132,
	MAX_HEAD_BYTES = 4 * VARINT_MAX_BYTES
};

/* Of a segment in memory. */
typedef struct ListBlock
{
	int64 list;
	int64 last_place;
	Bytes bytes;
} ListBlock;

static void
add_block(Segment *segment, ListBlock block)
{
	segment->byte_count += block.bytes.size;
	if (segment->id != 0)
	{
		int64 keys[] = {segment->table, segment->id, block.list,
						block.last_place, segment->block_count++};

		store_insert(STORE_BLOCKS, keys, block.bytes);
		return;
	}

	MemoryContext outer = MemoryContextSwitchTo(segment->memory);
	ListBlock *kept = palloc(sizeof *kept + block.bytes.size);

	*kept = block;
	kept->bytes.data = memcpy(kept + 1, block.bytes.data, block.bytes.size);
	segment->blocks = lappend(segment->blocks, kept);
	MemoryContextSwitchTo(outer);
}

void
list_begin(ListWriter *writer, Segment *segment, int64 list)
{
	*writer = (ListWriter){.segment = segment, .list = list};
	initStringInfo(&writer->block);
	initStringInfo(&writer->slots);
}

static void
end_block(ListWriter *writer)
{
	CHECK_FOR_INTERRUPTS();
	if (writer->block.len > 0)
		add_block(writer->segment, (ListBlock){writer->list, writer->last_place,
											   bytes_of(&writer->block)});
}

static void
begin_block(ListWriter *writer, uint64 lacking)
{
	end_block(writer);
	resetStringInfo(&writer->block);
	put_number(&writer->block, lacking);
	writer->place_in_block = 0;
}

/* after is how many more bytes the entry has. */
static void
put_across_blocks(ListWriter *writer, Bytes bytes, uint32 after)
{
	while (bytes.size > 0)
	{
		if (writer->block.len == BLOCK_BYTES)
			begin_block(writer, (uint64) bytes.size + after);

		uint32 size =
			Min(bytes.size, (uint32) (BLOCK_BYTES - writer->block.len));

		appendBinaryStringInfo(&writer->block, (const char *) bytes.data, size);
		bytes = (Bytes){bytes.data + size, bytes.size - size};
	}
}

void
list_add_entry(ListWriter *writer, const Entry *entry)
{
	StringInfo block = &writer->block;
	FieldValue value = entry->value;

	if (block->len == 0 || block->len > BLOCK_BYTES - MAX_HEAD_BYTES)
		begin_block(writer, 0);
	put_number(block, (uint64) value.place - (uint64) writer->place_in_block);
	writer->last_place = writer->place_in_block = value.place;
	put_number(block, value.text.data == NULL ? 0 : value.text.size + 1);
	put_number(block, entry->count);
	put_number(block, (uint64) entry->slots.size * 2 + entry->is_set);
	put_across_blocks(writer, value.text, entry->slots.size);
	put_across_blocks(writer, entry->slots, 0);
}

void
list_add(ListWriter *writer, FieldValue value, const uint32 *slots,
		 uint32 count)
{
	Entry entry = entry_encode(value, slots, count, &writer->slots);

	list_add_entry(writer, &entry);
}

void
list_end(ListWriter *writer)
{
	end_block(writer);
	pfree(writer->block.data);
	pfree(writer->slots.data);
}

/* The first from here on that reaches that place. */
static bool
find_block(ListCursor *cursor, int64 place)
{
	if (cursor->scan != NULL)
	{
		if (!store_next(cursor->scan))
			return false;
		cursor->block_last_place = store_key(cursor->scan, 3);
		cursor->rest = numbers_in(store_bytes(cursor->scan));
		return true;
	}
	while (cursor->next_block < list_length(cursor->segment->blocks))
	{
		const ListBlock *block =
			list_nth(cursor->segment->blocks, cursor->next_block++);

		if (block->list == cursor->list && block->last_place >= place)
		{
			cursor->block_last_place = block->last_place;
			cursor->rest = numbers_in(block->bytes);
			return true;
		}
	}
	return false;
}

/* Returns false at the list's end. */
static bool
next_block(ListCursor *cursor)
{
	bool is_found = find_block(cursor, PG_INT64_MIN);

	CHECK_FOR_INTERRUPTS();
	if ((is_found ? take_number(&cursor->rest) : 0) != cursor->unread)
		report_damage();
	cursor->place_in_block = 0;
	return is_found;
}

/* As many of the entry's unread bytes as this block has. */
static Bytes
take_unread(ListCursor *cursor)
{
	uint32 size =
		Min(cursor->unread, (uint64) (cursor->rest.end - cursor->rest.next));

	cursor->unread -= size;
	return (Bytes){take_bytes(&cursor->rest, size), size};
}

void
cursor_next(ListCursor *cursor)
{
	VarintReader *in = &cursor->rest;

	for ((void) take_unread(cursor); in->next == in->end;
		 (void) take_unread(cursor))
		if (!next_block(cursor))
		{
			cursor->has_entry = false;
			return;
		}
	cursor->place = cursor->place_in_block =
		(int64) ((uint64) cursor->place_in_block + take_number(in));

	uint64 length = take_number(in);
	uint64 count = take_number(in);
	uint64 size_and_form = take_number(in);

	if (length > MaxAllocSize || count > cursor->segment->row_count ||
		size_and_form / 2 > MaxAllocSize)
		report_damage();
	cursor->entry =
		(Entry){.value = {cursor->place, {NULL, length - (length > 0)}},
				.count = count,
				.is_set = size_and_form % 2,
				.slots.size = size_and_form / 2};
	cursor->has_text = length > 0;
	cursor->unread =
		(uint64) cursor->entry.value.text.size + cursor->entry.slots.size;
	cursor->is_read = false;
}

/* Into one buffer that is used again, since fresh memory costs page faults. */
static const uint8 *
gather_unread(ListCursor *cursor)
{
	if (cursor->room_size < cursor->unread)
	{
		if (cursor->room != NULL)
			pfree(cursor->room);
		cursor->room_size = cursor->unread + cursor->unread / 4;
		cursor->room =
			MemoryContextAllocHuge(cursor->memory, cursor->room_size);
	}
	for (uint8 *to = cursor->room;; (void) next_block(cursor))
	{
		Bytes piece = take_unread(cursor);

		memcpy(to, piece.data, piece.size);
		to += piece.size;
		if (cursor->unread == 0)
			return cursor->room;
	}
}

const Entry *
cursor_entry(ListCursor *cursor)
{
	Entry *entry = &cursor->entry;

	if (cursor->is_read)
		return entry;

	const uint8 *bytes =
		cursor->unread <= (uint64) (cursor->rest.end - cursor->rest.next)
			? take_unread(cursor).data
			: gather_unread(cursor);

	if (cursor->has_text)
		entry->value.text.data = bytes;
	entry->slots.data = bytes + entry->value.text.size;
	cursor->is_read = true;
	return entry;
}

/* An entry of that place or a later one begins in the first block that reaches
 * it. */
static void
jump_to_block(ListCursor *cursor, int64 place)
{
	const Segment *segment = cursor->segment;

	if (cursor->scan != NULL)
		store_seek(cursor->scan, (StoreRange){4,
											  {segment->table, segment->id,
											   cursor->list, place},
											  PG_INT64_MAX});
	cursor->has_entry = find_block(cursor, place);
	if (!cursor->has_entry)
		return;
	cursor->unread = take_number(&cursor->rest);
	cursor->place_in_block = 0;
	cursor_next(cursor);
}

void
cursor_skip_to(ListCursor *cursor, int64 place)
{
	if (cursor->has_entry && cursor->block_last_place < place)
		jump_to_block(cursor, place);
	while (cursor->has_entry && cursor->place < place)
		cursor_next(cursor);
}

void
cursor_open(ListCursor *cursor, const Segment *segment, int64 list, int64 place)
{
	*cursor = (ListCursor){
		.segment = segment, .list = list, .memory = CurrentMemoryContext};
	if (segment->id != 0)
		cursor->scan = store_open(STORE_BLOCKS, segment->snapshot);
	jump_to_block(cursor, place);
	cursor_skip_to(cursor, place);
}

void
cursor_close(ListCursor *cursor)
{
	if (cursor->scan != NULL)
		store_close(cursor->scan);
	if (cursor->room != NULL)
		pfree(cursor->room);
}
