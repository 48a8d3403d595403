/* What sliceset_at_least_agg shares with the aggregates over sliding frames. */
#ifndef SLICING_PG_FUNCTIONS_TALLY_STATE_H
#define SLICING_PG_FUNCTIONS_TALLY_STATE_H

#include "pg/base/compat.h"

#include "core/any/tally.h"
#include "pg/storage/datum.h"

/* Stands for the k of a state that has seen no row. */
#define NO_THRESHOLD 0

static inline void
check_same_threshold(int64 earlier, int64 k)
{
	if (earlier != NO_THRESHOLD && earlier != k)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("k must be the same in every row"),
				errdetail("It is %lld in one row and %lld in another.",
						  (long long) Min(earlier, k),
						  (long long) Max(earlier, k)));
}

/* The k of a step function, which comes after the state and the set. */
static inline int64
get_threshold(FunctionCallInfo fcinfo, int64 earlier)
{
	if (PG_ARGISNULL(2) || PG_GETARG_INT64(2) < 1)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("k must be at least 1"));
	check_same_threshold(earlier, PG_GETARG_INT64(2));
	return PG_GETARG_INT64(2);
}

/* Somebody else's aggregate might mix the steps of the two types. */
static inline void
check_tally_width(const AnyTally *tally, SetWidth width)
{
	if (tally->width != width)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("aggregate state belongs to type %s",
					   set_type_name(tally->width)));
}

/* A final function returns some members, or only how many there are. */
typedef enum TallyAnswer
{
	ANSWER_SET,
	ANSWER_COUNT
} TallyAnswer;

/* The tally lives in home, and the answer goes to the current context. */
static inline Datum
tally_answer(AnyTally *tally, MemoryContext home, uint64 times,
			 TallyAnswer answer)
{
	MemoryContext caller = MemoryContextSwitchTo(home);

	any_tally_prepare_to_read(tally);
	MemoryContextSwitchTo(caller);
	if (answer == ANSWER_COUNT)
		PG_RETURN_INT64(aggregate_count(any_tally_cardinality(tally, times)));
	PG_RETURN_SET(any_tally_members(tally, times));
}

static inline Datum
empty_answer(SetWidth width, TallyAnswer answer)
{
	if (answer == ANSWER_COUNT)
		PG_RETURN_INT64(0);
	PG_RETURN_SET(any_empty(width));
}

#endif
