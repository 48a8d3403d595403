/* Where the states of aggregates live. */
#ifndef SLICING_PG_FUNCTIONS_AGGREGATE_MEMORY_H
#define SLICING_PG_FUNCTIONS_AGGREGATE_MEMORY_H

#include "pg/base/compat.h"

#include "utils/memutils.h"

static inline MemoryContext
aggregate_context(FunctionCallInfo fcinfo)
{
	MemoryContext context;

	if (!AggCheckCallContext(fcinfo, &context))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("aggregate step function called outside an aggregate"));
	return context;
}

/*
 * All the groups of an aggregation share one context. With one each, hash
 * aggregation would be quadratic, since it visits every context whenever it
 * adds a group. Sharing is safe because the executor deletes a state only when
 * a step returns another, and an expanded state is never replaced.
 */
static inline MemoryContext
context_for_states(MemoryContext parent)
{
	static const char name[] = "sliceset aggregate states";

	for (MemoryContext child = parent->firstchild; child != NULL;
		 child = child->nextchild)
		if (child->name == name)
			return child;
	return AllocSetContextCreateInternal(parent, name,
										 ALLOCSET_START_SMALL_SIZES);
}

#endif
