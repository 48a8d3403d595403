/* Room to decode a set one chunk at a time. */
#ifndef SLICING_CORE_SEARCH_LISTING_H
#define SLICING_CORE_SEARCH_LISTING_H

#include "core/host.h"
#include "core/set.h"

/* Fits what set_decode_chunk writes for any chunk of the set. */
static inline uint32_t *
set_alloc_chunk_members(const SetView *set)
{
	size_t count = set->cardinality < CHUNK_VALUES ? (size_t) set->cardinality
												   : CHUNK_VALUES;

	return host_alloc((count + SET_DECODE_SLACK) * sizeof(uint32_t));
}

#endif
