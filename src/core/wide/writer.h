/*
 * Gives members their stored form: it decides which ranges are populous, and
 * where lists end. Whatever is added must lie above all that came before, but
 * may come in any form and be cut anywhere.
 */
#ifndef SLICING_CORE_WIDE_WRITER_H
#define SLICING_CORE_WIDE_WRITER_H

#include "core/wide/pieces.h"

/* Zeros are an empty writer. */
typedef struct WideWriter
{
	Pieces pieces;

	/* The runs before written are in pieces; those before listed will be. */
	RunBuffer waiting;
	size_t written;
	size_t listed;

	/* Members of the last range that came as a 32-bit set, if it has memory. */
	SetBuffer open;
	int32_t open_key;

	/* A range that is known not to be populous, though only a part may wait. */
	bool has_sparse_key;
	int32_t sparse_key;
} WideWriter;

/* Adds what lies within the range. */
void wide_writer_add_runs(WideWriter *writer, RunList runs, WideRange range);

static inline void
wide_writer_add_run(WideWriter *writer, WideRange run)
{
	wide_writer_add_runs(writer, (RunList){&run.first, &run.last, 1}, run);
}

/* Takes over a 32-bit set, which may be empty, of members with this key. */
void wide_writer_add_narrow(WideWriter *writer, int32_t key, SetBuffer set);

/* Adds a set's members within a range. Pieces well inside it are copied. */
void wide_writer_add_span(WideWriter *writer, WideReader *reader,
						  WideRange span);

SetBuffer wide_writer_finish(WideWriter *writer);
void wide_writer_discard(WideWriter *writer);

#endif
