/*
 * Counts for the values of one key, from several chunks.
 *
 * A few short lists and long runs are swept: their sorted edges cut the chunk
 * into stretches with one count each. Anything more goes into bit-sliced
 * counters. Full chunks only raise a floor under either.
 */
#ifndef SLICING_CORE_COUNTING_CHUNK_TALLY_H
#define SLICING_CORE_COUNTING_CHUNK_TALLY_H

#include "core/counting/counters.h"

enum
{
	MAX_SWEPT_EDGES = 128
};

/* Something counts 2^level times, or takes back as many. */
typedef struct Weight
{
	uint8_t level;
	bool is_negative;
} Weight;

typedef struct WeightedChunk
{
	Chunk chunk;
	Weight weight;
} WeightedChunk;

typedef struct ChunkTally
{
	/* Counts past what this many planes hold may stop there. */
	uint32_t max_planes;

	const Counters *counters; /* NULL after a sweep */
	Counters scratch;

	/* Stretch i starts at starts[i], and ends where the next one does. */
	uint32_t stretch_count;
	uint32_t starts[MAX_SWEPT_EDGES + 2];
	uint64_t counts[MAX_SWEPT_EDGES + 2];

	_Alignas(CACHE_LINE_BYTES) uint8_t room[BITMAP_BYTES];
} ChunkTally;

void chunk_tally_begin(ChunkTally *counts, uint32_t max_planes);
void chunk_tally_end(ChunkTally *counts);

/* Counts the chunks on top of the base, which may be NULL and is only read. */
void chunk_tally_take(ChunkTally *counts, const Counters *base,
					  const WeightedChunk *chunks, uint32_t count);

/* Each returns a draft with its cardinality, valid until the next call. */
Chunk chunk_tally_at_least(ChunkTally *counts, uint64_t times);
Chunk chunk_tally_plane(ChunkTally *counts, uint32_t level);

#endif
