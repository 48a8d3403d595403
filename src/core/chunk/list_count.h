/* How many values two short arrays or runs share, inline for small sets. */
#ifndef SLICING_CORE_CHUNK_LIST_COUNT_H
#define SLICING_CORE_CHUNK_LIST_COUNT_H

#include "kernels/kernel.h"

enum
{
	/* Up to this product of sizes, a loop ends before vectors would be loaded.
	 */
	TINY_LISTS_PRODUCT = 64
};

ALWAYS_INLINE Spans
spans_of(const Chunk *list)
{
	return (Spans){list->payload, list->size,
				   list->kind == CHUNK_RUNS ? RUN_BYTES : VALUE_BYTES};
}

ALWAYS_INLINE bool
spans_are_apart(Spans a, Spans b)
{
	return min_u32(load_le16(a.ends + a.size - VALUE_BYTES),
				   load_le16(b.ends + b.size - VALUE_BYTES)) <
		   max_u32(load_le16(a.ends), load_le16(b.ends));
}

uint32_t spans_count_common(Spans a, Spans b);

#endif
