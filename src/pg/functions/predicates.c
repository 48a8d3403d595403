/* Tests between two sets, their order, and their hash values. */
#include "pg/base/compat.h"

#include "common/hashfn.h"
#include "miscadmin.h"

#include "pg/storage/datum.h"
#include "pg/functions/ordering.h"

/* Hash values are stored in indexes and partitions: this must never change. */
enum
{
	HASH_PIECE_BYTES = 1 << 20
};

typedef bool (*SetTest)(const AnyView *, const AnyView *);

static inline bool
test_pair(FunctionCallInfo fcinfo, SetTest test, int first, SetAccess access)
{
	SetArg a;
	SetArg b;

	set_arg_open(&a, fcinfo, first, access);
	set_arg_open(&b, fcinfo, 1 - first, access);

	bool result = test(&a.view, &b.view);

	set_arg_close(&a);
	set_arg_close(&b);
	return result;
}

DEFINE_TEST(sliceset_overlaps, test_pair(fcinfo, any_overlaps, 0, READ_STREAM))
DEFINE_TEST(sliceset_contained,
			test_pair(fcinfo, any_is_subset, 0, READ_STREAM))
DEFINE_TEST(sliceset_contains, test_pair(fcinfo, any_is_subset, 1, READ_STREAM))

/* Equal sets have equal bytes, so most pairs are told apart with no fetch. */
static bool
are_equal(FunctionCallInfo fcinfo)
{
	return datum_set_size(PG_GETARG_DATUM(0)) ==
			   datum_set_size(PG_GETARG_DATUM(1)) &&
		   test_pair(fcinfo, any_equals, 0, READ_STREAM);
}

DEFINE_TEST(sliceset_eq, are_equal(fcinfo))
DEFINE_TEST(sliceset_ne, !are_equal(fcinfo))

static int
order_of_sets(FunctionCallInfo fcinfo)
{
	SetArg a;
	SetArg b;

	set_arg_open(&a, fcinfo, 0, READ_STREAM);
	set_arg_open(&b, fcinfo, 1, READ_STREAM);

	int order = any_compare(&a.view, &b.view);

	set_arg_close(&a);
	set_arg_close(&b);
	return (order > 0) - (order < 0);
}

DEFINE_ORDERING(sliceset, order_of_sets)

/* Each piece seeds the next, which leaves room for a cancel between them. */
static uint64
hash_set(Datum datum, uint64 seed)
{
	SetArg set;

	set_arg_open_datum(&set, datum, READ_ALL);
	for (uint32 at = 0; at < set.view.size; at += HASH_PIECE_BYTES)
	{
		CHECK_FOR_INTERRUPTS();
		seed = hash_bytes_extended(
			set.view.bytes + at,
			(int) min_u32(HASH_PIECE_BYTES, set.view.size - at), seed);
	}
	set_arg_close(&set);
	return seed;
}

SQL_FUNCTION(sliceset_hash)
{
	PG_RETURN_INT32((int32) hash_set(PG_GETARG_DATUM(0), 0));
}

SQL_FUNCTION(sliceset_hash_extended)
{
	PG_RETURN_UINT64(hash_set(PG_GETARG_DATUM(0), (uint64) PG_GETARG_INT64(1)));
}
