/*
 * A segment: the sets of some rows. It never changes once it is written.
 *
 * Its rows are numbered by slots, and each value has a 32-bit set of slots. So
 * keys that are far apart are paid for once and not in every set, and a filter
 * is a small plain bitmap. Where the keys are dense, a slot is the key less a
 * base. Elsewhere it is the key's rank.
 *
 * Each field has a list; see list.h. List 0 has no slots in its entries, but
 * the segment's keys at place 0, and the covered ones at place 1.
 */
#ifndef SLICING_FACETS_SEGMENTS_SEGMENT_H
#define SLICING_FACETS_SEGMENTS_SEGMENT_H

#include "facets/base/keys.h"

#include "nodes/pg_list.h"

typedef struct Segment
{
	/* These are in the manifest. */
	int64 id; /* zero for a segment in memory */
	WideRange bounds;
	int64 base;
	bool is_by_rank;
	uint32 row_count;
	uint64 covered_count; /* zero for a zone */
	uint64 byte_count;

	Oid table;
	Snapshot snapshot;
	MemoryContext memory;

	/* The rest is private. */
	Keys keys;
	Keys covered;
	int64 *key_list;
	List *blocks;
	int64 block_count;
} Segment;

static inline uint32
segment_slot_count(const Segment *segment)
{
	if (segment->is_by_rank || segment->row_count == 0)
		return segment->row_count;
	return (uint32) (segment->bounds.last - segment->base) + 1;
}

/*
 * A new segment, with no values yet. A delta speaks for the keys that it
 * covers: it hides them in all older segments, whether or not it has rows for
 * them.
 */
Segment *segment_create(Oid table, Snapshot snapshot, int64 id, Keys keys,
						const Keys *covered);
void segment_delete(const Segment *segment);

/* Returns how many bytes the list had. */
uint64 segment_delete_list(const Segment *segment, int64 list);

/* A copy that loads into the current memory context. */
Segment *segment_borrow(const Segment *segment);

/* These load on first use. */
Keys segment_keys(Segment *segment);
Keys segment_covered(Segment *segment);
const int64 *segment_key_list(Segment *segment);

static inline int64
key_of_slot(Segment *segment, uint32 slot)
{
	return segment->is_by_rank ? segment_key_list(segment)[slot]
							   : segment->base + slot;
}

#endif
