/* Operations on two stored chunks of any kinds. */
#ifndef SLICING_CORE_CHUNK_CHUNK_ALGEBRA_H
#define SLICING_CORE_CHUNK_CHUNK_ALGEBRA_H

#include "kernels/kernel.h"

/*
 * Writes the result's stored form to out, which needs DRAFT_BUFFER_BYTES and
 * must hold neither input. An empty result has a cardinality of zero.
 */
Chunk chunk_combine(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out);

uint32_t chunk_intersect_count(const Chunk *a, const Chunk *b);

#endif
