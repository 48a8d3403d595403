/* Assembles a 64-bit set from finished pieces, given in increasing order. */
#ifndef SLICING_CORE_WIDE_PIECES_H
#define SLICING_CORE_WIDE_PIECES_H

#include "core/wide/reader.h"

/* Zeros are no pieces. */
typedef struct Pieces
{
	PieceEntry *entries;
	uint32_t count;
	uint32_t capacity;
	uint32_t size;	  /* of all payloads */
	uint64_t members; /* wraps to 0 for the full set */

	/* Ranges stay in their own buffers, so that each is copied just once. */
	SetBuffer *ranges;
	uint32_t range_count;
	uint32_t range_capacity;

	uint8_t *lists;
	uint32_t lists_size;
	uint32_t lists_capacity;
} Pieces;

void pieces_add_list(Pieces *pieces, RunList runs);

/* The reader's list, which must not be its last piece. */
void pieces_copy_list(Pieces *pieces, const WideReader *reader);

/* Takes over the buffer. */
void pieces_add_range(Pieces *pieces, int32_t key, SetBuffer set);

SetBuffer pieces_finish(Pieces *pieces);
void pieces_free(Pieces *pieces);

#endif
