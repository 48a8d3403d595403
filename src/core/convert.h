/* Conversions between the forms of a chunk, and the choice of the stored one.
 */
#ifndef SLICING_CORE_CONVERT_H
#define SLICING_CORE_CONVERT_H

#include "kernels/chunk.h"

/*
 * Writes the chunk's values in the given form, which must not be CHUNK_FULL,
 * and returns the size. out needs room for that size plus OUTPUT_SLACK, and
 * at least CHUNK_BUFFER_BYTES.
 */
uint32_t chunk_convert(const Chunk *chunk, ChunkKind kind, uint8_t *out);

/* How many maximal runs of consecutive values the chunk has. */
uint32_t chunk_count_runs(const Chunk *chunk);

#endif
