/*
 * Conversions between the forms of a chunk, and the choice of the stored one.
 */
#ifndef SLICING_CORE_CHUNK_CONVERT_H
#define SLICING_CORE_CHUNK_CONVERT_H

#include "kernels/kernel.h"

/*
 * Writes a nonempty chunk's values in the given form, which is not
 * CHUNK_FULL nor, for more than LIST_MAX_VALUES, blocks. Returns the size.
 * out needs that size plus OUTPUT_SLACK, and at least CHUNK_BUFFER_BYTES.
 */
uint32_t chunk_convert(const Chunk *chunk, ChunkKind kind, uint8_t *out);

/* The chunk itself if it has that form, or else its conversion into room. */
static inline Chunk
chunk_as(const Chunk *chunk, ChunkKind kind, uint8_t *room)
{
	if (chunk->kind == kind)
		return *chunk;
	return (Chunk){room, chunk_convert(chunk, kind, room), chunk->cardinality,
				   kind};
}

/* Turns blocks into an array, in LIST_BUFFER_BYTES of room; keeps the rest. */
static inline Chunk
chunk_unpacked(const Chunk *chunk, uint8_t *room)
{
	if (chunk->kind != CHUNK_BYTE_BLOCKS)
		return *chunk;
	return (Chunk){room, kernel->blocks_to_array(chunk, room),
				   chunk->cardinality, CHUNK_ARRAY};
}

/* How many maximal runs of consecutive values the chunk has. */
uint32_t chunk_count_runs(const Chunk *chunk);

/* Any operation but COMBINE_AND on a bitmap and any chunk, in place. */
void chunk_apply_to_bitmap(CombineOp op, const Chunk *chunk, uint8_t *bitmap);

/*
 * These give a draft its stored form in out, which needs CHUNK_BUFFER_BYTES.
 * The draft may lie at out. An empty one gives a cardinality of zero.
 */
Chunk chunk_settle(const Chunk *draft, uint8_t *out);
Chunk chunk_settle_profiled(const uint8_t *payload, const Draft *draft,
							uint8_t *out);

#endif
