#include "pg/toast.h"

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
	SCAN_KEY_COUNT = 3
};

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

	INIT_TOAST_SNAPSHOT(&reader->snapshot);
	reader->buffer = InvalidBuffer;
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

static void
copy_row(const ToastReader *reader, HeapTuple tuple, uint32 row, uint8 *value)
{
	TupleDesc columns = RelationGetDescr(reader->table);
	uint32 offset = row * TOAST_ROW_BYTES;
	uint32 size = Min(TOAST_ROW_BYTES, reader->value_size - offset);
	bool is_null;

	if (HeapTupleHasNulls(tuple))
		report_bad_row(reader, row);

	Datum number = fastgetattr(tuple, COLUMN_ROW_NUMBER, columns, &is_null);
	Pointer data =
		DatumGetPointer(fastgetattr(tuple, COLUMN_DATA, columns, &is_null));

	if (DatumGetUInt32(number) != row || VARATT_IS_EXTERNAL(data) ||
		VARATT_IS_COMPRESSED(data) || VARSIZE_ANY_EXHDR(data) != size)
		report_bad_row(reader, row);
	memcpy(value + offset, VARDATA_ANY(data), size);
}

/* Returns false if the index entry leads to no live row. */
static bool
fetch_row(ToastReader *reader, ItemPointer place, uint32 row, uint8 *value)
{
	HeapTupleData tuple;

	reader->buffer = ReleaseAndReadBuffer(reader->buffer, reader->table,
										  ItemPointerGetBlockNumber(place));
	LockBuffer(reader->buffer, BUFFER_LOCK_SHARE);
	bool is_live =
		heap_hot_search_buffer(place, reader->table, reader->buffer,
							   &reader->snapshot, &tuple, NULL, true);
	LockBuffer(reader->buffer, BUFFER_LOCK_UNLOCK);

	/* The pin alone keeps the tuple in place. */
	if (is_live)
	{
		pgstat_count_heap_fetch(reader->scan->indexRelation);
		copy_row(reader, &tuple, row, value);
	}
	return is_live;
}

static void
read_from_heap(ToastReader *reader, uint32 first, uint32 end, uint8 *value)
{
	ScanKeyData keys[SCAN_KEY_COUNT];

	ScanKeyInit(&keys[0], COLUMN_VALUE_ID, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(reader->value_id));
	ScanKeyInit(&keys[1], COLUMN_ROW_NUMBER, BTGreaterEqualStrategyNumber,
				F_INT4GE, UInt32GetDatum(first));
	ScanKeyInit(&keys[2], COLUMN_ROW_NUMBER, BTLessStrategyNumber, F_INT4LT,
				UInt32GetDatum(end));
	index_rescan(reader->scan, keys, SCAN_KEY_COUNT, NULL, 0);

	for (uint32 row = first; row < end;)
	{
		ItemPointer place =
			index_getnext_tid(reader->scan, ForwardScanDirection);

		if (place == NULL)
			report_bad_row(reader, row);
		if (fetch_row(reader, place, row, value))
			row++;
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
 * The locks stay until the transaction ends, like the one on the table that
 * the value came from. That makes taking them for the next value cheap.
 */
void
toast_reader_close(ToastReader *reader)
{
	if (reader->table == NULL)
		return;
	if (reader->scan != NULL)
	{
		if (BufferIsValid(reader->buffer))
			ReleaseBuffer(reader->buffer);
		index_endscan(reader->scan);
		toast_close_indexes(reader->indexes, reader->index_count, NoLock);
	}
	table_close(reader->table, NoLock);
	reader->table = NULL;
}
