/* Numbers strings of bytes from zero, in the order in which they are first
 * seen. */
#ifndef SLICING_FACETS_BASE_DICTIONARY_H
#define SLICING_FACETS_BASE_DICTIONARY_H

#include "facets/base/store.h"

typedef struct Dictionary
{
	uint32 count;
	Bytes *words;

	/* The rest is private. */
	uint32 mask;
	struct DictionaryCell *cells;
	MemoryContext memory;
} Dictionary;

void dictionary_init(Dictionary *dictionary);

/* A new word is copied, and gets the count as it was before. */
uint32 dictionary_number(Dictionary *dictionary, Bytes word);

/* The same on every machine and in every release, since it is stored. */
uint64 stable_hash(uint64 seed, const void *data, size_t size);

/* For qsort and bsearch. */
int compare_uint64(const void *a, const void *b);

/* For an array that is full whenever its count is a power of two: room for one
 * more. */
void *grow_array(MemoryContext memory, void *array, size_t count,
				 size_t element_size);

#endif
