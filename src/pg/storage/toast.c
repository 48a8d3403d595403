#include "pg/storage/toast.h"

#include "access/detoast.h"
#include "access/heapam.h"
#include "access/toast_internals.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "storage/bufmgr.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"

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
	BATCH_ROWS = 16,
	PREFETCH_BYTES = 64,

	/* A series is more reads than a point query makes, each near the last. */
	POINT_QUERY_READS = 3,
	NEAR_ROWS = 24,
	LOOK_AHEAD_ROWS = 96
};

typedef struct RowPlace
{
	ItemPointerData tuple_id;
	Buffer buffer; /* neighbours on one page share its pin */
} RowPlace;

static void
open_table(ToastReader *reader)
{
	struct varatt_external external;

	VARATT_EXTERNAL_GET_POINTER(external, reader->pointer);
	reader->value_id = external.va_valueid;
	reader->value_size = VARATT_EXTERNAL_GET_EXTSIZE(external);
	reader->table = table_open(external.va_toastrelid, AccessShareLock);
	reader->scan = NULL;
	if (reader->table->rd_tableam != GetHeapamTableAmRoutine())
		return;

	int valid = toast_open_indexes(reader->table, AccessShareLock,
								   &reader->indexes, &reader->index_count);

	reader->scan_row = reader->scan_end = reader->scan_count = 0;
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
copy_row(const ToastReader *reader, HeapTuple tuple, uint32 row, uint8 *value)
{
	uint32 offset = row * TOAST_ROW_BYTES;
	uint32 size = Min(TOAST_ROW_BYTES, reader->value_size - offset);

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
	memmove(value + offset, VARDATA_ANY(data), size);
	return true;
}

static bool
fetch_row(ToastReader *reader, RowPlace *place, uint32 row, uint8 *value)
{
	HeapTupleData tuple;

	LockBuffer(place->buffer, BUFFER_LOCK_SHARE);
	bool is_live =
		heap_hot_search_buffer(&place->tuple_id, reader->table, place->buffer,
							   &reader->snapshot, &tuple, NULL, true);
	LockBuffer(place->buffer, BUFFER_LOCK_UNLOCK);

	if (!is_live)
		return false;
	pgstat_count_heap_fetch(reader->scan->indexRelation);

	/* The pin alone keeps the tuple in place. */
	return copy_row(reader, &tuple, row, value);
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
locate_rows(ToastReader *reader, uint32 first, uint32 count, RowPlace *places)
{
	BlockNumber pinned = InvalidBlockNumber;
	Buffer buffer = InvalidBuffer;

	for (uint32 i = 0; i < count; i++)
	{
		places[i].tuple_id = *next_entry(reader, first + i);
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
restart_scan(ToastReader *reader, uint32 first, uint32 end)
{
	ScanKeyData keys[SCAN_KEY_COUNT];

	ScanKeyInit(&keys[0], COLUMN_VALUE_ID, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(reader->value_id));
	ScanKeyInit(&keys[1], COLUMN_ROW_NUMBER, BTGreaterEqualStrategyNumber,
				F_INT4GE, UInt32GetDatum(first));
	ScanKeyInit(&keys[2], COLUMN_ROW_NUMBER, BTLessStrategyNumber, F_INT4LT,
				UInt32GetDatum(end));
	index_rescan(reader->scan, keys, SCAN_KEY_COUNT, NULL, 0);
	reader->scan_row = first;
	reader->scan_end = end;
	reader->scan_count++;
}

/*
 * Brings the scan to the first of these rows. Stepping over a few entries is
 * cheaper than descending the index again, but the index checks all that are
 * within the scan's bounds, so those are wide only once reads come in a series.
 */
static void
seek_rows(ToastReader *reader, uint32 first, uint32 end)
{
	bool is_ahead = first >= reader->scan_row;

	if (is_ahead && end <= reader->scan_end)
		for (; reader->scan_row < first; reader->scan_row++)
			next_entry(reader, reader->scan_row);
	else if (is_ahead && first < reader->scan_row + NEAR_ROWS &&
			 reader->scan_count >= POINT_QUERY_READS)
		restart_scan(reader, first, end + LOOK_AHEAD_ROWS);
	else
		restart_scan(reader, first, end);
}

static void
read_from_heap(ToastReader *reader, uint32 first, uint32 end, uint8 *value)
{
	seek_rows(reader, first, end);
	while (reader->scan_row < end)
	{
		RowPlace places[BATCH_ROWS];
		uint32 count = Min(end - reader->scan_row, BATCH_ROWS);

		locate_rows(reader, reader->scan_row, count, places);
		for (uint32 i = 0; i < count; i++)
		{
			if (fetch_row(reader, &places[i], reader->scan_row, value))
				reader->scan_row++;
			if (i + 1 == count || places[i + 1].buffer != places[i].buffer)
				ReleaseBuffer(places[i].buffer);
		}
		CHECK_FOR_INTERRUPTS();
	}
}

/* Another access method lays out its rows as it likes. */
static void
read_as_slice(const ToastReader *reader, uint32 first, uint32 end, uint8 *value)
{
	uint32 offset = first * TOAST_ROW_BYTES;
	struct varlena *slice =
		detoast_attr_slice(reader->pointer, (int32) offset,
						   (int32) ((end - first) * TOAST_ROW_BYTES));

	memcpy(value + offset, VARDATA(slice), VARSIZE(slice) - VARHDRSZ);
	pfree(slice);
}

void
toast_reader_read(ToastReader *reader, uint32 first, uint32 end, uint8 *value)
{
	if (reader->table == NULL)
		open_table(reader);
	if (reader->scan != NULL)
		read_from_heap(reader, first, end, value);
	else
		read_as_slice(reader, first, end, value);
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
	if (reader->scan != NULL)
	{
		index_endscan(reader->scan);
		toast_close_indexes(reader->indexes, reader->index_count,
							AccessShareLock);
	}
	table_close(reader->table, AccessShareLock);
	reader->table = NULL;
}
