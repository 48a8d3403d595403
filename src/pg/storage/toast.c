#include "pg/storage/toast.h"

#include "access/heapam.h"
#include "executor/instrument.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "storage/bufmgr.h"
#include "utils/rel.h"

enum
{
	PREFETCH_BYTES = 64,
	ROW_SHARE_BYTES = BLCKSZ / EXTERN_TUPLES_PER_PAGE,

	/* Reading a gap of so many rows costs no more than a new descent. */
	SERIES_GAP_ROWS = 4,

	/* A shorter series may be a point query or a first page. */
	MIN_SERIES_ROWS = 8
};

/* The next row that is wanted, and where it goes. */
typedef struct Destination
{
	uint32 row;
	uint8 *bytes;
} Destination;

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
	reader->is_heap = reader->table->rd_tableam == GetHeapamTableAmRoutine();
	if (reader->is_heap)
		finder_open(&reader->finder, reader->table, reader->value_id,
					reader->value_size);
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

static void
prefetch_bytes(const char *bytes, uint32 length)
{
	for (uint32 at = 0; at < length; at += PREFETCH_BYTES)
		__builtin_prefetch(bytes + at);
}

/*
 * Copies the wanted rows among those on one page, and gives up its pin. A row
 * that the index has not vouched for could be left from a dead value of the
 * same id, but not by the same transaction.
 */
static void
read_page(ToastReader *reader, Buffer buffer, RowBatch *batch, RowSpan places,
		  const char *next_page, Destination *to)
{
	HeapTupleData tuples[BATCH_ROWS];
	uint32 live = 0;

	LockBuffer(buffer, BUFFER_LOCK_SHARE);
	for (uint32 i = places.first; i < places.end; i++)
		live += heap_hot_search_buffer(&batch->places[i], reader->table, buffer,
									   &reader->finder.snapshot, &tuples[live],
									   NULL, true);
	LockBuffer(buffer, BUFFER_LOCK_UNLOCK);

	/* The pin alone keeps the tuples in place. */
	for (uint32 i = 0; i < live; i++)
	{
		TransactionId writer = HeapTupleHeaderGetRawXmin(tuples[i].t_data);

		/* Asking in step with the copies keeps memory busy, with no stall. */
		if (next_page != NULL && i < EXTERN_TUPLES_PER_PAGE)
			prefetch_bytes(next_page + BLCKSZ -
							   (Size) (i + 1) * ROW_SHARE_BYTES,
						   ROW_SHARE_BYTES);
		pgstat_count_heap_fetch(reader->finder.scan->indexRelation);
		if ((!batch->is_computed || writer == reader->writer) &&
			copy_row(reader, &tuples[i], to->row, to->bytes))
		{
			reader->writer = writer;
			to->row++;
			to->bytes += TOAST_ROW_BYTES;
		}
	}
	ReleaseBuffer(buffer);
}

/* Pins all the pages first, so that the CPU can start to read them. */
static void
read_batch(ToastReader *reader, RowBatch *batch, Destination *to)
{
	Buffer buffers[BATCH_ROWS];
	uint32 starts[BATCH_ROWS + 1];
	uint32 page_count = 0;
	BlockNumber pinned = InvalidBlockNumber;

	for (uint32 i = 0; i < batch->count; i++)
		if (ItemPointerGetBlockNumber(&batch->places[i]) != pinned)
		{
			pinned = ItemPointerGetBlockNumber(&batch->places[i]);
			buffers[page_count] = ReadBuffer(reader->table, pinned);
			prefetch_bytes(BufferGetPage(buffers[page_count]),
						   i == 0 && batch->count >= EXTERN_TUPLES_PER_PAGE
							   ? BLCKSZ
							   : SizeOfPageHeaderData);
			starts[page_count++] = i;
		}
	starts[page_count] = batch->count;
	for (uint32 page = 0; page < page_count; page++)
		read_page(reader, buffers[page], batch,
				  (RowSpan){starts[page], starts[page + 1]},
				  page + 1 < page_count ? BufferGetPage(buffers[page + 1])
										: NULL,
				  to);
}

static uint32
series_length(const ToastReader *reader)
{
	return reader->series.end - reader->series.first;
}

static int64
pages_read_in(void)
{
	return pgBufferUsage.shared_blks_read + pgBufferUsage.local_blks_read;
}

static void
read_from_heap(ToastReader *reader, RowSpan rows, uint8 *bytes)
{
	RowFinder *finder = &reader->finder;
	Destination to = {rows.first, bytes};

	for (; rows.first < rows.end; rows.first = to.row)
	{
		RowBatch batch;
		int64 read_before = pages_read_in();

		if (!finder_locate(finder, rows, series_length(reader), &batch))
			report_bad_row(reader, rows.first);
		read_batch(reader, &batch, &to);
		finder_advance(finder, &batch, to.row - rows.first);

		/* The system reads pages that follow one another ahead by itself. */
		if (!batch.is_computed && pages_read_in() != read_before)
			finder_scout(finder, series_length(reader));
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
	if (reader->is_heap)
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
	if (reader->is_heap)
		finder_close(&reader->finder);
	table_close(reader->table, AccessShareLock);
	reader->table = NULL;
}
