#include "pg/storage/row_finder.h"

#include "access/relscan.h"
#include "access/toast_internals.h"
#include "storage/bufmgr.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/spccache.h"

enum
{
	SCAN_KEY_COUNT = 3,
	PAGE_ROWS = EXTERN_TUPLES_PER_PAGE,

	/* After more reads than a point query makes, a scan gets wide bounds. */
	POINT_QUERY_READS = 3,
	NEAR_ROWS = 24,
	LOOK_AHEAD_ROWS = 96,

	/* Trying a stretch takes a descent, which fewer rows would not repay. */
	MIN_STRETCH_ROWS = 48,
	MAX_STRETCH_ROWS = 1024,
	ROWS_BETWEEN_TRIALS = 256,

	/* How far ahead of a series its pages are asked for. */
	MIN_SCOUTED_SERIES = 32,
	MAX_SCOUTED_ROWS = 1024,

	/* On average closer than this, pages come sooner in the system's large
	 * reads. */
	MIN_SCOUTED_STRIDE = 4,
	MAX_COUNTED_STRIDE = 64
};

#define NO_ORIGIN PG_INT64_MIN

/* A second scan, which runs ahead of the first to have pages read in. */
typedef struct Scout
{
	IndexScanDesc scan;
	uint32 row;
	BlockNumber block;
	int64 excess_stride; /* over all the pages so far */
} Scout;

void
finder_open(RowFinder *finder, Relation table, Oid value_id, uint32 value_size)
{
	*finder = (RowFinder){
		.value_id = value_id, .value_size = value_size, .origin = NO_ORIGIN};

	int valid = toast_open_indexes(table, AccessShareLock, &finder->indexes,
								   &finder->index_count);

	INIT_TOAST_SNAPSHOT(&finder->snapshot);
	finder->scan = BEGIN_INDEX_SCAN(table, finder->indexes[valid],
									&finder->snapshot, SCAN_KEY_COUNT);
}

static void
restart_scan(const RowFinder *finder, IndexScanDesc scan, RowSpan rows)
{
	ScanKeyData keys[SCAN_KEY_COUNT];

	ScanKeyInit(&keys[0], COLUMN_VALUE_ID, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(finder->value_id));
	ScanKeyInit(&keys[1], COLUMN_ROW_NUMBER, BTGreaterEqualStrategyNumber,
				F_INT4GE, UInt32GetDatum(rows.first));
	ScanKeyInit(&keys[2], COLUMN_ROW_NUMBER, BTLessStrategyNumber, F_INT4LT,
				UInt32GetDatum(rows.end));
	index_rescan(scan, keys, SCAN_KEY_COUNT, NULL, 0);
}

static ItemPointer
next_entry(IndexScanDesc scan)
{
	return index_getnext_tid(scan, ForwardScanDirection);
}

/* The slot that row 0 would have, if whole pages of rows led up to this one. */
static int64
origin_of(ItemPointer place, uint32 row)
{
	int64 in_page = ItemPointerGetOffsetNumber(place) - FirstOffsetNumber;

	if (in_page >= PAGE_ROWS)
		return NO_ORIGIN;
	return (int64) ItemPointerGetBlockNumber(place) * PAGE_ROWS + in_page - row;
}

/* Both ends of a stretch come from the index, so all its pages exist. */
static void
note_entry(RowFinder *finder, ItemPointer place, uint32 row)
{
	int64 origin = origin_of(place, row);

	if (origin == NO_ORIGIN || origin != finder->origin)
		finder->stretch = (RowSpan){row, row};
	finder->origin = origin;
	if (origin != NO_ORIGIN)
		finder->stretch = (RowSpan){Min(finder->stretch.first, row),
									Max(finder->stretch.end, row + 1)};
}

/* Once rows have been in order over a page's end, those far ahead may be. */
static void
try_longer_stretch(RowFinder *finder, RowSpan rows)
{
	/* The last row is short, and goes wherever it fits. */
	uint32 end = Min(rows.first + MAX_STRETCH_ROWS,
					 finder->value_size / TOAST_ROW_BYTES);

	if (finder->stretch.end - finder->stretch.first <= PAGE_ROWS ||
		rows.first < finder->next_trial ||
		rows.first + MIN_STRETCH_ROWS > end ||
		(finder->read_count < POINT_QUERY_READS &&
		 rows.end < rows.first + MIN_STRETCH_ROWS))
		return;
	restart_scan(finder, finder->scan, (RowSpan){end - 1, end});
	finder->scanned = (RowSpan){0, 0};

	ItemPointer last = next_entry(finder->scan);

	if (last != NULL && origin_of(last, end - 1) == finder->origin)
		finder->stretch.end = end;
	else
		finder->next_trial = rows.first + ROWS_BETWEEN_TRIALS;
}

static void
compute_places(const RowFinder *finder, RowSpan rows, RowBatch *batch)
{
	batch->count = Min(batch->count, finder->stretch.end - rows.first);
	for (uint32 i = 0; i < batch->count; i++)
	{
		uint64 slot = (uint64) (finder->origin + rows.first + i);

		ItemPointerSet(&batch->places[i], (BlockNumber) (slot / PAGE_ROWS),
					   (OffsetNumber) (slot % PAGE_ROWS + FirstOffsetNumber));
	}
}

/*
 * Brings the scan to the first of these rows. Stepping over a few entries is
 * cheaper than descending the index again, but the index checks all that are
 * within the scan's bounds, so those are wide only once reads keep coming.
 */
static bool
seek_rows(RowFinder *finder, RowSpan rows, uint32 series)
{
	RowSpan *scanned = &finder->scanned;
	bool is_ahead = rows.first >= scanned->first;

	if (is_ahead && rows.end <= scanned->end &&
		rows.first < scanned->first + LOOK_AHEAD_ROWS)
	{
		for (; scanned->first < rows.first; scanned->first++)
			if (next_entry(finder->scan) == NULL)
				return false;
		return true;
	}
	if (is_ahead && rows.first < scanned->first + NEAR_ROWS &&
		finder->read_count >= POINT_QUERY_READS)
		rows.end += Max(LOOK_AHEAD_ROWS, 8 * series);
	rows.end = Max(rows.end, rows.first + PAGE_ROWS);
	restart_scan(finder, finder->scan, rows);
	*scanned = rows;
	return true;
}

bool
finder_locate(RowFinder *finder, RowSpan rows, uint32 series, RowBatch *batch)
{
	if (rows.first >= finder->stretch.end)
		try_longer_stretch(finder, rows);
	batch->count = Min(rows.end - rows.first, BATCH_ROWS);
	batch->is_computed =
		rows.first >= finder->stretch.first && rows.first < finder->stretch.end;
	if (batch->is_computed)
	{
		compute_places(finder, rows, batch);
		return true;
	}
	if (!seek_rows(finder, rows, series))
		return false;
	for (uint32 i = 0; i < batch->count; i++)
	{
		ItemPointer place = next_entry(finder->scan);

		if (place == NULL)
			return false;
		batch->places[i] = *place;
		note_entry(finder, place, rows.first + i);
	}
	return true;
}

void
finder_advance(RowFinder *finder, const RowBatch *batch, uint32 right_count)
{
	finder->read_count++;
	if (!batch->is_computed)
		finder->scanned.first += right_count;
	if (right_count < batch->count)
	{
		finder->next_trial = Max(finder->next_trial, finder->stretch.end);
		finder->stretch = (RowSpan){0, 0};
		finder->origin = NO_ORIGIN;
	}
}

static void
scout_page(Scout *scout, Relation table, BlockNumber block)
{
	int64 stride = (int64) block - scout->block;

	scout->block = block;
	scout->excess_stride +=
		(stride < 0 ? MAX_COUNTED_STRIDE : Min(stride, MAX_COUNTED_STRIDE)) -
		MIN_SCOUTED_STRIDE;
	if (scout->excess_stride > 0)
		PrefetchBuffer(table, MAIN_FORKNUM, block);
}

void
finder_scout(RowFinder *finder, uint32 series)
{
	Relation table = finder->scan->heapRelation;
	Scout *scout = finder->scout;
	uint32 from = finder->scanned.first;
	uint32 end = from + Min(2 * series, MAX_SCOUTED_ROWS);

	if (series < MIN_SCOUTED_SERIES)
		return;
	if (scout == NULL)
	{
		if (get_tablespace_io_concurrency(table->rd_rel->reltablespace) == 0)
			return;
		scout = finder->scout = palloc0(sizeof(Scout));
		scout->scan = BEGIN_INDEX_SCAN(table, finder->scan->indexRelation,
									   &finder->snapshot, SCAN_KEY_COUNT);
	}
	if (scout->row < from || scout->row > end + MAX_SCOUTED_ROWS)
	{
		restart_scan(finder, scout->scan, (RowSpan){from, PG_INT32_MAX});
		scout->row = from;
	}
	end = Min(end, toast_rows_for(finder->value_size));
	for (; scout->row < end; scout->row++)
	{
		ItemPointer next = next_entry(scout->scan);

		if (next == NULL)
			scout->row = end;
		else if (ItemPointerGetBlockNumber(next) != scout->block)
			scout_page(scout, table, ItemPointerGetBlockNumber(next));
	}
}

void
finder_close(RowFinder *finder)
{
	if (finder->scout != NULL)
	{
		index_endscan(finder->scout->scan);
		pfree(finder->scout);
	}
	index_endscan(finder->scan);
	toast_close_indexes(finder->indexes, finder->index_count, AccessShareLock);
}
