/* The arguments that say which page of a set is wanted. */
#ifndef SLICING_PG_FUNCTIONS_PAGE_H
#define SLICING_PG_FUNCTIONS_PAGE_H

#include "pg/base/width.h"

/* Their order, from wherever the first one is. */
enum
{
	PAGE_SIZE_ARG,
	PAGE_SKIP_ARG,
	PAGE_START_ARG,
	PAGE_DESCENDING_ARG,
	PAGE_ARG_COUNT
};

typedef struct PageRequest
{
	uint64 size;
	WideWalk walk;
} PageRequest;

static inline uint64
get_page_count(NullableDatum argument, const char *name)
{
	int64 count = argument.isnull ? 0 : DatumGetInt64(argument.value);

	if (count < 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s must not be negative", name));
	return (uint64) count;
}

static inline PageRequest
get_page_request(const NullableDatum *arguments)
{
	NullableDatum start = arguments[PAGE_START_ARG];
	NullableDatum descending = arguments[PAGE_DESCENDING_ARG];
	PageRequest page;

	page.size = get_page_count(arguments[PAGE_SIZE_ARG], "size");
	page.walk.skip = get_page_count(arguments[PAGE_SKIP_ARG], "skip");
	page.walk.is_descending =
		!descending.isnull && DatumGetBool(descending.value);
	page.walk.start = !start.isnull				? DatumGetInt64(start.value)
					  : page.walk.is_descending ? PG_INT64_MAX
												: PG_INT64_MIN;
	return page;
}

#endif
