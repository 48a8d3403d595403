/*
 * Reads any rows of an uncompressed out-of-line value into place.
 *
 * The server's slice call opens the TOAST table and starts an index scan for
 * every slice, and returns a copy. Here one scan serves all the reads of a
 * function call.
 */
#ifndef SLICING_PG_STORAGE_TOAST_H
#define SLICING_PG_STORAGE_TOAST_H

#include "pg/base/compat.h"

#include "access/genam.h"
#include "access/heaptoast.h"

/* The server calls these rows chunks, a word that sets already use. */
#define TOAST_ROW_BYTES ((uint32) TOAST_MAX_CHUNK_SIZE)

typedef struct ToastReader
{
	struct varlena *pointer;
	Oid value_id;
	uint32 value_size;

	Relation table; /* NULL until the first read */
	Relation *indexes;
	int index_count;
	IndexScanDesc scan; /* NULL if the table is not a heap */
	SnapshotData snapshot;
	uint32 scan_row; /* the scan has scan_row..scan_end-1 still to give */
	uint32 scan_end;
	uint32 scan_count;
} ToastReader;

static inline void
toast_reader_init(ToastReader *reader, struct varlena *pointer)
{
	reader->pointer = pointer;
	reader->table = NULL;
}

/* Puts rows first..end-1 where they belong in a buffer of the value's size. */
void toast_reader_read(ToastReader *reader, uint32 first, uint32 end,
					   uint8 *value);
void toast_reader_close(ToastReader *reader);

#endif
