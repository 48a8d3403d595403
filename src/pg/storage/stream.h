/*
 * Reads a stored set through a window that stays in the CPU's cache. Only the
 * parts of its directory that were asked for are kept.
 */
#ifndef SLICING_PG_STORAGE_STREAM_H
#define SLICING_PG_STORAGE_STREAM_H

#include "pg/storage/image.h"

typedef struct SetStream
{
	uint8 *window;
	RowSpan rows; /* those in the window */
	PartialCopy directory;
} SetStream;

/* Takes its memory from the current context. Reads the set's first row. */
void stream_open(SetStream *stream, ToastReader *reader);

/* As a SetLoader fetches. */
const uint8 *stream_fetch(SetStream *stream, ToastReader *reader, uint32 offset,
						  uint32 length);

void stream_close(SetStream *stream);

#endif
