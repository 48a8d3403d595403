/* Sets made from a range, or from one other set. */
#include "pg/base/compat.h"

#include "pg/storage/datum.h"
#include "pg/base/member.h"

/*
 * If nothing changes, the argument itself is the result. An UPDATE then sees
 * the old TOAST pointer and does not write the set again.
 */
static Datum
with_membership(FunctionCallInfo fcinfo, uint32 member, bool is_wanted)
{
	Datum result = PG_GETARG_DATUM(0);
	SetArg set;

	set_arg_open(&set, fcinfo, 0, READ_STREAM);
	if (set_contains(&set.view, member) != is_wanted)
		result = set_get_datum(is_wanted ? set_add(&set.view, member)
										 : set_remove(&set.view, member));
	set_arg_close(&set);
	return result;
}

SQL_FUNCTION(sliceset_add)
{
	return with_membership(fcinfo, checked_member(PG_GETARG_INT64(1)), true);
}

SQL_FUNCTION(sliceset_remove)
{
	int64 value = PG_GETARG_INT64(1);

	if (!is_member_value(value))
		return PG_GETARG_DATUM(0);
	return with_membership(fcinfo, (uint32) value, false);
}

SQL_FUNCTION(sliceset_range)
{
	int64 first = PG_GETARG_INT64(0);
	int64 last = PG_GETARG_INT64(1);
	SetRange range;

	if (first > last)
		PG_RETURN_SET(set_empty());
	range.first = checked_member(first);
	range.last = checked_member(last);
	PG_RETURN_SET(set_from_ranges(&range, 1));
}

SQL_FUNCTION(sliceset_shift)
{
	int64 distance = PG_GETARG_INT64(1);
	SetArg set;

	if (distance > PG_UINT32_MAX || distance < -(int64) PG_UINT32_MAX)
		PG_RETURN_SET(set_empty());
	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	SetBuffer shifted = set_shift(&set.view, distance);

	set_arg_close(&set);
	PG_RETURN_SET(shifted);
}
