/*
 * Turns rows into segments, in batches of bounded memory. Building, folding,
 * verifying and a query's look at the queue all do that. It needs the sandbox.
 */
#ifndef SLICING_FACETS_SEGMENTS_BATCH_H
#define SLICING_FACETS_SEGMENTS_BATCH_H

#include "facets/segments/segment.h"
#include "facets/table/rows.h"

typedef struct Batches
{
	/* The caller sets these, and zeroes the rest. */
	RowView view;
	Keys keys;
	bool is_most;							   /* see WantedRows */
	const Bitmapset *fields;				   /* by position */
	void (*report)(uint64 done, uint64 total); /* optional */

	/* The current batch's share of the keys, and those that have a row. */
	Keys covered;
	Keys found;

	/* The rest is private. */
	uint64 done;
	uint64 limit;
	struct Batch *batch;
	MemoryContext memory;
	MemoryContext outer;
} Batches;

/* Switches to a memory context that lasts until the next call. Call it until it
 * is false. */
bool batches_next(Batches *batches);

/* At most once for a batch. An id of zero keeps the segment in memory. */
Segment *batch_write(Batches *batches, int64 id, bool is_delta);

static inline Bitmapset *
all_fields(const Tree *tree)
{
	return bms_add_range(NULL, 0, tree->source->field_count - 1);
}

#endif
