#include "pg/storage/toast.h"

#include "access/heapam.h"
#include "access/toast_internals.h"
#include "executor/instrument.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "storage/bufmgr.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/spccache.h"

/* The columns of a TOAST table. Its index has the first two. */
enum
{
	COLUMN_VALUE_ID = 1,
	COLUMN_ROW_NUMBER,
	COLUMN_DATA
};

enum
{
	SCAN_KEY_COUNT = 3,

	/* Rows are located this many at a time, so that cache misses overlap. */
	BATCH_ROWS = 24,
	PREFETCH_BYTES = 64,

	/* Reading a gap of so many rows costs no more than a new descent. */
	SERIES_GAP_ROWS = 4,

	/* A shorter series may be a point query or a first page. */
	MIN_SERIES_ROWS = 8,

	/* After more descents than a point query makes, a scan gets wide bounds. */
	POINT_QUERY_SCANS = 3,
	NEAR_ROWS = 24,
	LOOK_AHEAD_ROWS = 96,

	/* How far ahead of a series its pages are asked for. */
	MIN_SCOUTED_SERIES = 32,
	MAX_SCOUTED_ROWS = 1024
};

/* A second scan, which runs ahead of the first to have pages read in. */
typedef struct Scout
{
	IndexScanDesc scan;
	uint32 row;
	BlockNumber block;
} Scout;

typedef struct RowPlace
{
	ItemPointerData tuple_id;
	Buffer buffer; /* neighbours on one page share its pin */
} RowPlace;

bool
toast_can_read_rows(const struct varlena *value)
{
	struct varatt_external external;

	if (!VARATT_IS_EXTERNAL_ONDISK(value))
		return false;
	VARATT_EXTERNAL_GET_POINTER(external, value);
	return VARATT_EXTERNAL_GET_EXTSIZE(external) ==
		   (uint32) (external.va_rawsize - VARHDRSZ);
}

void
toast_reader_init(ToastReader *reader, const struct varlena *pointer)
{
	struct varatt_external external;

	VARATT_EXTERNAL_GET_POINTER(external, pointer);
	memcpy(reader->pointer, pointer, TOAST_POINTER_SIZE);
	reader->value_id = external.va_valueid;
	reader->value_size = VARATT_EXTERNAL_GET_EXTSIZE(external);
	reader->series = (RowSpan){0, 0};
	reader->table = NULL;
}

static void
open_table(ToastReader *reader)
{
	struct varatt_external external;

	VARATT_EXTERNAL_GET_POINTER(external, reader->pointer);
	reader->table = table_open(external.va_toastrelid, AccessShareLock);
	reader->scan = NULL;
	reader->scout = NULL;
	if (reader->table->rd_tableam != GetHeapamTableAmRoutine())
		return;

	int valid = toast_open_indexes(reader->table, AccessShareLock,
								   &reader->indexes, &reader->index_count);

	reader->scanned = (RowSpan){0, 0};
	reader->scan_count = 0;
	INIT_TOAST_SNAPSHOT(&reader->snapshot);
	reader->scan = BEGIN_INDEX_SCAN(reader->table, reader->indexes[valid],
									&reader->snapshot, SCAN_KEY_COUNT);
}

static void
report_bad_row(const ToastReader *reader, uint32 row)
{
	ereport(
		ERROR, errcode(ERRCODE_DATA_CORRUPTED),
		errmsg("missing or damaged chunk number %u for toast value %u in %s",
			   row, reader->value_id, RelationGetRelationName(reader->table)));
}

static Datum
get_column(const ToastReader *reader, HeapTuple tuple, int column)
{
	bool is_null;

	return fastgetattr(tuple, column, RelationGetDescr(reader->table),
					   &is_null);
}

/*
 * Returns false if the tuple is not that row. Stale index entries can lead to
 * another value, or make a skip fall short.
 */
static bool
copy_row(const ToastReader *reader, HeapTuple tuple, uint32 row, uint8 *to)
{
	uint32 size =
		Min(TOAST_ROW_BYTES, reader->value_size - row * TOAST_ROW_BYTES);

	if (HeapTupleHasNulls(tuple))
		report_bad_row(reader, row);
	if (DatumGetObjectId(get_column(reader, tuple, COLUMN_VALUE_ID)) !=
			reader->value_id ||
		DatumGetUInt32(get_column(reader, tuple, COLUMN_ROW_NUMBER)) != row)
		return false;

	Pointer data = DatumGetPointer(get_column(reader, tuple, COLUMN_DATA));

	if (VARATT_IS_EXTERNAL(data) || VARATT_IS_COMPRESSED(data) ||
		VARSIZE_ANY_EXHDR(data) != size)
		report_bad_row(reader, row);

	/* Knowing the size's bound, gcc would turn memcpy into a slow rep movs. */
	memmove(to, VARDATA_ANY(data), size);
	return true;
}

/* Copies the wanted rows among those on one page, and gives up its pin. */
static uint8 *
read_page(ToastReader *reader, RowPlace *places, uint32 count, uint8 *to)
{
	Buffer buffer = places->buffer;
	HeapTupleData tuples[BATCH_ROWS];
	uint32 live = 0;

	LockBuffer(buffer, BUFFER_LOCK_SHARE);
	for (uint32 i = 0; i < count; i++)
		live += heap_hot_search_buffer(&places[i].tuple_id, reader->table,
									   buffer, &reader->snapshot, &tuples[live],
									   NULL, true);
	LockBuffer(buffer, BUFFER_LOCK_UNLOCK);

	/* The pin alone keeps the tuples in place. */
	for (uint32 i = 0; i < live; i++)
	{
		pgstat_count_heap_fetch(reader->scan->indexRelation);
		if (copy_row(reader, &tuples[i], reader->scanned.first, to))
		{
			reader->scanned.first++;
			to += TOAST_ROW_BYTES;
		}
	}
	ReleaseBuffer(buffer);
	return to;
}

/* The next entry of the index, which must have one for this row. */
static ItemPointer
next_entry(ToastReader *reader, uint32 row)
{
	ItemPointer tuple_id =
		index_getnext_tid(reader->scan, ForwardScanDirection);

	if (tuple_id == NULL)
		report_bad_row(reader, row);
	return tuple_id;
}

static void
prefetch_page(Buffer buffer, uint32 length)
{
	const char *page = BufferGetPage(buffer);

	for (uint32 at = 0; at < length; at += PREFETCH_BYTES)
		__builtin_prefetch(page + at);
}

/* Pins the pages of the next rows, and has the CPU start to read them. */
static void
locate_rows(ToastReader *reader, uint32 count, RowPlace *places)
{
	BlockNumber pinned = InvalidBlockNumber;
	Buffer buffer = InvalidBuffer;

	for (uint32 i = 0; i < count; i++)
	{
		places[i].tuple_id = *next_entry(reader, reader->scanned.first + i);
		if (ItemPointerGetBlockNumber(&places[i].tuple_id) != pinned)
		{
			pinned = ItemPointerGetBlockNumber(&places[i].tuple_id);
			buffer = ReadBuffer(reader->table, pinned);
			prefetch_page(buffer, count >= EXTERN_TUPLES_PER_PAGE
									  ? BLCKSZ
									  : SizeOfPageHeaderData);
		}
		places[i].buffer = buffer;
	}
}

static void
restart_scan(const ToastReader *reader, IndexScanDesc scan, RowSpan rows)
{
	ScanKeyData keys[SCAN_KEY_COUNT];

	ScanKeyInit(&keys[0], COLUMN_VALUE_ID, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(reader->value_id));
	ScanKeyInit(&keys[1], COLUMN_ROW_NUMBER, BTGreaterEqualStrategyNumber,
				F_INT4GE, UInt32GetDatum(rows.first));
	ScanKeyInit(&keys[2], COLUMN_ROW_NUMBER, BTLessStrategyNumber, F_INT4LT,
				UInt32GetDatum(rows.end));
	index_rescan(scan, keys, SCAN_KEY_COUNT, NULL, 0);
}

static uint32
series_length(const ToastReader *reader)
{
	return reader->series.end - reader->series.first;
}

/*
 * Brings the scan to the first of these rows. Stepping over a few entries is
 * cheaper than descending the index again, but the index checks all that are
 * within the scan's bounds, so those are wide only once reads keep coming.
 */
static void
seek_rows(ToastReader *reader, RowSpan rows)
{
	RowSpan *scanned = &reader->scanned;
	bool is_ahead = rows.first >= scanned->first;

	if (is_ahead && rows.end <= scanned->end &&
		rows.first < scanned->first + LOOK_AHEAD_ROWS)
	{
		for (; scanned->first < rows.first; scanned->first++)
			next_entry(reader, scanned->first);
		return;
	}
	if (is_ahead && rows.first < scanned->first + NEAR_ROWS &&
		reader->scan_count >= POINT_QUERY_SCANS)
		rows.end += Max(LOOK_AHEAD_ROWS, 8 * series_length(reader));
	restart_scan(reader, reader->scan, rows);
	*scanned = rows;
	reader->scan_count++;
}

/* Asks the system for the pages that the series will reach next. */
static void
scout_ahead(ToastReader *reader)
{
	Scout *scout = reader->scout;
	uint32 from = reader->scanned.first;
	uint32 end = from + Min(2 * series_length(reader), MAX_SCOUTED_ROWS);

	if (scout == NULL)
	{
		if (get_tablespace_io_concurrency(
				reader->table->rd_rel->reltablespace) == 0)
			return;
		scout = reader->scout = palloc0(sizeof(Scout));
		scout->scan =
			BEGIN_INDEX_SCAN(reader->table, reader->scan->indexRelation,
							 &reader->snapshot, SCAN_KEY_COUNT);
	}
	if (scout->row < from || scout->row > end + MAX_SCOUTED_ROWS)
	{
		restart_scan(reader, scout->scan, (RowSpan){from, PG_INT32_MAX});
		scout->row = from;
	}
	end = Min(end, toast_rows_for(reader->value_size));
	for (; scout->row < end; scout->row++)
	{
		ItemPointer next = index_getnext_tid(scout->scan, ForwardScanDirection);

		if (next == NULL)
			scout->row = end;
		else if (ItemPointerGetBlockNumber(next) != scout->block)
		{
			scout->block = ItemPointerGetBlockNumber(next);
			PrefetchBuffer(reader->table, MAIN_FORKNUM, scout->block);
		}
	}
}

static int64
pages_read_in(void)
{
	return pgBufferUsage.shared_blks_read + pgBufferUsage.local_blks_read;
}

static void
read_from_heap(ToastReader *reader, RowSpan rows, uint8 *to)
{
	seek_rows(reader, rows);
	while (reader->scanned.first < rows.end)
	{
		RowPlace places[BATCH_ROWS];
		uint32 count = Min(rows.end - reader->scanned.first, BATCH_ROWS);
		int64 read_before = pages_read_in();

		locate_rows(reader, count, places);
		for (uint32 first = 0, end = 1; first < count; end++)
			if (end == count || places[end].buffer != places[first].buffer)
			{
				to = read_page(reader, places + first, end - first, to);
				first = end;
			}
		if (pages_read_in() != read_before &&
			series_length(reader) >= MIN_SCOUTED_SERIES)
			scout_ahead(reader);
		CHECK_FOR_INTERRUPTS();
	}
}

/* Another access method lays out its rows as it likes. */
static void
read_as_slice(ToastReader *reader, RowSpan rows, uint8 *to)
{
	struct varlena *slice =
		detoast_attr_slice((struct varlena *) reader->pointer,
						   (int32) (rows.first * TOAST_ROW_BYTES),
						   (int32) ((rows.end - rows.first) * TOAST_ROW_BYTES));

	memcpy(to, VARDATA(slice), VARSIZE(slice) - VARHDRSZ);
	pfree(slice);
}

uint32
toast_reader_plan(ToastReader *reader, RowSpan rows, uint32 max_rows)
{
	RowSpan *series = &reader->series;

	if (rows.first < series->end || rows.first > series->end + SERIES_GAP_ROWS)
		*series = (RowSpan){rows.first, rows.first};

	uint32 length = series_length(reader);

	if (length >= MIN_SERIES_ROWS)
		rows.end = Max(rows.end, rows.first + Min(length, max_rows));
	series->end = Min(rows.end, toast_rows_for(reader->value_size));
	return series->end;
}

void
toast_reader_read(ToastReader *reader, RowSpan rows, uint8 *to)
{
	if (reader->table == NULL)
		open_table(reader);
	if (reader->scan != NULL)
		read_from_heap(reader, rows, to);
	else
		read_as_slice(reader, rows, to);
}

/*
 * The locks go at once, as the server's do. A longer one would conflict with a
 * standby's replay of VACUUM.
 */
void
toast_reader_close(ToastReader *reader)
{
	if (reader->table == NULL)
		return;
	if (reader->scout != NULL)
	{
		index_endscan(reader->scout->scan);
		pfree(reader->scout);
	}
	if (reader->scan != NULL)
	{
		index_endscan(reader->scan);
		toast_close_indexes(reader->indexes, reader->index_count,
							AccessShareLock);
	}
	table_close(reader->table, AccessShareLock);
	reader->table = NULL;
}
