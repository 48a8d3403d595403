/* Questions about one set. Each fetches only the parts that it needs. */
#include "pg/base/compat.h"

#include "pg/storage/datum.h"
#include "pg/base/member.h"
#include "pg/functions/ordering.h"
#include "pg/functions/page.h"

typedef uint64 (*Count)(const AnyView *set, int64 argument);

/* Returns false if there is no such member. */
typedef bool (*Search)(const AnyView *set, int64 argument, int64 *member);

static inline uint64
count_in(FunctionCallInfo fcinfo, int position, Count count, int64 argument)
{
	SetArg set;

	set_arg_open(&set, fcinfo, position, READ_STREAM);

	uint64 result = count(&set.view, argument);

	set_arg_close(&set);
	return result;
}

static inline Datum
search_for_member(FunctionCallInfo fcinfo, Search find, int64 argument)
{
	SetArg set;
	int64 member;

	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	bool is_found = find(&set.view, argument, &member);

	set_arg_close(&set);
	if (!is_found)
		PG_RETURN_NULL();
	PG_RETURN_INT64(member);
}

static uint64
count_all(const AnyView *set, int64 unused)
{
	return set->cardinality;
}

static uint64
count_equal(const AnyView *set, int64 value)
{
	return any_contains(set, value);
}

static bool
find_nth(const AnyView *set, int64 n, int64 *member)
{
	if (n < 1 || (uint64) n > set->cardinality)
		return false;
	*member = any_select(set, (uint64) n - 1);
	return true;
}

SQL_FUNCTION(sliceset_cardinality)
{
	PG_RETURN_INT64(checked_count(count_in(fcinfo, 0, count_all, 0)));
}

DEFINE_TEST(sliceset_is_empty, count_in(fcinfo, 0, count_all, 0) == 0)
DEFINE_TEST(sliceset_to_boolean, count_in(fcinfo, 0, count_all, 0) > 0)

#define DEFINE_MEMBERSHIP(suffix, type)                                        \
	DEFINE_TEST(sliceset_contains_##suffix,                                    \
				count_in(fcinfo, 0, count_equal, PG_GETARG_INTEGER(1, type)) > \
					0)                                                         \
	DEFINE_TEST(sliceset_contained_##suffix,                                   \
				count_in(fcinfo, 1, count_equal, PG_GETARG_INTEGER(0, type)) > \
					0)

DEFINE_MEMBERSHIP(int2, TYPE_INT2)
DEFINE_MEMBERSHIP(int4, TYPE_INT4)
DEFINE_MEMBERSHIP(int8, TYPE_INT8)
DEFINE_MEMBERSHIP(uint4, TYPE_UINT4)

SQL_FUNCTION(sliceset_rank)
{
	PG_RETURN_INT64(
		checked_count(count_in(fcinfo, 0, any_rank, PG_GETARG_INT64(1))));
}

SQL_FUNCTION(sliceset_nth)
{
	return search_for_member(fcinfo, find_nth, PG_GETARG_INT64(1));
}

SQL_FUNCTION(sliceset_next_geq)
{
	return search_for_member(fcinfo, any_next_geq, PG_GETARG_INT64(1));
}

SQL_FUNCTION(sliceset_prev_leq)
{
	return search_for_member(fcinfo, any_prev_leq, PG_GETARG_INT64(1));
}

SQL_FUNCTION(sliceset_min)
{
	return search_for_member(fcinfo, any_next_geq, PG_INT64_MIN);
}

SQL_FUNCTION(sliceset_max)
{
	return search_for_member(fcinfo, any_prev_leq, PG_INT64_MAX);
}

SQL_FUNCTION(sliceset_page)
{
	if (PG_ARGISNULL(0) || PG_ARGISNULL(1 + PAGE_SIZE_ARG))
		PG_RETURN_NULL();

	PageRequest wanted = get_page_request(fcinfo->args + 1);
	SetArg set;

	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	SetBuffer page = any_page(&set.view, wanted.walk, wanted.size);

	set_arg_close(&set);
	PG_RETURN_SET(page);
}
