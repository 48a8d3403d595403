/* Visits the keys of many sets in increasing order. Loads keys alone. */
#ifndef SLICING_CORE_ALGEBRA_KEY_MERGE_H
#define SLICING_CORE_ALGEBRA_KEY_MERGE_H

#include "core/set.h"

typedef struct KeyMerge
{
	/* The current key, and the positions of the sets that have it. */
	uint32_t key;
	uint32_t holder_count;
	uint32_t *holders;

	const SetView *sets;
	uint32_t *next_chunks;
	uint64_t *heap; /* a set's next key in the upper half, its position below */
	uint32_t heap_size;
	uint32_t steps;
} KeyMerge;

void key_merge_begin(KeyMerge *merge, const SetView *sets, uint32_t count);
bool key_merge_next(KeyMerge *merge);
void key_merge_end(KeyMerge *merge);

/* Loads the chunk that one of the holders has at the current key. */
static inline Chunk
key_merge_chunk(const KeyMerge *merge, uint32_t position)
{
	Chunk chunk;

	(void) set_chunk(&merge->sets[position], merge->next_chunks[position] - 1,
					 &chunk);
	return chunk;
}

#endif
