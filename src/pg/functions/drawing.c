/* Drawing from a set: some of its members, or an integer that it lacks. */
#include "pg/base/compat.h"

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
		any_sample(&set.view, (uint64) size, (uint64) PG_GETARG_INT64(2));

	set_arg_close(&set);
	PG_RETURN_SET(sample);
}

SQL_FUNCTION(sliceset_next_absent)
{
	int64 absent;
	SetArg set;

	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	bool is_found = any_next_absent(&set.view, PG_GETARG_INT64(1), &absent);

	set_arg_close(&set);
	if (!is_found)
		PG_RETURN_NULL();
	PG_RETURN_INT64(absent);
}
