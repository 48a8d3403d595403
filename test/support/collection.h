/*
 * A ds2i file is a series of sequences, each a count and that many numbers, all
 * of 32 bits and little-endian. The first holds only the size of the universe;
 * the others are the sorted lists.
 */
#ifndef SLICING_TEST_SUPPORT_COLLECTION_H
#define SLICING_TEST_SUPPORT_COLLECTION_H

#include "utility.h"

typedef struct List
{
	const uint32_t *members;
	uint32_t count;
} List;

typedef struct Collection
{
	uint32_t *words;
	List *lists; /* none is empty */
	uint32_t list_count;
	uint32_t longest;
	uint64_t integers;
} Collection;

/* Reads a .docs or .docs.xz file, or ends the program with the reason. */
Collection collection_read(const char *path);
void collection_free(Collection *collection);

/* The data set's name, which the caller frees, or NULL for any other file. */
char *collection_name(const char *path);

#endif
