/* Sets made from a range, or from one other set. */
#include "pg/base/compat.h"

#include "pg/storage/datum.h"
#include "pg/base/member.h"

/*
 * If nothing changes, the argument itself is the result. An UPDATE then sees
 * the old TOAST pointer and does not write the set again.
 */
static Datum
with_membership(FunctionCallInfo fcinfo, bool is_wanted)
{
	Datum result = PG_GETARG_DATUM(0);
	int64 member = PG_GETARG_INT64(1);
	SetArg set;

	set_arg_open(&set, fcinfo, 0, READ_STREAM);
	if (any_contains(&set.view, member) != is_wanted)
		result = set_get_datum(
			is_wanted ? any_add(&set.view,
								checked_member(any_width(&set.view), member))
					  : any_remove(&set.view, member));
	set_arg_close(&set);
	return result;
}

SQL_FUNCTION(sliceset_add)
{
	return with_membership(fcinfo, true);
}

SQL_FUNCTION(sliceset_remove)
{
	return with_membership(fcinfo, false);
}

SQL_FUNCTION_PER_WIDTH(range)
{
	int64 first = PG_GETARG_INT64(0);
	int64 last = PG_GETARG_INT64(1);
	WideRange range;

	if (first > last)
		PG_RETURN_SET(any_empty(width));
	range.first = checked_member(width, first);
	range.last = checked_member(width, last);
	PG_RETURN_SET(any_from_ranges(width, &range, 1));
}

SQL_FUNCTION(sliceset_shift)
{
	int64 distance = PG_GETARG_INT64(1);
	SetArg set;

	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	SetBuffer shifted = any_shift(&set.view, distance);

	set_arg_close(&set);
	PG_RETURN_SET(shifted);
}

/* The casts between the two types. */
SQL_FUNCTION_PER_WIDTH(from_other_width)
{
	SetBuffer converted;
	int64 misfit;
	SetArg set;

	set_arg_open(&set, fcinfo, 0, READ_STREAM);
	if (!any_convert(&set.view, width, &converted, &misfit))
		report_misfit(width, misfit);
	set_arg_close(&set);
	PG_RETURN_SET(converted);
}
