/*
 * The stored form of a 64-bit set. docs/format64.md specifies it in full.
 *
 * A member's upper 32 bits are the key of its range. A populous range is stored
 * as a 32-bit set (format/format.h). All other members form runs, of one member
 * or of any length, packed in lists (list_piece.h). These are the pieces.
 *
 *	header		version (1); then as varints 4 * (pieces - 1) + flags, the first
 *				piece's start, and members - 1; then the fields' widths (1)
 *	entries		for every piece but the first: its start, the members before it,
 *				and twice the payload bytes before it, plus one for a range
 *	payloads
 *
 * A lone piece needs no widths, and a lone range has its own count. The empty
 * set is the version byte alone.
 */
#ifndef SLICING_CORE_WIDE_FORMAT_H
#define SLICING_CORE_WIDE_FORMAT_H

#include "core/format/directory.h"
#include "core/wide/run_list.h"

enum
{
	RANGE_BITS = 32,

	/* The flags in the header. */
	STARTS_WITH_RANGE = 1,
	HAS_ONLY_RANGES = 2,
	HEADER_FLAG_BITS = 2,

	/* What makes a range populous. */
	POPULOUS_RUNS = 256,
	POPULOUS_CHUNK_RUNS = 4,
	POPULOUS_CHUNK_MEMBERS = 16,
	ALWAYS_POPULOUS_RUNS = POPULOUS_CHUNK_RUNS * MAX_CHUNKS
};

static inline int32_t
range_key(int64_t member)
{
	return (int32_t) (member >> RANGE_BITS);
}

static inline int64_t
wide_member(int32_t key, uint32_t lower)
{
	return (int64_t) ((uint64_t) key << RANGE_BITS | lower);
}

static inline WideRange
range_of(int32_t key)
{
	return (WideRange){wide_member(key, 0), wide_member(key, UINT32_MAX)};
}

/* How many runs make a range populous: UINT64_MAX if it has too few members. */
static inline uint64_t
runs_for_populous(uint64_t members, uint32_t chunks)
{
	if (members <
		min_u32(POPULOUS_CHUNK_MEMBERS * chunks, ALWAYS_POPULOUS_RUNS))
		return UINT64_MAX;
	return max_u32(POPULOUS_RUNS, POPULOUS_CHUNK_RUNS * chunks);
}

typedef struct WideHeader
{
	int64_t start;
	uint64_t last_rank;
	uint32_t piece_count;
	uint32_t flags;

	/* Of an entry's fields, and of all three. */
	uint32_t start_bytes;
	uint32_t rank_bytes;
	uint32_t offset_bytes;
	uint32_t entry_bytes;

	uint32_t entries_offset;
	uint32_t payloads_offset;
} WideHeader;

/* What the directory says of a piece. */
typedef struct PieceEntry
{
	int64_t start; /* a list's first member, or a range's lowest possible one */
	uint64_t members_before;
	uint32_t offset; /* among the payloads */
	bool is_range;
} PieceEntry;

/* Takes any bytes. False if the header or the directory passes the end. */
bool wide_read_header(const uint8_t *bytes, uint32_t size, WideHeader *header);

/* Loads what it reads. */
PieceEntry wide_read_entry(const SetView *raw, const WideHeader *header,
						   uint32_t index);

/* The last piece that starts at or before a member, which there must be. */
uint32_t wide_find_member(const SetView *raw, const WideHeader *header,
						  int64_t member);
uint32_t wide_find_rank(const SetView *raw, const WideHeader *header,
						uint64_t rank);

/* For one or more pieces. Writing overwrites eight bytes after the directory.
 */
WideHeader wide_plan_header(const PieceEntry *entries, uint32_t count,
							uint64_t last_rank);
void wide_write_directory(const WideHeader *header, const PieceEntry *entries,
						  uint8_t *out);

#endif
