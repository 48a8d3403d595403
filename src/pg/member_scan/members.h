/*
 * A set as a column of one integer type sees it. This is the only part of the
 * folder that knows how wide members are.
 */
#ifndef SLICING_PG_MEMBER_SCAN_MEMBERS_H
#define SLICING_PG_MEMBER_SCAN_MEMBERS_H

#include "pg/base/compat.h"

#include "core/set.h"

/* All of low..high. It is empty if low is the greater. */
typedef struct MemberRange
{
	int64 low;
	int64 high;
} MemberRange;

#define ALL_MEMBERS ((MemberRange){PG_INT64_MIN, PG_INT64_MAX})

/* The values of the type that can be members. */
MemberRange members_of_type(Oid type);

/* The smallest member in the range if step is 1, and the largest if -1. */
bool members_first(const SetView *set, MemberRange range, int step,
				   int64 *member);

/* The same, of those that come after the value. */
bool members_next(const SetView *set, MemberRange range, int step, int64 value,
				  int64 *member);

bool members_have(const SetView *set, int64 value);
double members_count(const SetView *set, MemberRange range);

/* An array of the members that the type can hold. They must be few enough. */
Datum members_as_array(const SetView *set, Oid type);

#endif
