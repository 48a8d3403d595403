/*
 * Reads a 64-bit set one piece at a time, in any order. Moving loads only
 * directory entries; a payload is loaded when it is first asked for.
 */
#ifndef SLICING_CORE_WIDE_READER_H
#define SLICING_CORE_WIDE_READER_H

#include "core/wide/format.h"
#include "core/wide/list_piece.h"

/* Lets the 32-bit code read a range of a set that has a loader. */
typedef struct RangeLoader
{
	SetLoader loader;
	const SetView *parent;
	uint32_t offset;
	uint32_t directory_size;
	uint8_t *directory;

	/* Only for a directory that is too large to load at once. */
	bool *has_page;
	uint8_t *payload;
} RangeLoader;

/* It must not be copied or moved. */
typedef struct WideReader
{
	const SetView *raw;
	WideHeader header;

	/* The current piece. The set's members from its start to end are its own.
	 */
	uint32_t index;
	PieceEntry piece;
	int64_t end;
	uint32_t size;
	bool precedes_list;

	bool is_loaded;
	RunList runs;
	SetView range;
	RangeLoader nested;
	ListRoom room;
} WideReader;

void reader_begin(WideReader *reader, const WideView *set);
void reader_end(WideReader *reader);

/* Returns false, and stays, if there is no such piece. */
bool reader_move_to(WideReader *reader, uint32_t index);

/* Moves to the last piece that starts at or before the member, if any does. */
bool reader_seek(WideReader *reader, int64_t member);

/* For a loop over the pieces that may have members within a range. */
bool reader_first_within(WideReader *reader, WideRange range);
bool reader_next_within(WideReader *reader, WideRange range);

/* The current list or range, which is valid until the reader moves. */
RunList reader_runs(WideReader *reader);
const SetView *reader_range(WideReader *reader);

/* Whether the current piece is the range that this member would be in. */
static inline bool
reader_is_in_range(const WideReader *reader, int64_t member)
{
	return reader->piece.is_range &&
		   range_key(reader->piece.start) == range_key(member);
}

static inline int32_t
reader_key(const WideReader *reader)
{
	return range_key(reader->piece.start);
}

static inline uint32_t
reader_offset(const WideReader *reader)
{
	return reader->header.payloads_offset + reader->piece.offset;
}

bool reader_contains(WideReader *reader, int64_t member);
int64_t reader_select(WideReader *reader, uint64_t index);

/* The members within a part of one range, as a 32-bit set. */
SetBuffer reader_to_narrow(WideReader *reader, WideRange part);

#endif
