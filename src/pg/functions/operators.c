/* Intersection, union, difference and symmetric difference, and their counts.
 */
#include "pg/base/compat.h"

#include "pg/storage/datum.h"

static inline Datum
combine_pair(FunctionCallInfo fcinfo, CombineOp op)
{
	SetArg a;
	SetArg b;

	set_arg_open(&a, fcinfo, 0, READ_STREAM);
	set_arg_open(&b, fcinfo, 1, READ_STREAM);

	SetBuffer result = any_combine(op, &a.view, &b.view);

	set_arg_close(&a);
	set_arg_close(&b);
	PG_RETURN_SET(result);
}

/*
 * Every count follows from the two cardinalities and the intersection's, so
 * only chunks that both sets have are fetched. sizes gets the two
 * cardinalities.
 */
static inline uint64
count_pair(FunctionCallInfo fcinfo, CombineOp op, uint64 sizes[2])
{
	SetArg a;
	SetArg b;

	set_arg_open(&a, fcinfo, 0, READ_STREAM);
	set_arg_open(&b, fcinfo, 1, READ_STREAM);
	sizes[0] = a.view.cardinality;
	sizes[1] = b.view.cardinality;

	uint64 count = any_combine_count(op, &a.view, &b.view);

	set_arg_close(&a);
	set_arg_close(&b);
	return count;
}

#define DEFINE_PAIR(name, op)                                                  \
	SQL_FUNCTION(name)                                                         \
	{                                                                          \
		return combine_pair(fcinfo, op);                                       \
	}                                                                          \
	SQL_FUNCTION(name##_count)                                                 \
	{                                                                          \
		uint64 sizes[2];                                                       \
		PG_RETURN_INT64(checked_count(count_pair(fcinfo, op, sizes)));         \
	}

DEFINE_PAIR(sliceset_intersect, COMBINE_AND)
DEFINE_PAIR(sliceset_union, COMBINE_OR)
DEFINE_PAIR(sliceset_except, COMBINE_AND_NOT)
DEFINE_PAIR(sliceset_xor, COMBINE_XOR)

SQL_FUNCTION(sliceset_jaccard)
{
	uint64 sizes[2];
	uint64 common = count_pair(fcinfo, COMBINE_AND, sizes);
	uint64 all = add_counts(sizes[0], sizes[1] - common);

	if (all == 0)
		PG_RETURN_FLOAT8(1.0);
	PG_RETURN_FLOAT8((double) common / (double) all);
}
