/* Drawing from a set: some of its members, or an integer that it lacks. */
#include "pg/base/compat.h"

#include "core/counting/sample.h"
#include "core/search/runs.h"
#include "pg/base/member.h"
#include "pg/storage/datum.h"

SQL_FUNCTION(sliceset_sample)
{
	int64 size = PG_GETARG_INT64(1);
	SetArg set;

	if (size < 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s must not be negative", "size"));
	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	SetBuffer sample =
		set_sample(&set.view, (uint64) size, (uint64) PG_GETARG_INT64(2));

	set_arg_close(&set);
	PG_RETURN_SET(sample);
}

SQL_FUNCTION(sliceset_next_absent)
{
	int64 bound = Max(PG_GETARG_INT64(1), 0);
	uint32 absent;
	SetArg set;

	if (!is_member_value(bound))
		PG_RETURN_NULL();
	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	bool is_found = set_next_absent(&set.view, (uint32) bound, &absent);

	set_arg_close(&set);
	if (!is_found)
		PG_RETURN_NULL();
	PG_RETURN_INT64(absent);
}
