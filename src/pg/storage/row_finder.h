/*
 * Finds where the rows of an out-of-line value lie in their TOAST table.
 *
 * The index knows, but asking it about each row takes a fifth of the time of a
 * long read. A value that was written in one go fills page after page. So where
 * the entries at both ends of a stretch of rows fit that layout, the places in
 * between are computed. The reader checks each row, and reports any surprise.
 */
#ifndef SLICING_PG_STORAGE_ROW_FINDER_H
#define SLICING_PG_STORAGE_ROW_FINDER_H

#include "pg/base/compat.h"

#include "access/genam.h"
#include "access/heaptoast.h"

/* The server calls these rows chunks, a word that sets already use. */
#define TOAST_ROW_BYTES ((uint32) TOAST_MAX_CHUNK_SIZE)

/* The columns of a TOAST table. Its index has the first two. */
enum
{
	COLUMN_VALUE_ID = 1,
	COLUMN_ROW_NUMBER,
	COLUMN_DATA
};

/* Rows are located this many at a time, so that cache misses overlap. */
#define BATCH_ROWS 24

/* The rows first..end-1. */
typedef struct RowSpan
{
	uint32 first;
	uint32 end;
} RowSpan;

typedef struct RowBatch
{
	ItemPointerData places[BATCH_ROWS];
	uint32 count;
	bool is_computed;
} RowBatch;

typedef struct RowFinder
{
	SnapshotData snapshot;
	IndexScanDesc scan;

	/* The rest is private. */
	Oid value_id;
	uint32 value_size;
	Relation *indexes;
	int index_count;
	RowSpan scanned; /* what the scan has still to give */
	uint32 read_count;

	/* Row r of the stretch should be in slot origin + r of the table. */
	RowSpan stretch;
	int64 origin;
	uint32 next_trial;

	struct Scout *scout; /* NULL until a page has to be read in */
} RowFinder;

static inline uint32
toast_rows_for(uint32 size)
{
	return (size + TOAST_ROW_BYTES - 1) / TOAST_ROW_BYTES;
}

/* The table must be a heap. The finder must not be moved. */
void finder_open(RowFinder *finder, Relation table, Oid value_id,
				 uint32 value_size);

/*
 * Locates the first of these rows, or returns false if the index lacks one.
 * series is how many rows have been read closely after one another. A place may
 * hold another row or none, and finder_advance must hear how many were right.
 */
bool finder_locate(RowFinder *finder, RowSpan rows, uint32 series,
				   RowBatch *batch);
void finder_advance(RowFinder *finder, const RowBatch *batch,
					uint32 right_count);

/* Asks the system for the pages that the series will reach next. */
void finder_scout(RowFinder *finder, uint32 series);

void finder_close(RowFinder *finder);

#endif
