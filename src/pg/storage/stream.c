#include "pg/storage/stream.h"

#include "core/host.h"
#include "pg/base/scratch.h"

#define WINDOW_ROWS ((SCRATCH_MAX_BYTES - OUTPUT_SLACK) / TOAST_ROW_BYTES)

StaticAssertDecl((WINDOW_ROWS - 1) * TOAST_ROW_BYTES >= SET_FETCH_BYTES,
				 "a chunk must fit the window wherever in a row it starts");

static uint8 *
row_in_window(const SetStream *stream, uint32 row)
{
	return stream->window + (Size) (row - stream->rows.first) * TOAST_ROW_BYTES;
}

void
stream_open(SetStream *stream, ToastReader *reader)
{
	stream->window = host_borrow(SCRATCH_MAX_BYTES);
	stream->rows = (RowSpan){0, 1};
	toast_reader_read(reader, stream->rows, stream->window);

	uint32 rows = toast_rows_for(
		Min(any_directory_size(stream->window, reader->value_size),
			reader->value_size));
	uint32 size = Min(rows * TOAST_ROW_BYTES, reader->value_size);

	partial_copy_init(&stream->directory, host_borrow(partial_copy_space(size)),
					  size);
	memmove(stream->directory.bytes, stream->window,
			Min(size, TOAST_ROW_BYTES));
	stream->directory.has_row[0] = true;
	stream->directory.missing_rows--;
}

/* Moves the window to these rows, keeping those that it has already. */
static pg_noinline void
slide_window(SetStream *stream, ToastReader *reader, RowSpan rows)
{
	uint32 kept = 0;

	if (rows.first >= stream->rows.first && rows.first < stream->rows.end)
	{
		kept = stream->rows.end - rows.first;
		memmove(stream->window, row_in_window(stream, rows.first),
				(Size) kept * TOAST_ROW_BYTES);
	}

	RowSpan missing = {rows.first + kept, rows.end};

	missing.end = toast_reader_plan(reader, missing, WINDOW_ROWS - kept);

	/* A read can fail midway. */
	stream->rows = (RowSpan){rows.first, missing.first};
	toast_reader_read(reader, missing, row_in_window(stream, missing.first));
	stream->rows.end = missing.end;
}

const uint8 *
stream_fetch(SetStream *stream, ToastReader *reader, uint32 offset,
			 uint32 length)
{
	RowSpan rows = {offset / TOAST_ROW_BYTES, toast_rows_for(offset + length)};

	if (length > SET_FETCH_BYTES || offset + length > reader->value_size)
		ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED),
				errmsg("stored set has a damaged directory"));
	if (rows.first < stream->rows.first || rows.end > stream->rows.end)
		slide_window(stream, reader, rows);
	return row_in_window(stream, rows.first) + offset % TOAST_ROW_BYTES;
}

void
stream_close(SetStream *stream)
{
	host_return(stream->directory.bytes);
	host_return(stream->window);
}
