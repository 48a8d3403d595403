/* The two set types, which differ only in the width of their members. */
#ifndef SLICING_PG_BASE_WIDTH_H
#define SLICING_PG_BASE_WIDTH_H

#include "pg/base/compat.h"

#include "core/any/any.h"

/*
 * A set tells its own width, so most C functions serve both types. This opens
 * the definition of one that may have no set to ask. It is exported as
 * sliceset_NAME and sliceset64_NAME, and its arguments are fcinfo and width.
 */
#define SQL_FUNCTION_PER_WIDTH(name)                                           \
	static inline Datum name##_of_width(FunctionCallInfo fcinfo,               \
										SetWidth width);                       \
	SQL_FUNCTION(sliceset_##name)                                              \
	{                                                                          \
		return name##_of_width(fcinfo, WIDTH_32);                              \
	}                                                                          \
	SQL_FUNCTION(sliceset64_##name)                                            \
	{                                                                          \
		return name##_of_width(fcinfo, WIDTH_64);                              \
	}                                                                          \
	static inline Datum name##_of_width(FunctionCallInfo fcinfo, SetWidth width)

static inline const char *
set_type_name(SetWidth width)
{
	return width == WIDTH_64 ? "sliceset64" : "sliceset";
}

/* How many values first..last are, where the two may be close and yet huge. */
static inline double
span_between(int64 first, int64 last)
{
	return (double) ((uint64) last - (uint64) first) + 1;
}

/* (step * count + offset) / steps, for a count whose product would overflow. */
static inline uint64
rank_at_step(uint64 count, uint64 step, uint64 steps, uint64 offset)
{
	return step * (count / steps) + offset / steps +
		   (step * (count % steps) + offset % steps) / steps;
}

/* For a count that is to be returned as a bigint. */
static inline int64
checked_count(uint64 count)
{
	if (unlikely(count > PG_INT64_MAX))
		ereport(
			ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
			errmsg("number of members is out of range for type %s", "bigint"));
	return (int64) count;
}

/*
 * The server finishes an aggregate even for a row that CASE or HAVING will pass
 * over. So one that counts gives this, and the planner puts the check behind
 * it.
 */
#define EXCESSIVE_COUNT (-1)

static inline int64
aggregate_count(uint64 count)
{
	return count > PG_INT64_MAX ? EXCESSIVE_COUNT : (int64) count;
}

#endif
