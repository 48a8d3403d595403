/*
 * A segment's entries for one field, sorted as value.h says.
 *
 * A list is one stream of bytes, cut into blocks that each fill a page. So no
 * room is lost, nothing goes through TOAST, and a look-up reads little but its
 * own entry. A block is a row of the store. Its key is the table, the segment,
 * the list, the place of the last entry that has begun, and a serial number.
 *
 * A block starts with the number of bytes that an earlier entry still lacks,
 * which come first. An entry starts with four numbers, in one block:
 *
 *	place		less that of the one before it in the block, or else less zero
 *	length		of the text, plus one; zero for the rows that have no value
 *	count		of slots
 *	size		of the slots, times two, plus one if they are a set
 *
 * The text and the slots follow, and may go on in later blocks.
 */
#ifndef SLICING_FACETS_SEGMENTS_LIST_H
#define SLICING_FACETS_SEGMENTS_LIST_H

#include "facets/segments/entry.h"
#include "facets/segments/segment.h"

typedef struct ListWriter
{
	Segment *segment;
	int64 list;
	int64 last_place;
	int64 place_in_block;
	StringInfoData block;
	StringInfoData slots;
} ListWriter;

/* Values must come in order, each with one or more increasing slots. */
void list_begin(ListWriter *writer, Segment *segment, int64 list);
void list_add(ListWriter *writer, FieldValue value, const uint32 *slots,
			  uint32 count);
void list_add_entry(ListWriter *writer, const Entry *entry);
void list_end(ListWriter *writer);

typedef struct ListCursor
{
	bool has_entry;
	int64 place;

	/* The rest is private. */
	const Segment *segment;
	int64 list;
	StoreScan *scan;
	int next_block;
	int64 block_last_place;
	int64 place_in_block;
	VarintReader rest;
	Entry entry;
	bool has_text;
	uint64 unread; /* of the entry's text and slots */
	bool is_read;
	uint8 *room;
	Size room_size;
	MemoryContext memory;
} ListCursor;

/* Both stop at the first entry of that place or a later one. The second only
 * moves forward. */
void cursor_open(ListCursor *cursor, const Segment *segment, int64 list,
				 int64 place);
void cursor_skip_to(ListCursor *cursor, int64 place);
void cursor_next(ListCursor *cursor);
void cursor_close(ListCursor *cursor);

/* Reads the entry on first use. It lasts until the cursor moves. */
const Entry *cursor_entry(ListCursor *cursor);

#endif
