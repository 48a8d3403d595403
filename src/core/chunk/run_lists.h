/* Chunks as lists of runs. Each function returns the size that it wrote. */
#ifndef SLICING_CORE_CHUNK_RUN_LISTS_H
#define SLICING_CORE_CHUNK_RUN_LISTS_H

#include "kernels/kernel.h"

static inline uint32_t
run_count(const Chunk *runs)
{
	return runs->size / RUN_BYTES;
}

static inline Chunk
runs_chunk(const uint8_t *runs, uint32_t size)
{
	return (Chunk){.payload = runs, .size = size, .kind = CHUNK_RUNS};
}

/* A full chunk, for code that has no case of its own for one. */
extern const Chunk full_chunk_as_runs;

uint32_t runs_complement(const Chunk *runs, uint8_t *out);
uint32_t runs_to_array(const Chunk *runs, uint8_t *out);
uint32_t runs_to_tree(const Chunk *runs, uint8_t *out);

#endif
