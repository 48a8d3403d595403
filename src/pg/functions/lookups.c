/* Questions about one set. Each fetches only the parts that it needs. */
#include "pg/base/compat.h"

#include "pg/storage/datum.h"
#include "pg/base/member.h"
#include "pg/functions/ordering.h"
#include "pg/functions/page.h"

/* What a search returns when there is no such member. */
enum
{
	NO_MEMBER = -1
};

typedef int64 (*Search)(const SetView *set, int64 argument);

static inline int64
search(FunctionCallInfo fcinfo, int position, Search find, int64 argument)
{
	SetArg set;

	set_arg_open(&set, fcinfo, position, READ_STREAM);

	int64 result = find(&set.view, argument);

	set_arg_close(&set);
	return result;
}

static inline Datum
search_for_member(FunctionCallInfo fcinfo, Search find, int64 argument)
{
	int64 member = search(fcinfo, 0, find, argument);

	if (member == NO_MEMBER)
		PG_RETURN_NULL();
	PG_RETURN_INT64(member);
}

static int64
find_cardinality(const SetView *set, int64 unused)
{
	return (int64) set->cardinality;
}

static int64
find_matches(const SetView *set, int64 value)
{
	return is_member_value(value) && set_contains(set, (uint32) value);
}

static int64
find_rank(const SetView *set, int64 bound)
{
	if (bound < 0)
		return 0;
	if (bound >= PG_UINT32_MAX)
		return (int64) set->cardinality;
	return (int64) set_rank(set, (uint32) bound);
}

static int64
find_nth(const SetView *set, int64 n)
{
	if (n < 1 || n > (int64) set->cardinality)
		return NO_MEMBER;
	return set_select(set, (uint32) (n - 1));
}

static int64
find_next(const SetView *set, int64 bound)
{
	uint32 member;

	if (bound > PG_UINT32_MAX ||
		!set_next_geq(set, (uint32) Max(bound, 0), &member))
		return NO_MEMBER;
	return member;
}

static int64
find_previous(const SetView *set, int64 bound)
{
	uint32 member;

	if (bound < 0 ||
		!set_prev_leq(set, (uint32) Min(bound, PG_UINT32_MAX), &member))
		return NO_MEMBER;
	return member;
}

SQL_FUNCTION(sliceset_cardinality)
{
	PG_RETURN_INT64(search(fcinfo, 0, find_cardinality, 0));
}

DEFINE_TEST(sliceset_is_empty, search(fcinfo, 0, find_cardinality, 0) == 0)
DEFINE_TEST(sliceset_to_boolean, search(fcinfo, 0, find_cardinality, 0) > 0)

#define DEFINE_MEMBERSHIP(suffix, type)                                        \
	DEFINE_TEST(sliceset_contains_##suffix,                                    \
				search(fcinfo, 0, find_matches, PG_GETARG_INTEGER(1, type)) >  \
					0)                                                         \
	DEFINE_TEST(sliceset_contained_##suffix,                                   \
				search(fcinfo, 1, find_matches, PG_GETARG_INTEGER(0, type)) >  \
					0)

DEFINE_MEMBERSHIP(int2, TYPE_INT2)
DEFINE_MEMBERSHIP(int4, TYPE_INT4)
DEFINE_MEMBERSHIP(int8, TYPE_INT8)
DEFINE_MEMBERSHIP(uint4, TYPE_UINT4)

SQL_FUNCTION(sliceset_rank)
{
	PG_RETURN_INT64(search(fcinfo, 0, find_rank, PG_GETARG_INT64(1)));
}

SQL_FUNCTION(sliceset_nth)
{
	return search_for_member(fcinfo, find_nth, PG_GETARG_INT64(1));
}

SQL_FUNCTION(sliceset_next_geq)
{
	return search_for_member(fcinfo, find_next, PG_GETARG_INT64(1));
}

SQL_FUNCTION(sliceset_prev_leq)
{
	return search_for_member(fcinfo, find_previous, PG_GETARG_INT64(1));
}

SQL_FUNCTION(sliceset_min)
{
	return search_for_member(fcinfo, find_next, 0);
}

SQL_FUNCTION(sliceset_max)
{
	return search_for_member(fcinfo, find_previous, PG_UINT32_MAX);
}

/* The members from the first-th to the last-th, counting from 1. */
static SetBuffer
members_between(const SetView *set, int64 first, int64 last)
{
	if (first > last)
		return set_empty();
	return set_clip(set, (SetRange){set_select(set, (uint32) (first - 1)),
									set_select(set, (uint32) (last - 1))});
}

static SetBuffer
page_up(const SetView *set, int64 start, int64 skip, int64 size)
{
	int64 total = (int64) set->cardinality;
	int64 before = find_rank(set, Max(start, 0) - 1) + Min(skip, total);

	return members_between(set, before + 1,
						   Min(before + Min(size, total), total));
}

static SetBuffer
page_down(const SetView *set, int64 start, int64 skip, int64 size)
{
	int64 rank = find_rank(set, start);
	int64 last = Max(rank - skip, 0);

	return members_between(set, last - Min(size, last) + 1, last);
}

SQL_FUNCTION(sliceset_page)
{
	if (PG_ARGISNULL(0) || PG_ARGISNULL(1 + PAGE_SIZE_ARG))
		PG_RETURN_NULL();

	PageRequest wanted = get_page_request(fcinfo->args + 1);
	SetArg set;

	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	SetBuffer page = (wanted.is_descending ? page_down : page_up)(
		&set.view, wanted.start, wanted.skip, wanted.size);

	set_arg_close(&set);
	PG_RETURN_SET(page);
}
