/*
 * Reads any rows of an uncompressed out-of-line value.
 *
 * The server's slice call opens the TOAST table and starts an index scan for
 * every slice, and returns a copy. Here one scan serves all the reads of a
 * function call.
 */
#ifndef SLICING_PG_STORAGE_TOAST_H
#define SLICING_PG_STORAGE_TOAST_H

#include "pg/base/compat.h"

#include "access/detoast.h"

#include "pg/storage/row_finder.h"

typedef struct ToastReader
{
	char pointer[TOAST_POINTER_SIZE];
	Oid value_id;
	uint32 value_size;

	/* The reads that have followed one another closely. */
	RowSpan series;

	Relation table; /* NULL until the first read */
	bool is_heap;
	RowFinder finder;
	TransactionId writer; /* of the last row that the index led to */
} ToastReader;

/* Whether the value is on disk, and not compressed. */
bool toast_can_read_rows(const struct varlena *value);

void toast_reader_init(ToastReader *reader, const struct varlena *pointer);

/*
 * Where a read of these rows should end. It goes further, the longer the series
 * that it continues, but takes no more than max_rows for that reason.
 */
uint32 toast_reader_plan(ToastReader *reader, RowSpan rows, uint32 max_rows);

void toast_reader_read(ToastReader *reader, RowSpan rows, uint8 *to);

/* Gives up the locks and pins. Another read takes them again. */
void toast_reader_close(ToastReader *reader);

#endif
