#include "facets/segments/segment.h"

#include "nodes/pg_list.h"

enum
{
	/* A look-up reads a whole block, and each block costs a descent of two
	 * indexes. */
	BLOCK_BYTES = 32 * 1024,

	/* Keys are dense if they take at least one slot in so many. */
	MAX_SLOTS_PER_ROW = 3,

	LIST_OF_KEYS = 0,
	PLACE_OF_KEYS = 0,
	PLACE_OF_COVERED = 1
};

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

static void
choose_numbering(Segment *segment)
{
	uint64 span =
		(uint64) segment->bounds.last - (uint64) segment->bounds.first;

	/* A base must have a negative. */
	segment->is_by_rank = span / MAX_SLOTS_PER_ROW >= segment->row_count ||
						  segment->bounds.first < PG_INT64_MIN + CHUNK_VALUES;

	/* Between keys and slots, whole chunks then move as they are. */
	if (!segment->is_by_rank)
		segment->base = span < CHUNK_VALUES
							? segment->bounds.first
							: segment->bounds.first & ~(int64) CHUNK_MAX_VALUE;
}

Segment *
segment_create(Oid table, Snapshot snapshot, int64 id, Keys keys,
			   const Keys *covered)
{
	Segment *segment = palloc(sizeof *segment);

	*segment = (Segment){.id = id,
						 .row_count = keys.cardinality,
						 .table = table,
						 .snapshot = snapshot,
						 .memory = CurrentMemoryContext,
						 .keys = keys};
	if (keys.cardinality > 0)
	{
		segment->bounds = keys_bounds(keys);
		choose_numbering(segment);
	}
	if (id != 0)
		add_block(segment, (ListBlock){LIST_OF_KEYS, PLACE_OF_KEYS,
									   bytes_of_keys(keys)});
	if (covered != NULL)
	{
		segment->covered = *covered;
		segment->covered_count = covered->cardinality;
		if (id != 0)
			add_block(segment, (ListBlock){LIST_OF_KEYS, PLACE_OF_COVERED,
										   bytes_of_keys(*covered)});
	}
	return segment;
}

void
segment_delete(const Segment *segment)
{
	store_delete_range(
		STORE_BLOCKS, segment->snapshot,
		(StoreRange){2, {segment->table, segment->id}, segment->id});
}

uint64
segment_delete_list(const Segment *segment, int64 list)
{
	StoreScan *scan = store_open(STORE_BLOCKS, segment->snapshot);
	uint64 byte_count = 0;

	store_seek(scan,
			   (StoreRange){3, {segment->table, segment->id, list}, list});
	while (store_next(scan))
	{
		byte_count += store_bytes(scan).size;
		store_delete(scan);
	}
	store_close(scan);
	return byte_count;
}

Segment *
segment_borrow(const Segment *segment)
{
	Segment *copy = palloc(sizeof *copy);

	*copy = *segment;
	copy->memory = CurrentMemoryContext;
	return copy;
}

static Keys
load_keys(Segment *segment, Keys *kept, int64 place)
{
	if (kept->bytes != NULL)
		return *kept;

	MemoryContext outer = MemoryContextSwitchTo(segment->memory);
	StoreScan *scan = store_open(STORE_BLOCKS, segment->snapshot);

	store_seek(scan,
			   (StoreRange){4,
							{segment->table, segment->id, LIST_OF_KEYS, place},
							place});
	if (!store_next(scan))
		report_damage();
	*kept = keys_copy(keys_in(store_bytes(scan)));
	store_close(scan);
	MemoryContextSwitchTo(outer);
	return *kept;
}

Keys
segment_keys(Segment *segment)
{
	return load_keys(segment, &segment->keys, PLACE_OF_KEYS);
}

Keys
segment_covered(Segment *segment)
{
	return load_keys(segment, &segment->covered, PLACE_OF_COVERED);
}

const int64 *
segment_key_list(Segment *segment)
{
	if (segment->key_list == NULL)
	{
		MemoryContext outer = MemoryContextSwitchTo(segment->memory);

		segment->key_list = keys_decode(segment_keys(segment));
		MemoryContextSwitchTo(outer);
	}
	return segment->key_list;
}

void
list_begin(ListWriter *writer, Segment *segment, int64 list)
{
	*writer = (ListWriter){
		.segment = segment, .list = list, .last_place = PG_INT64_MIN};
	initStringInfo(&writer->block);
}

static void
flush_block(ListWriter *writer)
{
	if (writer->block.len > 0)
		add_block(writer->segment, (ListBlock){writer->list, writer->last_place,
											   bytes_of(&writer->block)});
	resetStringInfo(&writer->block);
	writer->last_place = PG_INT64_MIN;
}

/* Their size is below 128, and so takes one byte. */
static void
put_gaps(StringInfo block, const uint32 *slots, uint32 count)
{
	int size_at = block->len;

	put_number(block, 0);
	for (uint32 i = 0; i < count; i++)
		put_number(block, slots[i] - (i == 0 ? 0 : slots[i - 1]));
	block->data[size_at] = (char) (block->len - size_at - 1);
}

void
list_add(ListWriter *writer, FieldValue value, const uint32 *slots,
		 uint32 count)
{
	StringInfo block = &writer->block;
	SetBuffer set = count > MAX_LISTED_SLOTS ? set_from_sorted(slots, count)
											 : (SetBuffer){NULL, 0};

	CHECK_FOR_INTERRUPTS();
	if ((uint64) block->len + value.text.size + set.size > BLOCK_BYTES)
		flush_block(writer);
	put_number(block, (uint64) value.place - (uint64) writer->last_place);
	writer->last_place = value.place;
	put_number(block, value.text.data == NULL ? 0 : value.text.size + 1);
	if (value.text.data != NULL)
		appendBinaryStringInfo(block, (const char *) value.text.data,
							   value.text.size);
	put_number(block, count);
	if (set.memory == NULL)
	{
		put_gaps(block, slots, count);
		return;
	}
	put_number(block, set.size);
	appendBinaryStringInfo(block, (const char *) set.memory + SET_HEADROOM,
						   set.size);
	pfree(set.memory);
}

void
list_end(ListWriter *writer)
{
	flush_block(writer);
	pfree(writer->block.data);
}

static bool
next_block(ListCursor *cursor, int64 place)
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

static void
step(ListCursor *cursor, int64 place)
{
	Entry *entry = &cursor->entry;
	VarintReader *in = &cursor->rest;

	CHECK_FOR_INTERRUPTS();
	if (in->next == in->end)
	{
		cursor->has_entry = next_block(cursor, place);
		entry->value.place = PG_INT64_MIN;
		if (!cursor->has_entry)
			return;
	}
	entry->value.place =
		(int64) ((uint64) entry->value.place + take_number(in));

	uint64 length = take_number(in);

	entry->value.text = length == 0
							? (Bytes){NULL, 0}
							: (Bytes){take_bytes(in, length - 1), length - 1};
	entry->count = take_number(in);
	entry->slots.size = take_number(in);
	entry->slots.data = take_bytes(in, entry->slots.size);
	if (entry->count > cursor->segment->row_count)
		report_damage();
}

void
cursor_next(ListCursor *cursor)
{
	step(cursor, PG_INT64_MIN);
}

static void
jump_to_block(ListCursor *cursor, int64 place)
{
	const Segment *segment = cursor->segment;

	if (cursor->scan != NULL)
		store_seek(cursor->scan, (StoreRange){4,
											  {segment->table, segment->id,
											   cursor->list, place},
											  PG_INT64_MAX});
	cursor->rest.next = cursor->rest.end;
	step(cursor, place);
}

void
cursor_skip_to(ListCursor *cursor, int64 place)
{
	if (cursor->has_entry && cursor->block_last_place < place)
		jump_to_block(cursor, place);
	while (cursor->has_entry && cursor->entry.value.place < place)
		cursor_next(cursor);
}

void
cursor_open(ListCursor *cursor, const Segment *segment, int64 list, int64 place)
{
	*cursor = (ListCursor){.segment = segment, .list = list};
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
}

SetView
entry_set(const Entry *entry)
{
	SetView set;

	if (entry->slots.size == 0 ||
		!set_open(&set, entry->slots.data, entry->slots.size, NULL) ||
		set.cardinality != entry->count)
		report_damage();
	return set;
}

void
entry_decode(const Entry *entry, uint32 *slots)
{
	if (entry->count > MAX_LISTED_SLOTS)
	{
		SetView set = entry_set(entry);

		set_decode(&set, slots);
		return;
	}

	VarintReader in = numbers_in(entry->slots);
	uint32 slot = 0;

	for (uint32 i = 0; i < entry->count; i++)
		slots[i] = slot += take_number(&in);
}
