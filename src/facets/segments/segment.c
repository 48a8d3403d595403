#include "facets/segments/segment.h"

#include "facets/segments/list.h"

enum
{
	/* Keys are dense if they take at least one slot in so many. */
	MAX_SLOTS_PER_ROW = 3,

	LIST_OF_KEYS = 0,
	PLACE_OF_KEYS = 0,
	PLACE_OF_COVERED = 1
};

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

static void
add_keys(ListWriter *writer, int64 place, Keys keys)
{
	list_add_entry(writer, &(Entry){.value.place = place,
									.is_set = true,
									.slots = bytes_of_keys(keys)});
}

static void
store_keys(Segment *segment)
{
	ListWriter writer;

	list_begin(&writer, segment, LIST_OF_KEYS);
	add_keys(&writer, PLACE_OF_KEYS, segment->keys);
	if (segment->covered.bytes != NULL)
		add_keys(&writer, PLACE_OF_COVERED, segment->covered);
	list_end(&writer);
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
	if (covered != NULL)
	{
		segment->covered = *covered;
		segment->covered_count = covered->cardinality;
	}
	if (id != 0)
		store_keys(segment);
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
	ListCursor cursor;

	cursor_open(&cursor, segment, LIST_OF_KEYS, place);
	if (!cursor.has_entry || cursor.place != place)
		report_damage();
	*kept = keys_copy(keys_in(cursor_entry(&cursor)->slots));
	cursor_close(&cursor);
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
