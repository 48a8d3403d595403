/* A set as a column of one integer type sees it. */
#ifndef SLICING_PG_MEMBER_SCAN_TYPED_MEMBERS_H
#define SLICING_PG_MEMBER_SCAN_TYPED_MEMBERS_H

#include "pg/base/compat.h"

#include "core/any/any.h"

/* All of low..high. It is empty if low is the greater. */
typedef struct MemberRange
{
	int64 low;
	int64 high;
} MemberRange;

#define ALL_MEMBERS ((MemberRange){PG_INT64_MIN, PG_INT64_MAX})

/* The values of the type that can be members of a set of that width. */
MemberRange members_of_type(Oid type, SetWidth width);

/* The smallest member in the range if step is 1, and the largest if -1. */
bool members_first(const AnyView *set, MemberRange range, int step,
				   int64 *member);

/* The same, of those that come after the value. */
bool members_next(const AnyView *set, MemberRange range, int step, int64 value,
				  int64 *member);

double members_count(const AnyView *set, MemberRange range);

/* An array of the members that the type can hold. They must be few enough. */
Datum members_as_array(const AnyView *set, Oid type);

#endif
