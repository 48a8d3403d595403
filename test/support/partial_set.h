/*
 * A set that is read through a loader as strict as the core's contract: its
 * directory is garbage until asked for, and each fetch frees the one before.
 */
#ifndef SLICING_TEST_SUPPORT_PARTIAL_SET_H
#define SLICING_TEST_SUPPORT_PARTIAL_SET_H

#include <stdlib.h>

#include "core/any/any.h"
#include "utility.h"

typedef struct PartialSet
{
	SetLoader loader;
	union
	{
		SetView set;
		AnyView any;
	};
	const SetView *whole;
	uint8_t *directory;
	uint8_t *fetched;
	uint64_t bytes_loaded;
	uint32_t fetched_size;
	uint32_t loads;
} PartialSet;

enum
{
	PARTIAL_GARBAGE = 0xa5
};

static inline PartialSet *
count_load(SetLoader *loader, uint64_t end, uint64_t limit, uint32_t length)
{
	PartialSet *partial = (PartialSet *) loader;

	if (end > limit)
		fail("a load passes its limit");
	partial->bytes_loaded += length;
	partial->loads++;
	return partial;
}

static inline void
load_partial(SetLoader *loader, uint32_t offset, uint32_t length)
{
	const SetView *whole = ((PartialSet *) loader)->whole;
	PartialSet *partial =
		count_load(loader, (uint64_t) offset + length,
				   any_directory_size(whole->bytes, whole->size), length);

	memcpy(partial->directory + offset, whole->bytes + offset, length);
}

static inline const uint8_t *
fetch_partial(SetLoader *loader, uint32_t offset, uint32_t length)
{
	const SetView *whole = ((PartialSet *) loader)->whole;
	PartialSet *partial = count_load(
		loader, (uint64_t) offset + length,
		min_u32(whole->size, offset + (uint32_t) SET_FETCH_BYTES), length);
	uint8_t *copy =
		memcpy(reallocate(NULL, length, 1), whole->bytes + offset, length);

	for (uint32_t i = 0; i < partial->fetched_size; i++)
		((volatile uint8_t *) partial->fetched)[i] = PARTIAL_GARBAGE;
	free(partial->fetched);
	partial->fetched = copy;
	partial->fetched_size = min_u32(length, CACHE_LINE_BYTES);
	return copy;
}

static inline const SetView *
open_partial(PartialSet *partial, const SetView *whole)
{
	uint32_t size = any_directory_size(whole->bytes, whole->size);

	*partial = (PartialSet){
		.loader = {load_partial, fetch_partial},
		.whole = whole,
		.directory = memset(reallocate(NULL, size, 1), PARTIAL_GARBAGE, size)};
	if (!any_open(&partial->any, partial->directory, whole->size,
				  &partial->loader))
		fail("a set is refused when it is read in parts");
	return &partial->set;
}

static inline void
close_partial(PartialSet *partial)
{
	free(partial->directory);
	free(partial->fetched);
}

#endif
